//! Plain sudoku as people write it: on one line, or in rows with or without borders, among titles
//! and ratings.

mod ahead;
mod assemble;
mod cells;
mod labels;
mod lists;
mod rulings;
mod strays;
mod symbols;

use super::error::ReadError;
use super::lines::{Line, Lines};
use super::reader::Format;
use crate::grid::{Alphabet, BLANK, Puzzle};
use cells::Sort;

pub(super) use cells::without_comment;
pub(super) use labels::is_column_labels;

/// The sides of the grids that can be written on one line, a character a cell.
const LINE_SIDES: std::ops::RangeInclusive<usize> = 4..=35;
const PENCIL_MARKS: usize = 729;

#[derive(Default)]
pub(super) struct Plain {
    pub boxes: Option<(usize, usize)>,
    pub alphabet: Option<Alphabet>,
    /// An empty grid of each kind met, for its puzzles to share.
    blanks: Vec<Puzzle>,
    classic: Option<Puzzle>,
    /// Up to this line, a line that could be a whole puzzle is known not to be a row.
    whole_until: usize,
    /// The line right below the last grid.
    after_grid: Option<usize>,
}

pub(super) fn is_prose(text: &str) -> bool {
    matches!(Sort::of(text), Sort::Prose) && !lists::opens(text)
}

/// Whether a line holds a puzzle, a row or a border.
pub(super) fn is_cells(text: &str) -> bool {
    !is_prose(text)
        || cells::fields(text)
            .any(|field| cells::is_long_run(field) || side_of_line(field).is_some())
}

fn side_of(cells: usize) -> Option<usize> {
    Some(cells.isqrt()).filter(|side| side * side == cells)
}

fn side_of_line(field: &str) -> Option<usize> {
    let side = side_of(field.chars().count()).filter(|side| LINE_SIDES.contains(side))?;
    let stray = field.chars().filter(|&c| !cells::can_be_cell(c, side)).count();
    (stray <= side / 2
        && !field.bytes().all(|byte| b"-_*".contains(&byte) && side != 9 && side != 4))
    .then_some(side)
}

impl Plain {
    /// The fast path: 81 digits and dots.
    #[inline]
    pub fn classic(&mut self, line: &[u8; 81]) -> Option<Puzzle> {
        if !line.iter().fold(true, |valid, &byte| valid & (byte.is_ascii_digit() | (byte == b'.')))
        {
            return None;
        }
        if self.classic.is_none() {
            self.classic = self.blank(9, Alphabet::Numbers, false).ok();
        }
        let given = |&byte: &u8| if byte > b'0' { i32::from(byte - b'0') } else { BLANK };
        Some(self.classic.as_ref()?.with_givens(line.iter().map(given).collect()))
    }

    /// A whole puzzle, a character a cell.
    pub fn one_line(&mut self, text: &str) -> Result<Puzzle, String> {
        if let Some(puzzle) = text.as_bytes().try_into().ok().and_then(|line| self.classic(line)) {
            return Ok(puzzle);
        }
        match text.chars().count() {
            PENCIL_MARKS if text.bytes().all(|byte| cells::can_be_cell(byte.into(), 9)) => {
                self.pencil_marks(text)
            }
            length if side_of(length).is_some_and(|side| LINE_SIDES.contains(&side)) => {
                self.build(&cells::characters(text), true)
            }
            length => {
                let nearest = [16, 36, 81, 256, 625, PENCIL_MARKS]
                    .into_iter()
                    .min_by_key(|usual| usual.abs_diff(length))
                    .unwrap_or(81);
                let zeros = if length < nearest
                    && text.starts_with(|c| ('1'..='9').contains(&c))
                    && text.contains('0')
                {
                    "; a spreadsheet may have dropped leading zeros"
                } else {
                    ""
                };
                Err(format!("this has {length} characters, where a puzzle has {nearest}{zeros}"))
            }
        }
    }

    /// A whole puzzle, from the text of each cell.
    pub fn grid(&mut self, cells: &[String]) -> Result<Puzzle, String> {
        self.build(&cells.iter().map(String::as_str).collect::<Vec<&str>>(), false)
    }

    /// Reads from the next line on. A title or a border gives no puzzle.
    pub fn read(
        &mut self,
        lines: &mut Lines,
        format: Option<Format>,
    ) -> Result<Vec<Result<Puzzle, ReadError>>, ReadError> {
        let Some(Line { number, text }) = lines.peek(0).cloned() else { return Ok(Vec::new()) };
        let located = |puzzle: Result<Puzzle, String>| {
            puzzle.map_err(|message| ReadError::new(number, message))
        };
        if let Some(puzzle) = text
            .as_bytes()
            .try_into()
            .ok()
            .filter(|_| format != Some(Format::Grid))
            .and_then(|line| self.classic(line))
        {
            lines.skip(1);
            return Ok(vec![Ok(puzzle)]);
        }
        if lists::opens(&text) {
            let list = lines.document(super::json::closes_brackets())?;
            let rows = lists::rows(&list).map_err(|message| ReadError::new(number, message))?;
            lines.put_back(rows.into_iter().map(|text| Line { number, text }));
            return Ok(Vec::new());
        }
        if format != Some(Format::Line) && labels::skip_heading(lines, &text) {
            return Ok(Vec::new());
        }
        let sort = Sort::of(&text);
        let width = if let Sort::Row(row) = &sort { row.cells.len() } else { 0 };
        let could_be_whole = side_of(width).is_some_and(|side| side >= 4)
            || cells::fields(&text).any(|field| {
                field.len() > 35 || side_of_line(field).is_some() || cells::is_rounded_number(field)
            });
        let is_row = match format {
            Some(Format::Grid) => true,
            Some(_) => false,
            None if matches!(&sort, Sort::Row(row) if row.is_packed && width > *LINE_SIDES.end()) => {
                !could_be_whole && width <= 49
            }
            None => width > 0 && (!could_be_whole || self.starts_grid(lines, width)),
        };
        if !is_row {
            let puzzles = self.whole_line(&text, &sort, format.is_some());
            if !puzzles.is_empty() || format.is_some() {
                lines.skip(1);
                return Ok(puzzles.into_iter().map(located).collect());
            }
        }
        let box_height = self.boxes.map(|boxes| boxes.0);
        let grid = assemble::grid(lines, box_height, self.after_grid == Some(number))?;
        self.after_grid = grid.as_ref().and_then(|_| Some(lines.peek(0)?.number));
        Ok(grid
            .map(|(cells, packed)| {
                located(
                    self.build(&cells.iter().map(String::as_str).collect::<Vec<&str>>(), packed),
                )
            })
            .into_iter()
            .collect())
    }

    /// Sixteen cells may be a 4x4 puzzle or a row of a 16x16. The lines that follow decide.
    fn starts_grid(&mut self, lines: &mut Lines, width: usize) -> bool {
        let Some(side) =
            side_of(width).filter(|&side| side >= 4 && width <= crate::grid::limits::SIDE.most)
        else {
            return false;
        };
        let (mut rows, mut too_high, mut has_high_value, mut is_framed, mut is_packed) =
            (0, 0, false, false, true);
        let (mut last, mut bytes) = (0, 0);
        for at in 0..3 * width {
            let Some(line) =
                lines.peek(at).filter(|line| rows < width && line.number > self.whole_until)
            else {
                break;
            };
            match Sort::of(&line.text) {
                Sort::Row(row) | Sort::Ruling(row)
                    if row.cells.len() == width && bytes < crate::grid::limits::TEXT.most =>
                {
                    let highest = row
                        .cells
                        .iter()
                        .filter_map(|cell| symbols::rough_value(cell, side))
                        .max()
                        .unwrap_or(0);
                    (rows, last, bytes) = (rows + 1, line.number, bytes + line.text.len());
                    too_high += usize::from(highest > side);
                    has_high_value |= highest > side.max(9);
                    is_framed |= line.text.contains(['|', '│']);
                    is_packed &= row.is_packed;
                }
                Sort::Empty | Sort::Border | Sort::Ruling(_) => {}
                _ => break,
            }
        }
        let is_grid = (rows == width
            && (has_high_value || too_high > 1 || is_framed || (!is_packed && side < 9)))
            || (rows > 1 && 2 * too_high > rows);
        if !is_grid {
            self.whole_until = self.whole_until.max(last);
        }
        is_grid
    }

    /// The puzzles on one line. A full grid beside a puzzle is its solution.
    fn whole_line(
        &mut self,
        text: &str,
        sort: &Sort,
        is_forced: bool,
    ) -> Vec<Result<Puzzle, String>> {
        let (mut puzzles, text) = (Vec::new(), cells::without_comment(text));
        let is_ruled = matches!(sort, Sort::Border)
            || (matches!(sort, Sort::Ruling(_)) && !is_forced && text.trim().len() != 81);
        let has_blanks =
            |field: &str| !field.chars().all(|c| c.is_ascii_alphanumeric() && c != '0');
        let holds_puzzle =
            cells::fields(text).any(|field| side_of_line(field) == Some(9) && has_blanks(field));
        for field in cells::fields(text).filter(|_| !is_ruled) {
            let is_full = (holds_puzzle || !puzzles.is_empty()) && !has_blanks(field);
            if cells::is_rounded_number(field) {
                puzzles.extend(puzzles.is_empty().then(|| Err(format!("`{field}` is a puzzle that a spreadsheet rounded to a number; format its column as text"))));
            } else if !is_full && (side_of_line(field).is_some() || cells::is_long_run(field)) {
                puzzles.push(self.one_line(field));
            }
        }
        match sort {
            Sort::Row(row)
                if puzzles.is_empty() && side_of(row.cells.len()).is_some_and(|side| side >= 4) =>
            {
                vec![self.build(&row.cells, row.is_packed)]
            }
            Sort::Row(_) if puzzles.is_empty() && is_forced => vec![self.one_line(text.trim())],
            _ => puzzles,
        }
    }
}
