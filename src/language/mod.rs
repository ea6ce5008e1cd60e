//! The `.puzzle` language: text to a [`Puzzle`], and back. docs/language.md is its reference.

mod compile;
mod declare;
mod error;
mod evaluate;
mod formula;
mod functions;
mod item;
mod lexer;
mod parser;
mod rules;
mod syntax;
mod term;
mod write;

pub(crate) use error::Fault;

use crate::grid::Puzzle;
use evaluate::look_up;

/// Whether a line starts with a call of one of the language's own rules or functions.
pub(crate) fn starts_with_call(line: &str) -> bool {
    line.trim_start_matches(['(', ' ']).split_once('(').is_some_and(|(name, _)| {
        look_up(rules::RULES, name).is_some() || look_up(functions::FUNCTIONS, name).is_some()
    })
}

pub(crate) fn read(source: &str) -> Result<Puzzle, Fault> {
    let statements = parser::parse(source, lexer::lines(source)?)?;
    declare::build(source, &statements)
}
