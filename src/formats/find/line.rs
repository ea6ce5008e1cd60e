//! Puzzles on one line, among other fields; and lines that are too like one to be passed over.

use super::cells::{Sort, fields, without_comment};
use crate::formats::record::{Body, Sketch};
use crate::formats::symbols::{LINE_SIDES, can_be_cell, is_blank_symbol, side_of, side_of_marks};
use std::collections::BTreeMap;

pub(super) fn is_classic(text: &str) -> bool {
    text.len() == 81 && text.bytes().all(|byte| byte.is_ascii_digit() || byte == b'.')
}

/// The side of the grid that a field is, give or take a few stray characters.
pub(super) fn side_of_field(field: &str) -> Option<usize> {
    let side = side_of(field.chars().count()).filter(|side| LINE_SIDES.contains(side))?;
    let stray = field.chars().filter(|&c| !can_be_cell(c, side)).count();
    (stray <= side / 2 && !is_ruled(field)).then_some(side)
}

/// Dashes and the like, with no cell among them.
fn is_ruled(field: &str) -> bool {
    field.chars().all(|c| !c.is_alphanumeric() && c != '.')
}

/// Too much like a puzzle to be passed over as a title.
fn is_long_run(field: &str) -> bool {
    let length = field.chars().count();
    let plain = || field.chars().filter(|&c| can_be_cell(c, 9)).count();
    length >= 14
        && !is_ruled(field)
        && (plain() == length
            || (length >= 50 && 4 * plain() >= 3 * length)
            || (length >= 200 && field.chars().all(|c| can_be_cell(c, 35)))
            || has_own_blank(field))
}

/// Whether it is digits, scattered among many of some one other character.
fn has_own_blank(text: &str) -> bool {
    let mut others = BTreeMap::<char, usize>::new();
    text.chars().filter(|c| !c.is_ascii_digit()).for_each(|c| *others.entry(c).or_default() += 1);
    let (length, strays) = (text.chars().count(), others.values().sum::<usize>());
    let blanks = others.into_values().max().unwrap_or(0);
    let runs = text.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty()).count();
    runs >= 3 && 3 * blanks >= length && 10 * (strays - blanks) <= length
}

pub(super) fn could_be_puzzle(field: &str) -> bool {
    side_of_field(field).is_some() || is_long_run(field)
}

/// Such as `4.3E+80`, or what is left of it after a split at a decimal comma.
pub(super) fn is_rounded_number(field: &str) -> bool {
    let is_number =
        |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_digit() || c == '.');
    // A smaller number has all its digits, and is a count or a rating.
    let is_long = |power: u32| power >= 10;
    field.len() < 30
        && field
            .split_once("E+")
            .or(field.split_once("e+"))
            .is_some_and(|(digits, power)| is_number(digits) && power.parse().is_ok_and(is_long))
}

/// Whether the cells are labels of a jigsaw's regions: as many labels as the side, each as often,
/// and most cells beside one of their own. In a solution no cell is.
pub(super) fn is_layout(cells: &[&str]) -> bool {
    let Some(side) = side_of(cells.len()).filter(|side| LINE_SIDES.contains(side)) else {
        return false;
    };
    let joins = |&at: &usize| {
        (at % side > 0 && cells[at - 1] == cells[at])
            || (at >= side && cells[at - side] == cells[at])
    };
    if 2 * (0..cells.len()).filter(joins).count() <= cells.len() {
        return false;
    }
    let mut sizes = BTreeMap::<&str, usize>::new();
    cells.iter().for_each(|&label| *sizes.entry(label).or_default() += 1);
    sizes.iter().all(|(label, &size)| size == side && !label.chars().all(is_blank_symbol))
}

fn as_layout(field: &str) -> Option<Body> {
    // A quick look spares the columns of solutions in a large file.
    let pairs = field.as_bytes().windows(2).filter(|pair| pair[0] == pair[1]).count();
    if !field.is_ascii() || field.contains('.') || pairs < 3 {
        return None;
    }
    let cells: Vec<&str> = field.matches(|_| true).collect();
    is_layout(&cells).then(|| Body::Layout(cells.into_iter().map(String::from).collect()))
}

/// A field that is known to stand for a puzzle: givens, a jigsaw's layout, or the one then the other.
pub(super) fn field(text: &str) -> Body {
    let halves = text.split_at_checked(text.len() / 2).filter(|_| side_of(text.len()).is_none());
    match halves.and_then(|(givens, rest)| Some((givens, as_layout(rest)?))) {
        Some((givens, layout)) => Body::Parts(vec![Body::Sudoku(Sketch::line(givens)), layout]),
        None => as_layout(text).unwrap_or_else(|| Body::Sudoku(Sketch::line(text))),
    }
}

/// The puzzles on one line. A full grid beside a puzzle is its solution, or its layout.
pub(super) fn puzzles(text: &str, sort: &Sort, is_forced: bool) -> Vec<Result<Body, String>> {
    let text = without_comment(text);
    if is_forced && text.trim().len() == 81 && is_ruled(text.trim()) {
        return vec![Ok(Body::Sudoku(Sketch::line(text.trim())))];
    }
    let found = if matches!(sort, Sort::Border) { Vec::new() } else { in_fields(text) };
    match sort {
        Sort::Row(row) if found.is_empty() && side_of(row.cells.len()).is_some_and(|n| n >= 4) => {
            let cells = row.cells.iter().map(|&cell| cell.into()).collect();
            vec![Ok(Body::Sudoku(Sketch::table(cells, row.is_packed)))]
        }
        Sort::Row(_) if found.is_empty() && is_forced => vec![Ok(field(text.trim()))],
        _ => found,
    }
}

fn in_fields(text: &str) -> Vec<Result<Body, String>> {
    let has_blanks = |field: &str| !field.chars().all(|c| c.is_ascii_alphanumeric() && c != '0');
    let holds_puzzle =
        fields(text).any(|field| side_of_field(field) == Some(9) && has_blanks(field));
    let (mut found, mut layouts, mut has_misfit) = (Vec::new(), Vec::new(), false);
    for text in fields(text).filter(|field| field.len() > 4) {
        if is_rounded_number(text) {
            let message = format!(
                "`{text}` is a puzzle that a spreadsheet rounded to a number; format its column as text"
            );
            found.extend(found.is_empty().then_some(Err(message)));
            continue;
        }
        let is_full = (holds_puzzle || !found.is_empty()) && !has_blanks(text);
        match field(text) {
            layout @ Body::Layout(_) => layouts.push(layout),
            parts @ Body::Parts(_) => found.push(Ok(parts)),
            _ if is_full || !(could_be_puzzle(text) || side_of_marks(text).is_some()) => {}
            // A puzzle that a stray space has cut in two is one error.
            _ if side_of(text.chars().count()).is_none()
                && std::mem::replace(&mut has_misfit, true) => {}
            sudoku => found.push(Ok(sudoku)),
        }
    }
    match (&mut found[..], layouts.len()) {
        (_, 0) => found,
        ([], _) => layouts.into_iter().map(Ok).collect(),
        ([Ok(Body::Sudoku(_))], 1) => {
            vec![Ok(Body::Parts(found.into_iter().flatten().chain(layouts).collect()))]
        }
        _ => vec![Err("this line has a jigsaw's layout, but not one puzzle to go with it".into())],
    }
}

/// The cells in a line that has words among them, so that it could pass for a title.
pub(super) fn cells_among_words(text: &str) -> usize {
    let is_cells = |word: &&str| !word.contains(char::is_alphabetic) || word.chars().count() == 1;
    let symbols: String = fields(without_comment(text)).filter(is_cells).collect();
    let zeros_as_blanks = symbols.replace('0', ".");
    let givens = symbols.matches(|c| ('1'..='9').contains(&c)).count();
    let length = symbols.chars().count();
    let is_row = length < 16
        && givens + 2 <= length
        && symbols.chars().all(|c| c.is_ascii_digit() || c == '.');
    if is_row || has_own_blank(&zeros_as_blanks) { length } else { 0 }
}
