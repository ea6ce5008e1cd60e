//! Why a text was refused.

use std::fmt;

/// A text that is not FlatZinc, or that asks for what arcwise does not have.
#[derive(Debug)]
pub struct Error {
    pub(crate) line: usize,
    pub(crate) message: String,
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {:.400}", self.line, crate::grid::printable(&self.message))
    }
}

impl std::error::Error for Error {}

pub(super) const NO_FLOATS: &str =
    "floats are not supported: arcwise solves over integers and Booleans";
pub(super) const NO_SETS: &str = "set variables are not supported: compile the model with `minizinc --solver arcwise`, which turns them into Booleans";

pub(super) fn out_of_range(what: impl fmt::Display) -> String {
    format!("{what} is outside the supported range, {} to {}", i32::MIN, i32::MAX)
}
