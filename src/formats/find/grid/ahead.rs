//! The rows that follow a line, before it is known which of them make a grid.

use super::boxes::dividers;
use super::labels::are_labels;
use crate::formats::find::cells::{self, Row, Sort, is_date_or_number, without_comment};
use crate::formats::find::line;
use crate::formats::unwrap::Lines;
use crate::grid::limits;

/// A line that holds cells, or that may.
pub(super) struct Found {
    /// How many lines come before it.
    pub at: usize,
    pub number: usize,
    pub cells: Vec<String>,
    pub is_packed: bool,
    pub is_ruling: bool,
    /// How many cells stand before each bar, or wider space, within it.
    pub dividers: Vec<usize>,
    /// Whether an empty line stands before it.
    pub follows_gap: bool,
}

impl Found {
    pub fn is_labels(&self) -> bool {
        are_labels(self.cells.iter().map(String::as_str))
    }
}

/// Looks ahead at the rows and rulings, up to `most` rows or the next prose.
pub(super) fn look_ahead(lines: &mut Lines, width: usize, most: usize) -> Vec<Found> {
    const MOST_BETWEEN_ROWS: usize = 8;
    let (mut found, mut rows, mut follows_gap, mut bytes) = (Vec::new(), 0, false, 0);
    let mut borders = 0;
    for at in 0..8 * most {
        let Some(line) = lines.peek(at).filter(|_| rows < most && bytes < limits::TEXT.most) else {
            break;
        };
        // A damaged line must not take the puzzles below it for its rows.
        let is_puzzle =
            rows > 0 && line.text.len() >= 81 && cells::fields(&line.text).any(line::is_classic);
        if is_puzzle || without_comment(&line.text).contains(['[', '{']) {
            break;
        }
        bytes += line.text.len();
        let (Row { cells, is_packed }, is_ruling) = match Sort::of(&line.text) {
            // Stopping here spares a reader at a terminal from typing more.
            Sort::Empty if rows == width => break,
            Sort::Empty => {
                follows_gap = true;
                continue;
            }
            Sort::Row(row)
                if row.cells.len() == width
                    || (rows > 0
                        && row.cells.len() < 2 * width
                        && !is_date_or_number(&line.text)) =>
            {
                (row, false)
            }
            Sort::Ruling(row) if row.cells.len() == width => (row, true),
            Sort::Border | Sort::Ruling(_) if borders < MOST_BETWEEN_ROWS => {
                borders += 1;
                continue;
            }
            _ => break,
        };
        borders = 0;
        rows += usize::from(!is_ruling);
        let dividers = dividers(&line.text, &cells, is_packed);
        let cells = cells.into_iter().map(String::from).collect();
        found.push(Found {
            at,
            number: line.number,
            cells,
            is_packed,
            is_ruling,
            dividers,
            follows_gap: std::mem::take(&mut follows_gap),
        });
    }
    found
}

pub(super) fn paragraphs(found: &[Found]) -> impl Iterator<Item = &[Found]> {
    found.chunk_by(|_, next| !next.follows_gap)
}
