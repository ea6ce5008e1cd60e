//! The layers of a picture, and the strokes that all drawings are made of.

use super::escape_xml;
use crate::grid::Cell;
use rustc_hash::FxHashMap;

/// The side of a cell.
pub(super) const UNIT: f64 = 50.0;

pub(super) const BORDER: &str = "stroke=\"#000\" stroke-width=\"3\"";

/// From the bottom up.
#[derive(Clone, Copy)]
pub(super) enum Layer {
    Tints,
    Shade,
    Bands,
    Lines,
    Caps,
    Grid,
    Borders,
    Marks,
    Values,
}

pub(super) type Point = (f64, f64);

#[derive(Default)]
pub(super) struct Canvas {
    layers: [String; 9],
    /// How many labels each spot outside the grid has had.
    pub outside: FxHashMap<(isize, isize, isize, isize), usize>,
    pub reaches_outside: bool,
    /// Whether the cells show their candidates, and so have no room for a rule's pencil marks.
    pub has_candidates: bool,
    /// Further attributes for whatever is drawn next.
    pub tag: String,
}

pub(super) fn centre(cell: Cell) -> Point {
    ((cell.column() as f64 - 0.5) * UNIT, (cell.row() as f64 - 0.5) * UNIT)
}

pub(super) fn middle(cells: &[Cell]) -> Point {
    let (x, y) =
        cells.iter().map(|&cell| centre(cell)).fold((0.0, 0.0), |a, b| (a.0 + b.0, a.1 + b.1));
    (x / cells.len() as f64, y / cells.len() as f64)
}

/// A chevron with its tip at a point.
pub(super) fn chevron((x, y): Point, (dx, dy): Point, size: f64) -> String {
    let wing = |side: f64| {
        format!("{:.1} {:.1}", x - size * (dx + side * dy), y - size * (dy - side * dx))
    };
    format!("M{}L{x:.1} {y:.1}L{}", wing(0.8), wing(-0.8))
}

impl Canvas {
    pub fn finish(self) -> String {
        self.layers.concat()
    }

    pub fn path(&mut self, layer: Layer, path: &str, style: &str) {
        let fill = if style.contains("fill=") { "" } else { " fill=\"none\"" };
        self.layers[layer as usize] += &format!("<path d=\"{path}\" {style}{fill}{}/>\n", self.tag);
    }

    pub fn disc(&mut self, layer: Layer, (x, y): Point, radius: f64, style: &str) {
        self.layers[layer as usize] +=
            &format!("<circle cx=\"{x}\" cy=\"{y}\" r=\"{radius}\" {style}{}/>\n", self.tag);
    }

    pub fn text(&mut self, layer: Layer, at: Point, size: f64, style: &str, text: &str) {
        self.markup(layer, at, size, style, &escape_xml(text));
    }

    /// Text that is already escaped.
    pub fn markup(&mut self, layer: Layer, (x, y): Point, size: f64, style: &str, text: &str) {
        let y = y + 0.35 * size;
        let anchor = if style.contains("text-anchor") { "" } else { " text-anchor=\"middle\"" };
        self.layers[layer as usize] += &format!(
            "<text x=\"{x:.1}\" y=\"{y:.1}\" font-size=\"{size}\" {style}{anchor}{}>{text}</text>\n",
            self.tag
        );
    }

    /// Text on a white patch, to stand clear of the lines beneath it.
    pub fn label(&mut self, (x, y): Point, size: f64, text: &str) {
        let (width, height) = (0.58 * size * text.chars().count() as f64 + 2.0, size);
        let patch = format!(
            "M{:.1} {:.1}h{width:.1}v{height}h-{width:.1}z",
            x - width / 2.0,
            y - height / 2.0
        );
        self.path(Layer::Marks, &patch, "fill=\"#fff\"");
        self.text(Layer::Marks, (x, y), size, "", text);
    }

    pub fn value(&mut self, cell: Cell, text: &str, given: bool) {
        let size = (68.0 / text.len() as f64).min(28.0).round();
        self.text(
            Layer::Values,
            centre(cell),
            size,
            if given { "font-weight=\"bold\"" } else { "fill=\"#1d5fbf\"" },
            text,
        );
    }
}
