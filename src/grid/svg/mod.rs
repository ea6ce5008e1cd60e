//! A puzzle as a picture for printing.

mod canvas;
mod screen;
mod shapes;
mod sheet;

pub(crate) use screen::{Markup, Tint};

use super::cell::{Cell, cell};
use super::declaration::Site;
use super::puzzle::{BLANK, Puzzle};
use super::rule::{Form, Rule};
use super::shape::Shape;
use super::sheet::Look;
use super::text::printable;
use crate::csp::{Solution, Value, Var};
use canvas::{BORDER, Canvas, Layer, UNIT};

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
        let found = self.found_regions(|var| solution?.values().get(var.index()).copied());
        let found = found.unwrap_or_default();
        self.draw_grid(&mut canvas, &found);
        for (&place, at) in board.places().iter().zip(0..) {
            if !place.has_position() && found.iter().any(|own| own.0 == place) {
                continue;
            }
            let given = Some(self.givens[at]).filter(|&value| value != BLANK);
            let Some(value) = given.or(solution.map(|solution| solution[Var::at(at)])) else {
                continue;
            };
            if !self.draw_value(&mut canvas, Var::at(at), value, given.is_some()) {
                notes.push(format!("{} = {}", board.name(place), self.shown(Var::at(at), value)));
            }
        }

        let [above, right, below, left] = self.margins(&canvas);
        let grid_width = board.width() as f64 * UNIT + left + right;
        let width = grid_width.max(360.0);
        let columns = ((width - 40.0) / CHARACTER_WIDTH) as usize;
        let (mut texts, mut y) = (String::new(), 0.0);
        for line in self.title().map(|title| wrap(title, columns * 2 / 3)).unwrap_or_default() {
            y += 28.0;
            let (x, line) = (width / 2.0, escape_xml(&line));
            texts += &format!(
                "<text x=\"{x}\" y=\"{y}\" font-size=\"20\" font-weight=\"bold\" text-anchor=\"middle\">{line}</text>\n"
            );
        }
        let (left, top) = ((width - grid_width) / 2.0 + left, y + above);
        y = top + board.height() as f64 * UNIT + below;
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

    /// The replay page's picture of a pencil puzzle, or of a grid with drawn rules and no variable
    /// beside it. Each mark that a variable could make is there,
    /// but hidden, and has the variable and the value as `data-mark`. It also gives the square that
    /// the picture shows, in cells from the grid's corner: its left, its top and its side.
    pub(crate) fn svg_with_every_mark(&self) -> Option<(String, [f64; 3])> {
        let (board, mut canvas) = (self.board(), Canvas::default());
        let mut has_drawing = false;
        for rule in &self.layout.rules {
            rule.for_each_leaf(&mut |leaf: &Rule| has_drawing |= !leaf.shapes.is_empty());
        }
        let is_all_on_grid = board.variables().is_empty() && board.hidden.is_empty();
        if board.height() == 0 || !(self.layout.sheet.is_some() || (has_drawing && is_all_on_grid))
        {
            return None;
        }
        canvas.has_candidates = true;
        self.draw_rules(&mut canvas);
        self.draw_grid(&mut canvas, &[]);
        for var in (0..board.places().len()).map(Var::at) {
            for value in
                self.model().domain(var).iter().filter(|&value| {
                    self.look_of(var, value).is_some_and(|look| look != Look::Text)
                })
            {
                canvas.tag =
                    format!(" data-mark=\"{} {value}\" visibility=\"hidden\"", var.index());
                self.draw_value(&mut canvas, var, value, self.givens[var.index()] != BLANK);
            }
        }
        let [above, right, below, left] = self.margins(&canvas);
        let side = (board.width() as f64 * UNIT + left + right)
            .max(board.height() as f64 * UNIT + above + below);
        let style = "font-family=\"Helvetica, Arial, sans-serif\" stroke-linecap=\"round\" stroke-linejoin=\"round\"";
        let svg = format!(
            "<svg viewBox=\"-{left} -{above} {side} {side}\" {style}>\n{}</svg>",
            canvas.finish()
        );
        Some((svg, [-left, -above, side].map(|length| length / UNIT)))
    }

    /// Above, right, below and left.
    fn margins(&self, canvas: &Canvas) -> [f64; 4] {
        let least = if canvas.reaches_outside { 1.2 * UNIT } else { 0.4 * UNIT };
        self.layout
            .sheet
            .as_deref()
            .map_or([0.0; 4], sheet::margins)
            .map(|reach| least.max(reach + 0.4 * UNIT))
    }

    /// How a variable's value is drawn on the grid, if it is. An edge is a bar.
    pub(crate) fn look_of(&self, var: Var, value: Value) -> Option<Look> {
        let (board, place) = (self.board(), self.board().cell_of(var));
        let Some(sheet) = &self.layout.sheet else {
            return place.has_position().then_some(Look::Text);
        };
        match board.declaration_of(place).map(|own| own.0) {
            None => Some(if board.has_values() {
                sheet.look_of(None, value, board)
            } else {
                Look::Blank
            }),
            Some(own) if own.is_hidden || own.site == Site::Beside => None,
            Some(own) if own.site == Site::Cells => {
                sheet.draws(&own.name).then(|| sheet.look_of(Some(&own.name), value, board))
            }
            Some(_) => Some(Look::Bar),
        }
    }

    fn is_crowded(&self) -> bool {
        self.layout.sheet.as_ref().is_some_and(|sheet| sheet.writes_values(self.board()))
    }

    /// It fails for a variable that has no place on the grid.
    fn draw_value(&self, canvas: &mut Canvas, var: Var, value: Value, is_given: bool) -> bool {
        let site = self.board().site_of(self.board().cell_of(var));
        match site.zip(self.look_of(var, value)) {
            Some(((Site::Cells, [cell, _]), Look::Text)) => {
                canvas.value(cell, &self.shown(var, value), is_given)
            }
            Some(((Site::Cells, [cell, _]), look)) => {
                canvas.mark(cell, look, value, is_given, self.is_crowded())
            }
            Some(((site, sides), _)) => canvas.edge(site, sides, value, self.is_crowded()),
            None => return false,
        }
        true
    }

    /// Returns the notes: a key to the lines drawn, and the rules that have no drawing.
    fn draw_rules(&self, canvas: &mut Canvas) -> Vec<String> {
        let (board, mut notes) = (self.board(), Vec::new());
        if let Some(sheet) = &self.layout.sheet {
            sheet.clues.iter().for_each(|clue| canvas.clue(clue, self.is_crowded()));
        } else if !self.layout.latin && board.height() > 0 {
            let values: Vec<String> =
                board.values().iter().take(LONGEST_NOTE).map(|v| v.to_string()).collect();
            notes.push(format!("Values: {}", values.join(" ")));
        }
        notes.extend(
            self.layout.definitions.iter().filter(|_| self.layout.sheet.is_none()).cloned(),
        );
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

    /// Where the regions are part of the solution: for each cell, the variable of its region, and its value.
    fn found_regions(&self, value_of: impl Fn(Var) -> Option<Value>) -> Option<Vec<(Cell, Value)>> {
        let mut variables = None;
        for rule in &self.layout.rules {
            rule.for_each_leaf(&mut |leaf: &Rule| {
                if let [Shape::Regions(own)] = &leaf.shapes[..] {
                    variables = Some(own.clone());
                }
            });
        }
        variables?.into_iter().map(|own| Some((own, value_of(self.board().var(own)?)?))).collect()
    }

    fn draw_grid(&self, canvas: &mut Canvas, found: &[(Cell, Value)]) {
        let (board, regions) = (self.board(), self.board().region_numbers());
        let region = |cell: Cell| {
            board
                .var(cell)
                .map(|var| (regions[var.index()], found.get(var.index()).map(|own| own.1)))
        };
        // Fences are drawn between points, on a grid that has no lines of its own.
        let is_lattice =
            board.edges(Site::Fences).is_some_and(|own| !own.is_hidden) && !self.is_crowded();
        if is_lattice {
            canvas.lattice(board);
        }
        let (mut thin, mut heavy) = (String::new(), String::new());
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
                    (a, b) if is_lattice && (a == b || a.is_none() || b.is_none()) => {}
                    (a, b) if a == b => thin += &path,
                    _ => heavy += &path,
                }
            }
        }
        for (layer, path, style) in
            [(Layer::Grid, thin, "stroke=\"#888\""), (Layer::Borders, heavy, BORDER)]
        {
            if !path.is_empty() {
                canvas.path(layer, &path, style);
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
        (Shape::Regions(_), Some(super::Arg::Number(size))) => {
            Some(format!("{name}: regions of {size} cells"))
        }
        // A mark alone does not show what it says of variables outside the grid.
        (Shape::Cap(..), _) if !rule.cells().iter().all(|own| own.has_position()) => {
            Some(format!("marked cells: {name}"))
        }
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
