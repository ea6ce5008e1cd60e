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

/// Whether a line starts with a call of one of the language's own rules or functions.
pub(crate) fn starts_with_call(line: &str) -> bool {
    let name = line.trim_start_matches(['(', ' ']).split_inclusive('(').next().unwrap_or_default();
    let mut usages =
        rules::RULES.iter().map(|rule| rule.0).chain(functions::FUNCTIONS.iter().map(|f| f.0));
    name.ends_with('(') && usages.any(|usage| usage.starts_with(name))
}

pub(crate) fn read(source: &str) -> Result<Puzzle, Fault> {
    let statements = parser::parse(source, lexer::lines(source)?)?;
    declare::build(source, &statements)
}
