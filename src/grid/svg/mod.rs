//! A puzzle as a picture for printing.

mod shapes;

use super::cell::{Cell, cell};
use super::puzzle::{BLANK, Puzzle};
use super::rule::{Form, Rule};
use super::shape::Shape;
use super::text::printable;
use crate::csp::{Solution, Var};
use shapes::{BORDER, Canvas, Layer, UNIT};

const LINE_HEIGHT: f64 = 18.0;
/// A generous width for one character of the notes.
const CHARACTER_WIDTH: f64 = 7.6;
const LONGEST_NOTE: usize = 400;

/// Makes text safe within XML and HTML, in content and in attributes.
pub(crate) fn escape_xml(text: &str) -> String {
    let escape = |c: char| match c {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", c as u32),
        '\u{fffe}' | '\u{ffff}' => '\u{fffd}'.into(),
        _ => c.into(),
    };
    printable(text).chars().map(escape).collect()
}

impl Puzzle {
    /// Draws the puzzle, with a solution if one is given. Rules that have no drawing are listed
    /// below the grid.
    pub fn to_svg(&self, solution: Option<&Solution>) -> String {
        let board = self.board();
        let mut canvas = Canvas::default();
        let mut notes = self.draw_rules(&mut canvas);
        self.draw_grid(&mut canvas);
        for (&place, at) in board.places().iter().zip(0..) {
            let given = Some(self.givens[at]).filter(|&value| value != BLANK);
            let Some(value) = given.or(solution.map(|solution| solution[Var::at(at)])) else {
                continue;
            };
            let shown = self.shown(Var::at(at), value);
            match place.outside_index() {
                Some(_) => notes.push(format!("{} = {shown}", board.name(place))),
                None => canvas.value(place, &shown, given.is_some()),
            }
        }

        let margin = if canvas.reaches_outside { 1.2 * UNIT } else { 0.4 * UNIT };
        let grid_width = board.width() as f64 * UNIT;
        let width = (grid_width + 2.0 * margin).max(360.0);
        let columns = ((width - 40.0) / CHARACTER_WIDTH) as usize;
        let (mut texts, mut y) = (String::new(), 0.0);
        for line in self.title().map(|title| wrap(title, columns * 2 / 3)).unwrap_or_default() {
            y += 28.0;
            let (x, line) = (width / 2.0, escape_xml(&line));
            texts += &format!(
                "<text x=\"{x}\" y=\"{y}\" font-size=\"20\" font-weight=\"bold\" text-anchor=\"middle\">{line}</text>\n"
            );
        }
        let (left, top) = ((width - grid_width) / 2.0, y + margin);
        y = top + board.height() as f64 * UNIT + margin;
        for note in &notes {
            for (at, line) in wrap(note, columns).iter().enumerate() {
                y += LINE_HEIGHT;
                let x = if at == 0 { 20 } else { 32 };
                texts += &format!(
                    "<text x=\"{x}\" y=\"{y}\" font-size=\"13\">{}</text>\n",
                    escape_xml(line)
                );
            }
        }
        let height = y + if notes.is_empty() { 0.0 } else { LINE_HEIGHT };
        format!(
            "<svg xmlns=\"http://www.w3.org/2000/svg\" width=\"{width}\" height=\"{height}\" viewBox=\"0 0 {width} {height}\" \
             font-family=\"Helvetica, Arial, sans-serif\">\n<title>{}</title>\n<rect width=\"100%\" height=\"100%\" fill=\"#fff\"/>\n\
             <g transform=\"translate({left} {top})\" stroke-linecap=\"round\" stroke-linejoin=\"round\">\n{}</g>\n{texts}</svg>\n",
            escape_xml(self.title().unwrap_or("Puzzle")),
            canvas.finish(),
        )
    }

    /// Returns the notes: a key to the lines drawn, and the rules that have no drawing.
    fn draw_rules(&self, canvas: &mut Canvas) -> Vec<String> {
        let (board, mut notes) = (self.board(), Vec::new());
        if !self.layout.latin && board.height() > 0 {
            let values: Vec<String> =
                board.values().iter().take(LONGEST_NOTE).map(|v| v.to_string()).collect();
            notes.push(format!("Values: {}", values.join(" ")));
        }
        notes.extend(self.layout.definitions.iter().cloned());
        for rule in &self.layout.rules {
            let mut is_drawn = true;
            rule.for_each_leaf(&mut |leaf: &Rule| {
                let fits = !leaf.shapes.is_empty()
                    && leaf.shapes.iter().all(|shape| shapes::fits(shape, board));
                is_drawn &= fits;
                for shape in leaf.shapes.iter().filter(|_| fits) {
                    canvas.draw(shape, board);
                    let key = key_to(leaf, shape).filter(|key| !notes.contains(key));
                    notes.extend(key);
                }
            });
            if !is_drawn {
                notes.push(rule.text(board).unwrap_or_else(|| rule.name(board)));
            }
        }
        notes
    }

    fn draw_grid(&self, canvas: &mut Canvas) {
        let (board, regions) = (self.board(), self.board().region_numbers());
        let region = |cell: Cell| board.var(cell).map(|var| regions[var.index()]);
        for (row, column) in (0..=board.height())
            .flat_map(|row| (0..=board.width()).map(move |column| (row, column)))
        {
            let (here, x, y) = (region(cell(row, column)), column as f64 * UNIT, row as f64 * UNIT);
            let edges = [
                (cell(row, column + 1), format!("M{x} {y}v-{UNIT}")),
                (cell(row + 1, column), format!("M{x} {y}h-{UNIT}")),
            ];
            for (beyond, path) in edges {
                match (here, region(beyond)) {
                    (None, None) => {}
                    (a, b) if a == b => canvas.path(Layer::Grid, &path, "stroke=\"#888\""),
                    _ => canvas.path(Layer::Borders, &path, BORDER),
                }
            }
        }
    }
}

/// Lines and outside clues look alike from rule to rule, so each kind gets a note.
fn key_to(rule: &Rule, shape: &Shape) -> Option<String> {
    let Form::Call(keyword, args) = &rule.form else { return None };
    let name = keyword.replace('_', " ");
    match (shape, args.first()) {
        (Shape::Line(_, stroke), Some(super::Arg::Number(clue))) => {
            Some(format!("{}: {name} {clue}", shapes::describe(*stroke)?))
        }
        (Shape::Line(_, stroke), _) => Some(format!("{}: {name}", shapes::describe(*stroke)?)),
        (Shape::Outside(_, label), _) => {
            let frame: String = label
                .chars()
                .filter(|&c| c != '-')
                .map(|c| if c.is_ascii_digit() { 'n' } else { c })
                .collect();
            Some(format!("Outside clues, {}: {name}", frame.replace("nnn", "n").replace("nn", "n")))
        }
        _ => None,
    }
}

fn wrap(text: &str, columns: usize) -> Vec<String> {
    let mut text: Vec<char> =
        text.split_whitespace().collect::<Vec<_>>().join(" ").chars().collect();
    if text.len() > LONGEST_NOTE {
        text.splice(LONGEST_NOTE.., ['…']);
    }
    let (mut lines, mut rest) = (Vec::new(), &text[..]);
    while !rest.is_empty() {
        let last_space =
            || rest[..columns].iter().rposition(|&c| c == ' ').map_or(columns, |at| at + 1);
        let (line, later) =
            rest.split_at(if rest.len() <= columns { rest.len() } else { last_space() });
        lines.push(line.iter().collect::<String>().trim_end().to_string());
        rest = later;
    }
    lines
}
