//! Grids as text: on a line, drawn with borders, or with their candidates.

use super::alphabet::Alphabet;
use super::cell::Cell;
use super::declaration::{Declaration, Site};
use super::limits;
use super::puzzle::{BLANK, Clash, Puzzle};
use crate::csp::{Candidates, Domain, Solution, Value, Var};
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// Text from an input, with whatever could steer a terminal written out as an escape.
pub fn printable(text: &str) -> Cow<'_, str> {
    let steers =
        |c: char| c.is_control() || matches!(c, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}');
    if !text.chars().any(steers) {
        return text.into();
    }
    text.chars()
        .map(|c| if steers(c) { c.escape_default().to_string() } else { c.to_string() })
        .collect()
}

/// An array's entries in brackets. Where an entry is a list of candidates, `;` keeps them apart.
fn nested(entries: &[String], shape: &[usize]) -> String {
    let Some((&length, inner)) = shape.split_first() else { return entries[0].clone() };
    let size = entries.len().checked_div(length).unwrap_or(0);
    let rows: Vec<String> =
        (0..length).map(|at| nested(&entries[at * size..][..size], inner)).collect();
    format!(
        "[{}]",
        rows.join(if entries.iter().any(|entry| entry.contains(',')) { ";" } else { "," })
    )
}

impl Puzzle {
    /// A value in the puzzle's own alphabet.
    pub fn symbol(&self, value: Value) -> String {
        self.character(value).map_or_else(
            || if value == BLANK { ".".into() } else { value.to_string() },
            String::from,
        )
    }

    /// A value that a variable takes: by its name, or else its symbol.
    pub(crate) fn shown(&self, var: Var, value: Value) -> String {
        match self.board().label(var, value) {
            Some(label) => label.into(),
            None => self.character(value).map_or_else(|| value.to_string(), String::from),
        }
    }

    fn shown_given(&self, var: Var) -> String {
        let given = self.givens[var.index()];
        if given == BLANK { ".".into() } else { self.shown(var, given) }
    }

    fn character(&self, value: Value) -> Option<char> {
        let symbol = self.layout.alphabet.symbol(value)?;
        Some(if self.layout.lower_case { symbol } else { symbol.to_ascii_uppercase() })
    }

    fn has_short_symbols(&self) -> bool {
        let (least, most) = self.board().bounds();
        self.board().enumeration.is_none()
            && self.character(least).is_some()
            && self.character(most).is_some()
    }

    /// The givens on one line, with `.` for a blank.
    pub(crate) fn givens_line(&self) -> String {
        let mut line = Vec::new();
        self.write_values(&self.givens, |var| self.shown_given(var), &mut line);
        String::from_utf8_lossy(&line).into()
    }

    /// A solution on one line: the cells in reading order, with spaces between them if some values
    /// take several characters and with `x` for a hole; then `name=value` for each other variable.
    pub fn line(&self, solution: &Solution) -> String {
        let mut line = Vec::new();
        self.write_line(solution, &mut line);
        String::from_utf8_lossy(&line).into()
    }

    /// Appends [`Puzzle::line`] to a buffer.
    pub fn write_line(&self, solution: &Solution, out: &mut Vec<u8>) {
        self.write_values(solution.values(), |var| self.shown(var, solution[var]), out);
    }

    fn write_values(&self, values: &[Value], show: impl Fn(Var) -> String, out: &mut Vec<u8>) {
        let (board, short) = (self.board(), self.has_short_symbols());
        let start = out.len();
        if !board.has_values {
        } else if short && self.layout.alphabet == Alphabet::Numbers && !board.has_holes() {
            let digit = |&value: &Value| if value == BLANK { b'.' } else { b'0' + value as u8 };
            out.extend(values[..board.cells().len()].iter().map(digit));
        } else {
            let symbols = board.table(&show).into_iter().flatten();
            let symbols: Vec<String> =
                symbols.map(|symbol| symbol.unwrap_or_else(|| "x".into())).collect();
            out.extend(symbols.join(if short { "" } else { " " }).bytes());
        }
        for assignment in self.assignments(&show, |_| true) {
            out.extend((out.len() > start).then_some(b' '));
            out.extend(assignment.bytes());
        }
    }

    fn assignments(
        &self,
        show: impl Fn(Var) -> String,
        is_listed: impl Fn(&&Declaration) -> bool,
    ) -> impl Iterator<Item = String> {
        let board = self.board();
        let assignment = move |own: &Declaration| {
            let values: Vec<String> =
                own.cells().filter_map(|cell| board.var(cell)).map(&show).collect();
            let is_packed =
                own.site != Site::Beside && values.iter().all(|value| value.chars().count() == 1);
            format!(
                "{}={}",
                printable(own.name()),
                if is_packed { values.concat() } else { nested(&values, own.shape()) }
            )
        };
        board.declarations().iter().filter(is_listed).map(assignment)
    }

    /// The givens, in a grid with borders.
    pub(crate) fn draw_givens(&self) -> String {
        self.draw_with(
            |var| Some(self.givens[var.index()]).filter(|&own| own != BLANK),
            |var| self.shown_given(var),
            |_| false,
        )
    }

    /// A solution, in a grid with borders. With `colour`, terminal codes set the givens apart.
    pub fn draw(&self, solution: &Solution, colour: bool) -> String {
        self.draw_with(
            |var| Some(solution[var]),
            |var| self.shown(var, solution[var]),
            |var| colour && self.givens[var.index()] != BLANK,
        )
    }

    /// A solution, in a grid with borders, with a `*` before the value of each of `marked`.
    pub fn draw_marked(&self, solution: &Solution, marked: &[Cell]) -> String {
        let marked: FxHashSet<Var> =
            marked.iter().filter_map(|&cell| self.board().var(cell)).collect();
        self.draw_with(
            |var| Some(solution[var]),
            |var| {
                format!(
                    "{}{}",
                    if marked.contains(&var) { "*" } else { "" },
                    self.shown(var, solution[var])
                )
            },
            |_| false,
        )
    }

    /// The values that each cell has left, in a grid with borders.
    pub fn draw_candidates(&self, candidates: &Candidates, colour: bool) -> String {
        self.draw_with(
            |var| candidates[var].single(),
            |var| self.list(var, &candidates[var]),
            |var| colour && self.givens[var.index()] != BLANK,
        )
    }

    /// The values that each cell has left, on one line. Those of a plain 9x9 are 729 pencil marks.
    pub fn candidates_line(&self, candidates: &Candidates) -> String {
        let board = self.board();
        if board.places().len() == 81
            && board.enumeration.is_none()
            && board.width() == 9
            && *board.values() == Domain::from(1..=9)
        {
            let marks = |domain: &Domain| {
                (1..=9).map(|v| self.symbol(if domain.contains(v) { v } else { BLANK })).collect()
            };
            return candidates.domains()[..81].iter().map(marks).collect::<Vec<String>>().concat();
        }
        let cells = board.table(|var| self.list(var, &candidates[var])).into_iter().flatten();
        let cells =
            cells.filter(|_| board.has_values).map(|list| list.unwrap_or_else(|| "x".into()));
        cells
            .chain(self.assignments(|var| self.list(var, &candidates[var]), |_| true))
            .collect::<Vec<String>>()
            .join(" ")
    }

    fn list(&self, var: Var, values: &Domain) -> String {
        if values.len() > limits::DOMAIN.most {
            let runs = values.runs().into_iter().map(|(first, last)| format!("{first}..{last}"));
            return runs.collect::<Vec<String>>().join(",");
        }
        let short = self.board().height() > 0
            && self.board().label(var, 1).is_none()
            && self.has_short_symbols()
            && values.iter().all(|v| self.character(v).is_some());
        values.iter().map(|value| self.shown(var, value)).collect::<Vec<String>>().join(if short {
            ""
        } else {
            ","
        })
    }

    /// Says which givens clash.
    pub fn describe_clash(&self, clash: &Clash) -> String {
        let [a, b] = clash.cells.map(|cell| self.board().name(cell));
        format!("{a} and {b} are both {}, in {}", self.symbol(clash.value), clash.rule)
    }

    fn draw_with(
        &self,
        value: impl Fn(Var) -> Option<Value>,
        show: impl Fn(Var) -> String,
        is_bold: impl Fn(Var) -> bool,
    ) -> String {
        let sheet = self.layout.sheet.as_deref().filter(|_| self.board().height() > 0);
        let grid = sheet.map_or_else(
            || self.draw_table(&show, is_bold),
            |sheet| self.sketch(sheet, &value, &show),
        );
        let is_listed = |own: &&Declaration| {
            own.site == Site::Beside
                || (own.site == Site::Cells && !sheet.is_some_and(|sheet| sheet.draws(own.name())))
        };
        self.assignments(show, is_listed).fold(grid, |out, assignment| out + &assignment + "\n")
    }

    fn draw_table(&self, show: impl Fn(Var) -> String, is_bold: impl Fn(Var) -> bool) -> String {
        let board = self.board();
        let table = board.table(|var| (show(var), is_bold(var)));
        let longest = |column: usize| {
            table.iter().flat_map(|row| &row[column]).map(|e| e.0.chars().count()).max()
        };
        let widths: Vec<usize> =
            (0..board.width()).map(|column| longest(column).unwrap_or(1)).collect();
        let is_boxed = self.layout.distinct_regions && board.own_regions.is_none();
        let shape = board.box_shape.filter(|shape| is_boxed && shape.0.min(shape.1) > 1);
        let (band, stack) = shape.unwrap_or((board.height().max(1), board.width().max(1)));
        let border = |[left, middle, right]: [&str; 3]| {
            let dashes = widths
                .chunks(stack)
                .map(|widths| "─".repeat(widths.iter().map(|w| w + 1).sum::<usize>() + 1));
            format!("{left}{}{right}\n", dashes.collect::<Vec<String>>().join(middle))
        };
        let mut out = String::new();
        for (at, row) in table.iter().enumerate() {
            if at % band == 0 {
                out += &border(if at == 0 { ["┌", "┬", "┐"] } else { ["├", "┼", "┤"] });
            }
            for (column, (entry, width)) in row.iter().zip(&widths).enumerate() {
                out += if column % stack == 0 { "│ " } else { "" };
                out += &match entry {
                    Some((text, true)) => format!("\x1b[1;36m{text:>width$}\x1b[0m "),
                    Some((text, false)) => format!("{text:>width$} "),
                    None => " ".repeat(width + 1),
                };
            }
            out += "│\n";
        }
        if !table.is_empty() {
            out += &border(["└", "┴", "┘"]);
        }
        out
    }
}
