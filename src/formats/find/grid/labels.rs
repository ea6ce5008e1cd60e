//! What stands around a grid and looks like part of it: labels, and a Markdown table's heading.

use crate::formats::find::cells::{self, Sort};
use crate::formats::unwrap::Lines;
use crate::grid::limits;

/// A label's word, and its place in the count: `("r", 3)` for `r3`, and `("A", 3)` for `C`.
fn position(label: &str) -> Option<(&str, usize)> {
    let label = label.trim_end_matches(':');
    if let [letter] = label.as_bytes()
        && letter.is_ascii_alphabetic()
    {
        return Some(("A", usize::from(letter.to_ascii_uppercase() - b'A') + 1));
    }
    let word = label.trim_end_matches(|c: char| c.is_ascii_digit());
    let is_word = word.chars().all(|c| c.is_alphabetic() || c == ' ' || c == '_');
    Some((word, label[word.len()..].parse().ok().filter(|_| is_word)?))
}

/// Whether they count from the start, as `1 2 3 4`, `0 1 2 3`, `A B C D` and `r1 r2 r3 r4` do.
pub(super) fn are_labels<'t>(labels: impl IntoIterator<Item = &'t str>) -> bool {
    let mut positions = labels.into_iter().map(position);
    let Some(Some((word, first @ (0 | 1)))) = positions.next() else { return false };
    let count = positions.try_fold(1, |count, position| {
        (position == Some((word, first + count))).then_some(count + 1)
    });
    count.is_some_and(|count| count >= 4)
}

pub fn is_column_labels(text: &str) -> bool {
    are_labels(cells::fields(text))
}

/// Takes the next line away if it heads a grid, and says whether the lines changed.
pub fn skip_heading(lines: &mut Lines, text: &str) -> bool {
    skip_markdown_rule(lines, text) || skip_column_labels(lines, text)
}

/// Labels such as `c1` are never cells. Plain ones are known by the row labels below them.
fn skip_column_labels(lines: &mut Lines, text: &str) -> bool {
    if !is_column_labels(text) {
        return false;
    }
    let side = cells::fields(text).count();
    let is_named =
        cells::fields(text).all(|label| label.len() > 1 && label.parse::<u32>().is_err());
    let is_heading = is_named || (side <= limits::SIDE.most && has_row_labels(lines, side));
    lines.skip(usize::from(is_heading));
    is_heading
}

fn has_row_labels(lines: &mut Lines, side: usize) -> bool {
    let mut labels: Vec<String> = Vec::new();
    for at in 1..3 * side {
        match lines.peek(at).map(|line| Sort::of(&line.text)) {
            Some(Sort::Row(row)) if row.cells.len() == side + 1 => labels.push(row.cells[0].into()),
            Some(Sort::Border | Sort::Ruling(_) | Sort::Empty) => {}
            _ => return false,
        }
        if labels.len() == side {
            break;
        }
    }
    labels.len() == side && are_labels(labels.iter().map(String::as_str))
}

fn columns(text: &str) -> Vec<&str> {
    let text = text.trim();
    let text = text.strip_prefix('|').unwrap_or(text);
    text.strip_suffix('|').unwrap_or(text).split('|').map(str::trim).collect()
}

/// A Markdown table has a rule under its first line. That line is a row if the grid needs one more,
/// and a heading if it does not.
fn skip_markdown_rule(lines: &mut Lines, text: &str) -> bool {
    const WIDEST_CELL: usize = 32;
    let heading = columns(text);
    let side = heading.len();
    if !(4..=limits::SIDE.most).contains(&side) || heading.iter().any(|c| c.len() > WIDEST_CELL) {
        return false;
    }
    let mut is_line = |at: usize, holds: fn(&str) -> bool| {
        lines.peek(at).is_some_and(|line| {
            let cells = columns(&line.text);
            cells.len() == side && cells.into_iter().all(holds)
        })
    };
    let is_dashes = |cell: &str| cell.contains('-') && cell.bytes().all(|c| b"-:".contains(&c));
    // In a grid with a rule under every row, the fourth line is one too.
    if !is_line(1, is_dashes) || (is_line(3, is_dashes) && is_line(5, is_dashes)) {
        return false;
    }
    let rows =
        (2..side + 3).take_while(|&at| is_line(at, |cell| cell.len() <= WIDEST_CELL)).count();
    if rows == side && (heading.iter().all(|cell| cell.is_empty()) || are_labels(heading)) {
        lines.skip(2);
    } else if rows + 1 == side {
        lines.remove(1);
    } else {
        return false;
    }
    true
}
