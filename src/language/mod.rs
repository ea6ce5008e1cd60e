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

pub(crate) fn read(source: &str) -> Result<Puzzle, Fault> {
    let statements = parser::parse(source, lexer::lines(source)?)?;
    declare::build(source, &statements)
}
