//! The strings of the Interactive Sudoku Solver (ISS): `.Name~argument~argument`, one after another.

mod chaos;
mod codes;
mod doppelganger;
mod entry;
mod geometry;
mod rules;

use crate::grid::{Form, Puzzle, Rule};
use crate::sudoku::variants;
use geometry::Geometry;
use rules::Translator;

pub(super) fn read(text: &str) -> Result<Puzzle, String> {
    let text: String = text.split_whitespace().collect();
    let entries = entry::parse(&text)?;
    let (geometry, mut puzzle) = Geometry::read(&entries)?;
    let mut translator = Translator::new(&geometry, puzzle.board().clone());
    let mut rules: Vec<Rule> = Vec::new();
    for entry in entries.iter().filter(|entry| !geometry::DECLARATIONS.contains(&entry.name)) {
        rules.extend(translator.translate(entry)?);
    }
    if rules.iter().any(|rule| chaos::may_read_numbers(rule, &geometry)) {
        let warning = "a rule may depend on the regions' numbers, which here follow the reading order, and in ISS need not";
        puzzle.edit().warnings.push(warning.into());
    }
    for rule in rules {
        match as_given(&rule) {
            Some((cell, value))
                if cell.outside_index().is_none()
                    && puzzle.given(cell).is_none_or(|given| given == value) =>
            {
                puzzle.give(cell, value)?
            }
            _ => puzzle.add(rule)?,
        };
    }
    for region in geometry.extra_regions.iter().cloned() {
        puzzle.add(variants::distinct(region))?;
    }
    let has = |name: &str| entries.iter().any(|entry| entry.name == name);
    match translator.optional_marks.iter().find(|&&negative| has(negative)) {
        Some(negative) => {
            Err(format!("{negative} has no clear meaning with one of its marks inside an Or"))
        }
        None => Ok(puzzle),
    }
}

/// A pencil mark of one value is a given.
fn as_given(rule: &Rule) -> Option<(crate::grid::Cell, crate::csp::Value)> {
    use crate::grid::Arg::{Cells, List, Number};
    let Form::Call("one_of", args) = &rule.form else { return None };
    let [List(values), Cells(cells)] = &args[..] else { return None };
    if let ([Number(value)], [cell]) = (&values[..], &cells[..]) {
        Some((*cell, *value as _))
    } else {
        None
    }
}
