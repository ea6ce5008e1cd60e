//! Plain sudoku: whether a line is a whole puzzle, a row of a grid, or neither.

use super::cells::{self, Sort};
use super::{grid, line};
use crate::formats::error::ReadError;
use crate::formats::format::Format;
use crate::formats::record::{Body, Sketch};
use crate::formats::symbols::{LINE_SIDES, side_of};
use crate::formats::unwrap::{Line, Lines};
use crate::grid::limits;

#[derive(Default)]
pub struct Plain {
    pub boxes: Option<(usize, usize)>,
    /// Up to this line, a line that could be a whole puzzle is known not to be a row.
    whole_until: usize,
    /// The line right below the last grid.
    after_grid: Option<usize>,
}

impl Plain {
    /// Whether this line is the one right below a grid, where its last border would be.
    pub(super) fn is_below_grid(&self, line: &Line) -> bool {
        self.after_grid == Some(line.number)
    }

    /// Whether the last thing taken was a grid of several lines.
    pub(super) fn took_grid(&self) -> bool {
        self.after_grid.is_some()
    }

    /// Takes what starts at the next line. A title or a border gives no puzzle.
    pub(super) fn take(
        &mut self,
        lines: &mut Lines,
        Line { number, text }: &Line,
        format: Option<Format>,
    ) -> Result<Vec<Result<Body, String>>, ReadError> {
        let follows_grid = self.after_grid.take() == Some(*number);
        if let Some(marks) =
            (format != Some(Format::Line)).then(|| grid::rows_of_marks(lines)).flatten()
        {
            return Ok(vec![Ok(Body::Sudoku(Sketch::line(marks)))]);
        } else if format != Some(Format::Grid) && line::is_classic(text) {
            lines.skip(1);
            return Ok(vec![Ok(line::field(text))]);
        } else if format != Some(Format::Line) && grid::skip_heading(lines, text) {
            return Ok(Vec::new());
        }
        let sort = Sort::of(text);
        if !self.is_row(lines, text, &sort, format) {
            let puzzles = line::puzzles(text, &sort, format.is_some());
            if !puzzles.is_empty() || format.is_some() {
                lines.skip(1);
                return Ok(puzzles);
            }
        }
        let Some(sketch) = grid::grid(lines, self.boxes, follows_grid)? else {
            return Ok(cells_in_title(lines, text, &sort).map(Err).into_iter().collect());
        };
        self.after_grid = lines.peek(0).map(|line| line.number);
        let texts = sketch.texts();
        Ok(vec![Ok(if line::is_layout(&texts) {
            Body::Layout(texts.into_iter().map(String::from).collect())
        } else {
            Body::Sudoku(sketch)
        })])
    }

    fn is_row(
        &mut self,
        lines: &mut Lines,
        text: &str,
        sort: &Sort,
        format: Option<Format>,
    ) -> bool {
        const WIDEST_PACKED_ROW: usize = 49;
        let (Sort::Row(row), None) = (sort, format) else { return format == Some(Format::Grid) };
        let width = row.cells.len();
        let could_be_whole = side_of(width).is_some_and(|side| side >= 4)
            || cells::fields(text).any(|field| {
                field.len() > *LINE_SIDES.end()
                    || line::side_of_field(field).is_some()
                    || line::is_rounded_number(field)
                    || matches!(line::field(field), Body::Parts(_))
            });
        if row.is_packed && width > *LINE_SIDES.end() {
            !could_be_whole && width <= WIDEST_PACKED_ROW
        } else {
            width > 0 && (!could_be_whole || self.starts_grid(lines, width))
        }
    }

    /// Sixteen cells may be a 4x4 puzzle or a row of a 16x16. The lines that follow decide.
    fn starts_grid(&mut self, lines: &mut Lines, width: usize) -> bool {
        let Some(side) = side_of(width).filter(|&side| side >= 4 && width <= limits::SIDE.most)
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
                    if row.cells.len() == width && bytes < limits::TEXT.most =>
                {
                    let highest = row
                        .cells
                        .iter()
                        .filter_map(|cell| rough_value(cell, side))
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
}

/// The last check on a line that has been passed as a title. If it holds a puzzle's cells among its
/// words, or it and the next eight each hold a row's, that is reported.
fn cells_in_title(lines: &mut Lines, text: &str, sort: &Sort) -> Option<String> {
    let cells = if matches!(sort, Sort::Prose) { line::cells_among_words(text) } else { 0 };
    let is_row = |cells: usize| (9..=11).contains(&cells);
    let mut is_next_row =
        |at| lines.peek(at).is_some_and(|next| is_row(line::cells_among_words(&next.text)));
    if is_row(cells) && (0..8).all(&mut is_next_row) {
        lines.skip(8);
    } else if cells < 36 {
        return None;
    }
    Some("this looks like a puzzle, but its cells are mixed with other text".into())
}

/// Enough of a cell's value to tell whether it is too high for a grid of this side.
fn rough_value(text: &str, side: usize) -> Option<usize> {
    let is_list = side <= 9
        && text.len() > 1
        && text.chars().is_sorted_by(|a, b| a < b)
        && !text.starts_with('0');
    match text.chars().next_back()? {
        'x' | 'X' => None,
        // A letter is at least this, in any alphabet.
        letter if letter.is_ascii_alphabetic() => letter
            .to_digit(36)
            .map(|digit| if side > 9 { digit as usize - 9 } else { digit as usize }),
        last if is_list => last.to_digit(10).map(|digit| digit as usize),
        _ => text.rsplit(',').next()?.parse().ok(),
    }
}
