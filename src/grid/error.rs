//! Why a puzzle cannot be built.

use super::cell::Cell;
use crate::csp::Value;
use std::fmt;

/// A puzzle was described wrongly. A puzzle with no solution is not an error.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PuzzleError {
    /// A cell is outside the grid, or in a hole.
    #[non_exhaustive]
    OffGrid {
        /// The cell.
        cell: Cell,
        /// The clue that named it.
        clue: String,
    },
    /// A given is not one of the puzzle's values.
    #[non_exhaustive]
    BadValue {
        /// The cell.
        cell: Cell,
        /// The value.
        value: Value,
    },
    /// A shape or a rule makes no sense here.
    Invalid(String),
    /// Something is larger than a stated limit.
    #[non_exhaustive]
    Limit {
        /// Which limit.
        name: &'static str,
        /// Its size.
        most: usize,
    },
}

impl fmt::Display for PuzzleError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            PuzzleError::OffGrid { cell, clue } => {
                write!(f, "{clue} names {cell}, which is not on the grid")
            }
            PuzzleError::BadValue { cell, value } => {
                write!(f, "{cell} is given {value}, which is not one of this grid's values")
            }
            PuzzleError::Invalid(message) => f.write_str(message),
            PuzzleError::Limit { name, most } => {
                write!(f, "over the limit on {name}, which is {most}")
            }
        }
    }
}

impl std::error::Error for PuzzleError {}

impl From<PuzzleError> for String {
    fn from(error: PuzzleError) -> String {
        error.to_string()
    }
}
