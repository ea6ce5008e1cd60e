//! A place that holds a value.

use super::error::PuzzleError;
use std::fmt;
use std::str::FromStr;

/// A cell of a grid, or one of a puzzle's variables outside the grid. Cells sort in reading order.
///
/// ```
/// use arcwise::{Cell, cell};
///
/// assert_eq!("R2C3".parse::<Cell>()?, cell(2, 3));
/// assert_eq!(cell(1, 1).to(cell(3, 3)), [cell(1, 1), cell(2, 2), cell(3, 3)]);
/// # Ok::<(), arcwise::PuzzleError>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Cell {
    row: u32,
    column: u32,
}

/// The row of the variables outside the grid.
const OUTSIDE: u32 = u32::MAX - 1;
/// The row of the hidden ones. They sort last, as their variables do.
const HIDDEN: u32 = u32::MAX;

/// The cell in a row and a column, both counted from 1.
pub fn cell(row: usize, column: usize) -> Cell {
    // A number too large to keep is still off every grid.
    let keep = |number: usize| number.min(i32::MAX as usize) as u32;
    Cell { row: keep(row), column: keep(column) }
}

/// The cells in their order, without repeats.
pub(crate) fn each_once(cells: &[Cell]) -> Vec<Cell> {
    let mut seen = rustc_hash::FxHashSet::default();
    cells.iter().copied().filter(|&cell| seen.insert(cell)).collect()
}

impl Cell {
    pub(crate) fn outside(index: usize) -> Cell {
        Cell { row: OUTSIDE, column: index as u32 }
    }

    pub(crate) fn outside_index(self) -> Option<usize> {
        (self.row == OUTSIDE).then_some(self.column as usize)
    }

    pub(crate) fn hidden(index: usize) -> Cell {
        Cell { row: HIDDEN, column: index as u32 }
    }

    pub(crate) fn hidden_index(self) -> Option<usize> {
        (self.row == HIDDEN).then_some(self.column as usize)
    }

    /// Whether it has a row and a column, as a variable beside the grid does not.
    pub(crate) fn has_position(self) -> bool {
        self.row < OUTSIDE
    }

    /// Its row, counted from 1; 0 for a variable outside the grid.
    pub fn row(self) -> usize {
        if self.has_position() { self.row as usize } else { 0 }
    }

    /// Its column, counted from 1; 0 for a variable outside the grid.
    pub fn column(self) -> usize {
        if self.has_position() { self.column as usize } else { 0 }
    }

    /// The cells from this one to `end`, along a row, a column or a diagonal. There are none if no
    /// such line joins them, which a rule then refuses.
    pub fn to(self, end: Cell) -> Vec<Cell> {
        let (down, right) = self.distance_to(end);
        let length = down.abs().max(right.abs());
        let is_straight = down == 0 || right == 0 || down.abs() == right.abs();
        if !is_straight || self.row() == 0 || end.row() == 0 || length > u16::MAX as isize {
            return Vec::new();
        }
        (0..=length)
            .filter_map(|step| self.shifted(step * down.signum(), step * right.signum()))
            .collect()
    }

    pub(crate) fn distance_to(self, other: Cell) -> (isize, isize) {
        (
            other.row() as isize - self.row() as isize,
            other.column() as isize - self.column() as isize,
        )
    }

    pub(crate) fn shifted(self, down: isize, right: isize) -> Option<Cell> {
        let shifted =
            cell(self.row().checked_add_signed(down)?, self.column().checked_add_signed(right)?);
        (self.has_position()).then_some(shifted)
    }

    pub(crate) fn touches(self, other: Cell) -> bool {
        let (down, right) = self.distance_to(other);
        self.has_position() && other.has_position() && down.abs() + right.abs() == 1
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.row {
            OUTSIDE => write!(f, "variable {}", self.column + 1),
            HIDDEN => write!(f, "hidden variable {}", self.column + 1),
            _ => write!(f, "r{}c{}", self.row, self.column),
        }
    }
}

impl FromStr for Cell {
    type Err = PuzzleError;

    fn from_str(name: &str) -> Result<Cell, PuzzleError> {
        let number = |digits: &str| {
            let is_number = !digits.is_empty() && digits.bytes().all(|byte| byte.is_ascii_digit());
            is_number.then(|| digits.parse().unwrap_or(usize::MAX))
        };
        name.strip_prefix(['r', 'R'])
            .and_then(|rest| rest.split_once(['c', 'C']))
            .and_then(|(row, column)| Some(cell(number(row)?, number(column)?)))
            .ok_or_else(|| {
                PuzzleError::Invalid(format!("`{name:.40}` is not a cell's name, such as r1c2"))
            })
    }
}
