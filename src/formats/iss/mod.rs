//! The strings of the Interactive Sudoku Solver (ISS): `.Name~argument~argument`, one after another.

mod codes;
mod geometry;
mod rules;

use crate::grid::{Form, Puzzle, Rule, limits};
use crate::sudoku::variants;
use geometry::Geometry;
use rules::Translator;

const GROUPS: [&str; 3] = ["Or", "And", "Replicate"];

/// One rule as it is written, with the rules within it.
struct Entry<'t> {
    name: &'t str,
    args: Vec<&'t str>,
    inner: Vec<Entry<'t>>,
}

pub(super) fn is_string(text: &str) -> bool {
    let text = text.trim_start_matches(['"', '\'']);
    // A line of sudoku may start with a dot and a letter too, but keeps to one case.
    let is_named = matches!(text.as_bytes(), [b'.', b'A'..=b'Z', rest @ ..] if rest.iter().take(3).any(|c| c.is_ascii_lowercase() && *c != b'x') || rest.starts_with(b"ex"));
    is_named
        || (text.starts_with('.') && text.split(' ').next().is_some_and(|word| word.contains('~')))
}

/// How many more groups the text opens than it ends.
pub(super) fn groups_opened(text: &str) -> isize {
    let names = text.split('.').filter_map(|entry| entry.split('~').next()).map(str::trim);
    names.map(|name| isize::from(GROUPS.contains(&name)) - isize::from(name == "End")).sum()
}

pub(super) fn read(text: &str) -> Result<Puzzle, String> {
    let text: String = text.split_whitespace().collect();
    let entries = parse(&text)?;
    let (geometry, mut puzzle) = Geometry::read(&entries)?;
    let mut translator = Translator::new(&geometry, puzzle.board().clone());
    let mut rules: Vec<Rule> = Vec::new();
    for entry in entries.iter().filter(|entry| !geometry::DECLARATIONS.contains(&entry.name)) {
        rules.extend(translator.translate(entry)?);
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

fn parse(text: &str) -> Result<Vec<Entry<'_>>, String> {
    let text = text.strip_prefix('.').ok_or("an ISS string starts with `.`")?;
    limits::TOKENS.check(text.matches(['.', '~']).count())?;
    let mut open = vec![Entry { name: "", args: Vec::new(), inner: Vec::new() }];
    for piece in text.split('.').filter(|piece| !piece.is_empty()) {
        let mut words = piece.split('~');
        let name = words.next().filter(|name| !name.is_empty()).unwrap_or("Given");
        let mut entry = Entry { name, args: words.collect(), inner: Vec::new() };
        if GROUPS.contains(&name) {
            limits::NESTING.check(2 * open.len())?;
            open.push(entry);
            continue;
        } else if name == "End" {
            entry =
                open.pop().filter(|_| !open.is_empty()).ok_or("an `.End` has no group to end")?;
        }
        open.last_mut().into_iter().zip([entry]).for_each(|(group, entry)| group.inner.push(entry));
    }
    match open.pop() {
        Some(root) if open.is_empty() => Ok(root.inner),
        group => Err(format!("`.{}` has no `.End`", group.map_or("", |group| group.name))),
    }
}
