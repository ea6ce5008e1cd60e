//! The `.puzzle` language: text to a [`Puzzle`], and back. docs/language.md is its reference.

mod arguments;
mod calls;
mod clues;
mod compile;
mod declare;
mod edit;
mod error;
mod evaluate;
mod functions;
mod ground;
mod item;
mod lexer;
mod load;
mod parser;
mod scope;
mod shape;
mod sheet;
mod syntax;
mod term;
mod write;

pub(crate) use clues::ClueChange;
pub(crate) use edit::{Entries, Manuscript};
pub(crate) use error::Fault;
pub(crate) use write::region_label;

use crate::grid::{Puzzle, Script, ScriptFile};
use std::path::Path;

/// Whether a line starts with a call of one of the language's own rules or functions.
pub(crate) fn starts_with_call(line: &str) -> bool {
    line.trim_start_matches(['(', ' '])
        .split_once('(')
        .is_some_and(|(name, _)| functions::Callee::named(name).is_some())
}

/// `folder` is where a rules file that the text names is looked for.
pub(crate) fn read(text: &str, folder: Option<&Path>) -> Result<Puzzle, Fault> {
    let own = ScriptFile {
        name: String::new(),
        range: 0..text.len(),
        named_at: 0..0,
        is_built_in: false,
    };
    let mut script = Script { text: text.into(), files: vec![own], ..Script::default() };
    load::gather(&mut script, folder).map_err(|fault| load::relocate(fault, &script))?;
    reread(&script, &|_| None)
}

/// The puzzle of a script, with some of its printed clues changed. Each is known by its position.
pub(crate) fn reread(
    script: &Script,
    change: &dyn Fn(usize) -> Option<ClueChange>,
) -> Result<Puzzle, Fault> {
    let built = load::parse(script).and_then(|files| declare::build(script, &files, change));
    built.map_err(|fault| load::relocate(fault, script))
}

/// The text, with another value for its outermost `let` of this name.
pub(crate) fn with_let(source: &str, name: &str, value: &str) -> Result<String, Fault> {
    let statements = parser::parse(source, lexer::lines(source, 0..source.len())?)?;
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
