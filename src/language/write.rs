//! Writes a puzzle as `.puzzle` text.

use super::parser::is_name;
use crate::csp::{Domain, Value};
use crate::grid::{BLANK, Board, Puzzle, PuzzleError, printable};
use crate::sudoku::default_boxes;
use rustc_hash::FxHashSet;

impl Puzzle {
    /// The puzzle in the puzzle language. Reading that back gives the same solutions.
    ///
    /// It fails only for what has no written form: a rule given as a Rust closure or constraint, or
    /// a puzzle with no grid and no variable.
    ///
    /// ```
    /// use arcwise::Puzzle;
    ///
    /// let puzzle: Puzzle = ".Shape~4x4.Cage~3~R1C1~R1C2".parse()?;
    /// assert_eq!(puzzle.to_text()?, "sudoku 4\ncage(3, r1c1, r1c2)\n");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_text(&self) -> Result<String, PuzzleError> {
        let board = &with_writable_names(self.board());
        if board.height() == 0 && board.variables().is_empty() {
            return Err(PuzzleError::Invalid("the puzzle has no grid and no variable".into()));
        }
        let mut lines: Vec<String> =
            self.warnings().iter().map(|warning| format!("# {}", printable(warning))).collect();
        lines.extend(self.title().map(|title| {
            format!("title \"{}\"", printable(title).replace('\\', "\\\\").replace('"', "\\\""))
        }));
        if board.height() > 0 {
            self.write_grid(&mut lines);
        }
        for alike in board.outside.chunk_by(|a, b| a.1 == b.1).flat_map(|alike| alike.chunks(12)) {
            let names: Vec<&str> = alike.iter().map(|(name, _)| name.as_str()).collect();
            lines.push(format!("var {} in {}", names.join(", "), ranges(&alike[0].1)));
        }
        let given = |&cell| Some(format!("{} == {}", board.name(cell), self.given(cell)?));
        lines.extend(board.variables().iter().filter_map(given));
        let shown = |text: &str| {
            // An escape in the place of a form feed, say, would not read as the space that it was.
            let spaced = |line: &str| line.replace('\t', "    ").replace(char::is_whitespace, " ");
            text.lines().map(|line| printable(&spaced(line)).into_owned()).collect::<Vec<_>>()
        };
        lines.extend(self.layout.definitions.iter().flat_map(|text| shown(text)));
        for rule in &self.layout.rules {
            let unwritable = || {
                PuzzleError::Invalid(format!(
                    "{} is given in Rust, and has no written form",
                    rule.name(board)
                ))
            };
            lines.extend(shown(&rule.text(board).ok_or_else(unwritable)?));
        }
        Ok(lines.join("\n") + "\n")
    }

    fn write_grid(&self, lines: &mut Vec<String>) {
        let (layout, board) = (&self.layout, self.board());
        let (height, width) = (board.height(), board.width());
        let is_latin = layout.latin && height == width;
        let is_sudoku = is_latin
            && layout.distinct_regions
            && board.box_shape.is_none_or(|(h, w)| h * w == height)
            && (board.own_regions.as_ref()).map_or(board.box_shape.is_some(), |own| {
                own.iter().all(|region| region.len() == height)
            });
        let boxes = board.box_shape.filter(|&shape| !is_sudoku || shape != default_boxes(height));
        let boxes = boxes.map(|(h, w)| format!(" boxes {h}x{w}")).unwrap_or_default();
        let has_keyword = is_sudoku || (is_latin && boxes.is_empty());
        lines.push(match has_keyword {
            true if is_sudoku => format!("sudoku {height}{boxes}"),
            true => format!("latin {height}"),
            false => format!("grid {height}x{width}{boxes}"),
        });
        if !has_keyword || *board.values() != Domain::from(1..=height as Value) {
            lines.push(format!("values {}", ranges(board.values())));
        }
        let givens = &self.givens[..board.cells().len()];
        if board.has_holes() || givens.iter().any(|&given| given != BLANK) {
            let entry = |given: Value| if given == BLANK { ".".into() } else { given.to_string() };
            write_table("givens", board.table(|var| entry(givens[var.index()])), lines);
        }
        if board.own_regions.is_some() {
            let (numbers, few) = (board.region_numbers(), board.regions().len() <= 23);
            let label = |number: usize| {
                if few { char::from(b'A' + number as u8).into() } else { (number + 1).to_string() }
            };
            write_table(
                "regions",
                board.table(|var| numbers[var.index()].map_or(".".into(), label)),
                lines,
            );
        }
        if layout.latin && !has_keyword {
            lines.push("for line in rows, columns: distinct(line)".into());
        }
        if layout.distinct_regions && !is_sudoku && !board.regions().is_empty() {
            lines.push("for region in regions: distinct(region)".into());
        }
    }
}

fn write_table(keyword: &str, table: Vec<Vec<Option<String>>>, lines: &mut Vec<String>) {
    let width = table.iter().flatten().flatten().map(String::len).max().unwrap_or(1);
    let entry = |entry: &Option<String>| format!(" {:>width$}", entry.as_deref().unwrap_or("x"));
    lines.push(keyword.into());
    lines.extend(table.iter().map(|row| format!(" {}", row.iter().map(entry).collect::<String>())));
}

fn ranges(values: &Domain) -> String {
    let values: Vec<Value> = values.iter().collect();
    let range = |run: &[Value]| {
        if let [only] = run {
            only.to_string()
        } else {
            format!("{}..{}", run[0], run[run.len() - 1])
        }
    };
    let ranges: Vec<String> = values.chunk_by(|a, b| a + 1 == *b).map(range).collect();
    if ranges.is_empty() { "1..0".into() } else { ranges.join(", ") }
}

/// Renames the variables whose names the language could not read, such as a graph's `1` and `2`.
fn with_writable_names(board: &Board) -> Board {
    let mut board = board.clone();
    let mut taken: FxHashSet<String> = board.outside.iter().map(|(name, _)| name.clone()).collect();
    let mut kept: FxHashSet<String> = FxHashSet::default();
    for ((name, _), number) in board.outside.iter_mut().zip(1..) {
        if !is_name(name) || !kept.insert(name.clone()) {
            *name = format!("v{number}");
            while !taken.insert(name.clone()) {
                name.push('_');
            }
        }
    }
    board
}
