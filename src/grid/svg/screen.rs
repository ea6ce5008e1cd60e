//! A puzzle as a picture for a screen: with candidates, and with places tinted.

use super::canvas::{Canvas, Layer, UNIT, centre, middle};
use super::escape_xml;
use super::sheet::{ends_of_edge, square};
use crate::csp::{Domain, Value, Var};
use crate::grid::{BLANK, Cell, Look, Puzzle, Site};

const CANDIDATE: &str = "#44546a";
const UNPROVED: &str = "#c27c0e";
const STRUCK: &str = "#d11a2a";
const STRUCK_STYLE: &str = " font-weight=\"bold\" text-decoration=\"line-through\"";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Tint {
    /// The solutions differ here.
    Open,
    /// It has a part in a conflict.
    Blamed,
    /// A step changes it.
    Effect,
    /// A step rests on it.
    Cause,
}

/// What is drawn over a puzzle.
#[derive(Default)]
pub(crate) struct Markup<'m> {
    /// What is left of each variable from the first on. Empty for the puzzle as it is printed.
    pub left: &'m [Domain],
    /// Values that are shown struck out, and those that are shown in orange, since they may be wrong.
    pub struck: &'m [(Var, Value)],
    pub unproved: &'m [Domain],
    /// Cells, spots beside the grid and edges. A later tint lies over an earlier one.
    pub tints: Vec<(Cell, Tint)>,
}

pub(crate) struct Picture {
    /// The content of an `svg` element. The grid's corner is at 0, 0.
    pub body: String,
    /// The left, the top, the width and the height of all that is drawn, in cells.
    pub frame: [f64; 4],
    /// A key to the lines, and the rules that have no drawing.
    pub notes: Vec<String>,
    /// The variables that have no place on the grid.
    pub undrawn: Vec<Var>,
}

impl Puzzle {
    pub(crate) fn picture(&self, markup: &Markup) -> Picture {
        let board = self.board();
        let mut canvas = Canvas::default();
        canvas.has_candidates = !markup.left.is_empty();
        let (notes, mut undrawn) = (self.draw_rules(&mut canvas), Vec::new());
        let is_proved = markup.unproved.iter().all(Domain::is_empty);
        let found =
            self.found_regions(|var| markup.left.get(var.index()).filter(|_| is_proved)?.single());
        let found = found.unwrap_or_default();
        self.draw_grid(&mut canvas, &found);
        let is_sheet = self.layout.sheet.is_some();
        for &(place, tint) in &markup.tints {
            board.site_of(place).into_iter().for_each(|site| canvas.tint(site, tint, is_sheet));
        }
        for (&place, var) in board.places().iter().zip((0..).map(Var::at)) {
            let is_shown_by_borders =
                !place.has_position() && found.iter().any(|own| own.0 == place);
            if !is_shown_by_borders && !self.draw_variable(&mut canvas, var, markup) {
                undrawn.push(var);
            }
        }
        // There is always room to point at a spot beside the grid.
        let [above, right, below, left] = self.margins(&canvas).map(|own| (own / UNIT).max(0.7));
        let (width, height) = (board.width() as f64, board.height() as f64);
        let frame = [-left, -above, left + width + right, above + height + below];
        Picture { body: canvas.finish(), frame, notes, undrawn }
    }

    /// It fails for a variable that has no place on the grid.
    fn draw_variable(&self, canvas: &mut Canvas, var: Var, markup: &Markup) -> bool {
        let (board, given) = (self.board(), self.givens[var.index()]);
        let place = board.cell_of(var);
        let look = self.look_of(var, board.values_of(place).max().unwrap_or_default());
        let Some(((site, sides), look)) = board.site_of(place).zip(look) else { return false };
        let struck =
            Domain::from_iter(markup.struck.iter().filter(|own| own.0 == var).map(|own| own.1));
        let unproved = markup.unproved.get(var.index()).cloned().unwrap_or_default();
        let is_written = site == Site::Cells && look == Look::Text;
        match markup.left.get(var.index()) {
            _ if given != BLANK && struck.is_empty() => {
                _ = self.draw_value(canvas, var, given, true)
            }
            None => {}
            Some(left) => match left.single() {
                Some(value) if unproved.is_empty() && (struck.is_empty() || !is_written) => {
                    self.draw_value(canvas, var, value, false);
                }
                _ if is_written => {
                    let parts = [(left, CANDIDATE), (&struck, STRUCK), (&unproved, UNPROVED)];
                    self.draw_candidates_in(canvas, var, sides[0], parts);
                }
                _ => canvas.undecided(site, sides),
            },
        }
        true
    }

    /// In rows at the middle of the cell, where they keep clear of a cage's label.
    fn draw_candidates_in(
        &self,
        canvas: &mut Canvas,
        var: Var,
        cell: Cell,
        parts: [(&Domain, &str); 3],
    ) {
        const MOST_CHARACTERS: usize = 32;
        let (count, (x, y)) = (parts.iter().map(|part| part.0.size()).sum::<u64>(), centre(cell));
        let all = self.board().values_of(self.board().cell_of(var));
        // A cell that could be anything says little, and so stands back.
        let style = if parts[0].0 == all {
            "class=\"candidates\" opacity=\"0.5\""
        } else {
            "class=\"candidates\""
        };
        let is_short = |value: Value| self.shown(var, value).chars().count() == 1;
        let is_packed = all.len() <= MOST_CHARACTERS && all.iter().all(is_short);
        let words = parts.iter().flat_map(|&(values, ink)| {
            let words = self.words_for(var, values, is_packed).take(MOST_CHARACTERS + 1);
            words.map(move |(first, word)| (first, word, ink))
        });
        let mut words = Vec::from_iter(words);
        words.sort_unstable();
        let gap = if is_packed { "" } else { " " };
        let width = |row: &[(Value, String, &str)]| {
            row.iter().map(|own| own.1.chars().count() + gap.len()).sum::<usize>()
        };
        if width(&words) > MOST_CHARACTERS {
            words = vec![(0, format!("({count})"), CANDIDATE)];
        }
        let rows = (width(&words) as f64 / 2.4).sqrt().round().max(1.0);
        let rows = Vec::from_iter(words.chunks(words.len().div_ceil(rows as usize).max(1)));
        let (widest, height) =
            (rows.iter().map(|row| width(row)).max().unwrap_or(1), rows.len() as f64);
        let size = (66.0 / widest as f64).min(38.0 / height).min(14.0).round();
        for (row, at) in rows.iter().zip(0..) {
            let span = |(_, word, ink): &(Value, String, &str)| {
                let mark = if *ink == STRUCK { STRUCK_STYLE } else { "" };
                format!("<tspan fill=\"{ink}\"{mark}>{}</tspan>", escape_xml(word))
            };
            let text = Vec::from_iter(row.iter().map(span)).join(gap);
            let y = y + (f64::from(at) - (height - 1.0) / 2.0) * size;
            canvas.markup(Layer::Values, (x, y), size, style, &text);
        }
    }

    /// Each with its first value. Numbers that need spaces between them are given by their runs.
    fn words_for(
        &self,
        var: Var,
        values: &Domain,
        is_packed: bool,
    ) -> impl Iterator<Item = (Value, String)> {
        let words = move |(first, last): (Value, Value)| {
            if is_packed || last.abs_diff(first) < 2 || self.board().label(var, first).is_some() {
                Vec::from_iter((first..=last).map(|own| (own, self.shown(var, own))))
            } else {
                vec![(first, format!("{}–{}", self.shown(var, first), self.shown(var, last)))]
            }
        };
        values.runs().into_iter().flat_map(words)
    }
}

impl Canvas {
    /// On a sheet, a wall may cover a cell's tint, so a cell that is singled out is also outlined.
    fn tint(&mut self, (site, sides): (Site, [Cell; 2]), tint: Tint, is_sheet: bool) {
        let colour = match tint {
            Tint::Open => "#fff2cc",
            Tint::Blamed => "#ffc9c9",
            Tint::Effect => "#ffe08a",
            Tint::Cause => "#dbeafe",
        };
        if site == Site::Cells {
            if is_sheet && matches!(tint, Tint::Blamed | Tint::Effect) {
                let ink = if tint == Tint::Blamed { STRUCK } else { "#e0a100" };
                let outline = square(centre(sides[0]), UNIT / 2.0 - 3.0);
                self.path(
                    Layer::Borders,
                    &outline,
                    &format!("stroke=\"{ink}\" stroke-width=\"2.5\""),
                );
            }
            let path = square(centre(sides[0]), UNIT / 2.0);
            return self.path(Layer::Tints, &path, &format!("fill=\"{colour}\" class=\"tint\""));
        }
        let [(x, y), (x2, y2)] = ends_of_edge(site, sides);
        let style = format!("stroke=\"{colour}\" stroke-width=\"16\" class=\"tint\"");
        self.path(Layer::Tints, &format!("M{x} {y}L{x2} {y2}"), &style);
    }

    /// A mark that may yet be made: a dotted edge, or a dot in a cell.
    fn undecided(&mut self, site: Site, sides: [Cell; 2]) {
        if site == Site::Cells {
            return self.disc(Layer::Lines, middle(&sides), 2.5, "fill=\"#8794a7\"");
        }
        let [(x, y), (x2, y2)] = ends_of_edge(site, sides);
        let style = "stroke=\"#8794a7\" stroke-width=\"2\" stroke-dasharray=\"0.1 6\"";
        self.path(Layer::Lines, &format!("M{x} {y}L{x2} {y2}"), style);
    }
}
