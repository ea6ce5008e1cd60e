//! Draws shapes in SVG.

use super::canvas::{BORDER, Canvas, Layer, Point, UNIT, centre, chevron, middle};
use crate::grid::{Board, Cap, Cell, Shape, Stroke};
use rustc_hash::FxHashSet;

/// Whether the drawing would say what the rule does: a line must not leap, nor a dot span a gap.
pub(super) fn fits(shape: &Shape, board: &Board) -> bool {
    let cells = shape.cells();
    let reach = |a: Cell, b: Cell| a.distance_to(b).0.abs().max(a.distance_to(b).1.abs());
    let is_chain = || cells.windows(2).all(|pair| reach(pair[0], pair[1]) == 1);
    let on_grid = !cells.is_empty() && cells.iter().all(|cell| cell.has_position());
    (on_grid || matches!(shape, Shape::Regions(_)))
        && match shape {
            Shape::Line(..) => cells.len() > 1 && is_chain(),
            Shape::Pill(_) => is_chain(),
            Shape::Dot(..) => {
                cells.len() > 1
                    && cells.len() <= 4
                    && cells.iter().all(|&a| cells.iter().all(|&b| reach(a, b) <= 1))
            }
            Shape::Edge(a, b, _) | Shape::Greater(a, b) => a.touches(*b),
            Shape::Outside(..) => {
                cells.len() > 1 && cells[0].to(cells[cells.len() - 1]) == cells && {
                    let (down, right) = cells[0].distance_to(cells[1]);
                    let beyond =
                        |end: Cell, way: isize| board.reach(end, [(way * down, way * right)]);
                    beyond(cells[0], -1).is_empty() && beyond(cells[cells.len() - 1], 1).is_empty()
                }
            }
            Shape::Cage(..) => {
                cells.len() == 1
                    || cells.iter().all(|&a| board.neighbours(a).iter().any(|b| cells.contains(b)))
            }
            Shape::Frame(..)
            | Shape::Diagonal(_)
            | Shape::Windows
            | Shape::Pencil(..)
            | Shape::Regions(_)
            | Shape::Cap(..) => true,
        }
}

pub(super) fn describe(stroke: Stroke) -> Option<String> {
    match stroke {
        Stroke::Band(colour) => Some(format!("Wide {} lines", plain_name(colour))),
        Stroke::Dashed(colour) => Some(format!("Dashed {} lines", plain_name(colour))),
        Stroke::Thin | Stroke::Arrow => None,
    }
}

fn plain_name(colour: &str) -> &str {
    colour.strip_prefix("light").unwrap_or(colour)
}

/// The unit vector from one cell to another.
fn heading(from: Cell, to: Cell) -> Point {
    let (down, right) = from.distance_to(to);
    let length = (down as f64).hypot(right as f64);
    (right as f64 / length, down as f64 / length)
}

fn through(cells: &[Cell]) -> String {
    let points: Vec<String> =
        cells.iter().map(|&cell| format!("{} {}", centre(cell).0, centre(cell).1)).collect();
    format!("M{0}L{1}", points[0], points.join("L"))
}

impl Canvas {
    pub fn draw(&mut self, shape: &Shape, board: &Board) {
        match shape {
            Shape::Cage(cells, label) => self.cage(cells, label),
            Shape::Frame(first, last) => {
                let ((left, top), (right, bottom), half) =
                    (centre(*first), centre(*last), UNIT / 2.0);
                let path = format!(
                    "M{} {}H{}V{}H{0}z",
                    left - half,
                    top - half,
                    right + half,
                    bottom + half
                );
                self.path(Layer::Borders, &path, BORDER);
            }
            Shape::Diagonal(from_left) => {
                let side = board.height() as f64 * UNIT;
                let path = if *from_left {
                    format!("M0 0L{side} {side}")
                } else {
                    format!("M{side} 0L0 {side}")
                };
                self.path(Layer::Lines, &path, "stroke=\"steelblue\" stroke-width=\"1.5\"");
            }
            Shape::Pencil(..) if self.has_candidates => {}
            Shape::Pencil(cell, values) => {
                let ((x, y), across) = (centre(*cell), if values.len() > 9 { 4 } else { 3 });
                let offset =
                    |at: usize| (at as f64 - (across - 1) as f64 / 2.0) * 42.0 / across as f64;
                for (at, value) in values.iter().enumerate() {
                    let spot = (x + offset(at % across), y + offset(at / across));
                    self.text(
                        Layer::Caps,
                        spot,
                        30.0 / across as f64,
                        "fill=\"#777\"",
                        &value.to_string(),
                    );
                }
            }
            Shape::Regions(_) => {}
            Shape::Windows => {
                let cells = board.windows().concat();
                let square = |&cell: &Cell| {
                    format!(
                        "M{} {}h{UNIT}v{UNIT}h-{UNIT}z",
                        centre(cell).0 - UNIT / 2.0,
                        centre(cell).1 - UNIT / 2.0
                    )
                };
                self.path(
                    Layer::Shade,
                    &cells.iter().map(square).collect::<String>(),
                    "fill=\"#000\" fill-opacity=\"0.1\"",
                );
            }
            Shape::Line(cells, stroke) => self.line(cells, *stroke),
            Shape::Cap(cell, cap) => self.cap(centre(*cell), *cap),
            Shape::Pill(cells) => {
                self.path(Layer::Caps, &through(cells), "stroke=\"#777\" stroke-width=\"42\"");
                self.path(Layer::Caps, &through(cells), "stroke=\"#fff\" stroke-width=\"38\"");
            }
            Shape::Dot(cells, black, label) => {
                let (fill, ink) = if *black { ("#000", "#fff") } else { ("#fff", "#000") };
                let radius = if cells.len() > 2 {
                    14.0
                } else if label.is_empty() {
                    5.5
                } else {
                    7.5
                };
                self.disc(
                    Layer::Marks,
                    middle(cells),
                    radius,
                    &format!("fill=\"{fill}\" stroke=\"#000\""),
                );
                let size = (46.0 / label.len().max(1) as f64).min(11.0).round();
                self.text(Layer::Marks, middle(cells), size, &format!("fill=\"{ink}\""), label);
            }
            Shape::Edge(a, b, label) => self.label(middle(&[*a, *b]), 15.0, label),
            Shape::Greater(a, b) => {
                let ((x, y), way) = (middle(&[*a, *b]), heading(*a, *b));
                self.disc(Layer::Marks, (x, y), 8.0, "fill=\"#fff\"");
                self.path(
                    Layer::Marks,
                    &chevron((x + 4.0 * way.0, y + 4.0 * way.1), way, 7.0),
                    "stroke=\"#000\" stroke-width=\"2\"",
                );
            }
            Shape::Outside(cells, label) => self.outside(cells[0], cells[1], label),
        }
    }

    fn line(&mut self, cells: &[Cell], stroke: Stroke) {
        const THIN: &str = "stroke=\"#777\" stroke-width=\"2\"";
        let path = through(cells);
        match stroke {
            Stroke::Band(colour) => {
                self.path(Layer::Bands, &path, &format!("stroke=\"{colour}\" stroke-width=\"13\""))
            }
            Stroke::Dashed(colour) => {
                self.path(
                    Layer::Lines,
                    &path,
                    &format!("stroke=\"{colour}\" stroke-width=\"6\" stroke-dasharray=\"6 10\""),
                );
            }
            Stroke::Thin => self.path(Layer::Lines, &path, THIN),
            Stroke::Arrow => {
                let (end, way) = (
                    centre(cells[cells.len() - 1]),
                    heading(cells[cells.len() - 2], cells[cells.len() - 1]),
                );
                let tip = (end.0 + 12.0 * way.0, end.1 + 12.0 * way.1);
                self.path(
                    Layer::Lines,
                    &format!("{path}L{:.1} {:.1}{}", tip.0, tip.1, chevron(tip, way, 8.0)),
                    THIN,
                );
            }
        }
    }

    fn cap(&mut self, (x, y): Point, cap: Cap) {
        const HOLLOW: &str = "fill=\"#fff\" stroke=\"#777\" stroke-width=\"2\"";
        match cap {
            Cap::Bulb => self.disc(Layer::Bands, (x, y), 19.0, "fill=\"lightgrey\""),
            Cap::Ring => self.disc(Layer::Caps, (x, y), 20.0, HOLLOW),
            Cap::Square => self.path(
                Layer::Bands,
                &format!("M{} {}h36v36h-36z", x - 18.0, y - 18.0),
                "fill=\"lightgrey\"",
            ),
            Cap::Diamond => {
                self.path(Layer::Caps, &format!("M{x} {}l22 22l-22 22l-22 -22z", y - 22.0), HOLLOW)
            }
            Cap::Peak | Cap::Trough => {
                let (reach, way) =
                    if matches!(cap, Cap::Peak) { (22.0, 1.0) } else { (16.0, -1.0) };
                let mark = |(dx, dy): Point| {
                    chevron((x + reach * dx, y + reach * dy), (way * dx, way * dy), 5.0)
                };
                let path = [(1.0, 0.0), (-1.0, 0.0), (0.0, 1.0), (0.0, -1.0)].map(mark).concat();
                self.path(Layer::Caps, &path, "stroke=\"#555\" stroke-width=\"1.5\"");
            }
        }
    }

    fn cage(&mut self, cells: &[Cell], label: &str) {
        const INSET: f64 = UNIT / 2.0 - 4.5;
        let members: FxHashSet<Cell> = cells.iter().copied().collect();
        let mut path = String::new();
        for &cell in cells {
            let has = |down: isize, right: isize| {
                cell.shifted(down, right).is_some_and(|c| members.contains(&c))
            };
            for (down, right) in
                [(-1, 0), (1, 0), (0, -1), (0, 1)].into_iter().filter(|&(d, r)| !has(d, r))
            {
                // An edge stops short at an outer corner, and runs on into an inner one.
                let end = |way: isize| {
                    let (d, r) = (way * right, way * down);
                    let along = if !has(d, r) {
                        INSET
                    } else if has(d + down, r + right) {
                        UNIT - INSET
                    } else {
                        UNIT / 2.0
                    };
                    let (x, y) = centre(cell);
                    format!(
                        "{} {}",
                        x + right as f64 * INSET + r as f64 * along,
                        y + down as f64 * INSET + d as f64 * along
                    )
                };
                path += &format!("M{}L{}", end(-1), end(1));
            }
        }
        self.path(
            Layer::Caps,
            &path,
            "stroke=\"#000\" stroke-dasharray=\"3 3\" stroke-linecap=\"butt\"",
        );
        if let Some((x, y)) =
            cells.iter().min().filter(|_| !label.is_empty()).map(|&cell| centre(cell))
        {
            self.label(
                (x - INSET - 1.0 + 3.2 * label.chars().count() as f64, y - INSET + 3.5),
                11.0,
                label,
            );
        }
    }

    fn outside(&mut self, first: Cell, second: Cell, label: &str) {
        self.reaches_outside = true;
        let ((x, y), (down, right)) = (centre(first), first.distance_to(second));
        let earlier = self
            .outside
            .entry((first.row() as isize, first.column() as isize, down, right))
            .or_default();
        let distance = if down * right == 0 {
            0.82 + 0.42 * *earlier as f64
        } else {
            0.95 + 0.3 * *earlier as f64
        } * UNIT;
        *earlier += 1;
        let behind = |distance: f64| (x - right as f64 * distance, y - down as f64 * distance);
        self.text(
            Layer::Marks,
            behind(distance),
            if down * right == 0 { 17.0 } else { 14.0 },
            "",
            label,
        );
        if down * right != 0 {
            let (tail, tip) = (behind(0.76 * UNIT), behind(0.57 * UNIT));
            let arrow = format!(
                "M{} {}L{} {}{}",
                tail.0,
                tail.1,
                tip.0,
                tip.1,
                chevron(tip, heading(first, second), 4.5)
            );
            self.path(Layer::Marks, &arrow, "stroke=\"#000\" stroke-width=\"1.3\"");
        }
    }
}
