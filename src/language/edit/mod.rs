//! Changes a `.puzzle` text as its author would. Comments, and the layout of the rest, stay.

mod clues;
mod table;

pub(crate) use table::Entries;

use super::error::{Fault, Span};
use super::syntax::{Action, Statement};
use super::{lexer, parser};
use crate::grid::{Form, Puzzle};
use std::ops::Range;

/// A text that is being changed. Each change takes the puzzle that the text was at first.
#[derive(Clone)]
pub(crate) struct Manuscript<'p> {
    pub text: String,
    puzzle: &'p Puzzle,
}

/// A part of the text, and what takes its place.
type Splice = (Range<usize>, String);

impl<'p> Manuscript<'p> {
    pub fn new(text: &str, puzzle: &'p Puzzle) -> Manuscript<'p> {
        let line_end = if text.ends_with('\n') { "" } else { "\n" };
        Manuscript { text: format!("{text}{line_end}"), puzzle }
    }

    fn statements(&self) -> Result<Vec<Statement<'_>>, Fault> {
        parser::parse(&self.text, lexer::lines(&self.text, 0..self.text.len())?)
    }

    /// Makes changes that do not overlap.
    fn splice(&mut self, mut splices: Vec<Splice>) {
        splices.sort_by_key(|(range, _)| range.start);
        for (range, new) in splices.into_iter().rev() {
            self.text.replace_range(range, &new);
        }
    }

    /// The whole lines that hold a span, with the last one's end.
    fn lines_of(&self, Span(start, end): Span) -> Range<usize> {
        let first = self.text[..start].rfind('\n').map_or(0, |at| at + 1);
        first..self.text[end..].find('\n').map_or(self.text.len(), |at| end + at + 1)
    }

    fn indent_of(&self, span: Span) -> &str {
        &self.text[self.lines_of(span).start..span.0]
    }

    /// Puts lines at a place, indented as the outermost statements are.
    fn insert(&mut self, at: usize, lines: &str) -> Result<(), Fault> {
        let indent = self.statements()?.first().map_or("", |first| self.indent_of(first.span));
        let lines = String::from_iter(lines.lines().map(|line| format!("{indent}{line}\n")));
        self.text.insert_str(at, &lines);
        Ok(())
    }

    /// Puts a table below the grid's other declarations.
    fn insert_table(&mut self, table: &str) -> Result<(), Fault> {
        use Action::{Clues, Genre, Givens, Grid, Latin, Regions, Sudoku, Values};
        let declares = |own: &&Statement| {
            matches!(
                own.action,
                Sudoku(..)
                    | Latin(_)
                    | Grid(..)
                    | Values(_)
                    | Givens(_)
                    | Regions(_)
                    | Genre(_)
                    | Clues(_)
            )
        };
        let last = self.statements()?.iter().rfind(declares).map(|own| own.span);
        self.insert(last.map_or(0, |span| self.lines_of(span).end), table)
    }

    /// Adds a statement at the end.
    pub fn append(&mut self, statement: &str) -> Result<(), Fault> {
        let last = self.text.trim_end().len();
        self.insert(self.lines_of(Span(last, last)).end, statement)
    }

    /// The lines of each of the puzzle's rules.
    pub fn rule_lines(&self) -> Result<Vec<Option<Range<usize>>>, Fault> {
        let statements = self.statements()?;
        let mut rest = &statements[..];
        let lines = self.puzzle.layout.rules.iter().map(|rule| {
            let Form::Statement(text, _) = &rule.form else { return None };
            let at = rest.iter().position(|own| self.text[own.span.range()] == *text)?;
            let span = rest[at].span;
            rest = &rest[at + 1..];
            Some(self.lines_of(span))
        });
        Ok(lines.collect())
    }

    /// Takes out the puzzle's rules at these positions.
    pub fn remove_rules(&mut self, positions: &[usize]) -> Result<(), Fault> {
        let lines = self.rule_lines()?;
        let cuts = positions.iter().filter_map(|&at| Some((lines[at].clone()?, String::new())));
        self.splice(cuts.collect());
        Ok(())
    }
}
