//! The `.puzzle` language: text to a [`Puzzle`], and back. docs/language.md is its reference.

mod compile;
mod declare;
mod error;
mod evaluate;
mod functions;
mod item;
mod lexer;
mod parser;
mod rules;
mod scope;
mod shape;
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

/// The text, with another value for its outermost `let` of this name.
pub(crate) fn with_let(source: &str, name: &str, value: &str) -> Result<String, Fault> {
    let statements = parser::parse(source, lexer::lines(source)?)?;
    let lets = statements.iter().filter_map(|statement| match &statement.action {
        syntax::Action::Let(own, value) => Some((own.text, value.span)),
        _ => None,
    });
    let Some((_, span)) = lets.clone().find(|own| own.0 == name) else {
        let start = statements.first().map_or(error::Span(0, 0), |statement| statement.span);
        let fault = start.fault(format!("this puzzle has no `let {name:.40}` to set"));
        return Err(fault.nearest(name, lets.map(|own| own.0)));
    };
    Ok([&source[..span.0], value, &source[span.1..]].concat())
}
