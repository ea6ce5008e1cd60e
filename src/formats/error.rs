//! Why an input was refused.

use crate::grid::printable;
use std::fmt;
use std::ops::Range;

/// An input that is not a puzzle, or not one that can be solved as its author meant it.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct ReadError {
    line: usize,
    message: String,
    /// The line with a caret under the place, and a hint.
    excerpt: Option<String>,
    /// The place within the line, in characters from 0, and the hint alone.
    pub(crate) columns: Option<Range<usize>>,
    pub(crate) hint: Option<Box<str>>,
}

impl ReadError {
    pub(super) fn new(line: usize, message: impl Into<String>) -> ReadError {
        let message = format!("{:.400}", printable(&message.into()));
        ReadError { line, message, excerpt: None, columns: None, hint: None }
    }

    pub(super) fn of_language(
        fault: &crate::language::Fault,
        source: &str,
        first_line: usize,
    ) -> ReadError {
        let (line, mut excerpt) = fault.locate(source, first_line);
        let hint = fault.hint.as_deref().map(|hint| Box::from(printable(hint)));
        excerpt.extend(hint.iter().map(|hint| format!("\nhelp: {hint}")));
        ReadError {
            excerpt: Some(excerpt),
            columns: Some(fault.columns(source)),
            hint,
            ..ReadError::new(line, &fault.message)
        }
    }

    /// The line of the input, counted from 1.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The cause, on one line.
    pub fn message(&self) -> &str {
        &self.message
    }
}

impl fmt::Display for ReadError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "line {}: {}", self.line, self.message)?;
        self.excerpt.iter().try_for_each(|excerpt| write!(f, "\n{excerpt}"))
    }
}

impl std::error::Error for ReadError {}
