//! Pencil marks with a row of the grid on each line. Each line has as many characters as a whole
//! puzzle, and would be taken for one.

use crate::formats::find::cells::{Sort, characters, without_comment};
use crate::formats::symbols::{are_marks, side_of};
use crate::formats::unwrap::Lines;

/// Takes the marks of the whole grid, if such rows come next.
pub fn rows_of_marks(lines: &mut Lines) -> Option<String> {
    const LONGEST_ROW: usize = 300;
    let compact = |text: &str| {
        (text.len() <= LONGEST_ROW).then(|| characters(without_comment(text)).concat())
    };
    let first = &lines.peek(0)?.text;
    // Most lines fail at their first two characters.
    let mut start = first.bytes().filter(|byte| !b" |".contains(byte));
    if (b'1'..=b'2').any(|own| start.next().is_some_and(|c| (b'1'..=b'9').contains(&c) && c != own))
    {
        return None;
    }
    let side = side_of(compact(first)?.len()).filter(|side| (4..=9).contains(side))?;
    let (mut rows, mut at): (Vec<String>, usize) = (Vec::new(), 0);
    while rows.len() < side {
        let text = &lines.peek_if_ready(at).filter(|_| at < 3 * side)?.text;
        match compact(text)? {
            row if row.len() == side * side && are_marks(&row, side) => rows.push(row),
            _ if at > 0
                && matches!(Sort::of(text), Sort::Empty | Sort::Border | Sort::Ruling(_)) => {}
            _ => return None,
        }
        at += 1;
    }
    // With one digit a cell, each line is a sound puzzle too.
    let has_choice = |row: &String| row.matches(|c| ('1'..='9').contains(&c)).count() > side;
    rows.iter().any(has_choice).then(|| {
        lines.skip(at);
        rows.concat()
    })
}
