//! Grids that hold something other than values and blanks. Their rows could pass for titles, and
//! the puzzle would then be skipped without a word, or refused for the wrong reason.

use crate::formats::find::cells;
use crate::formats::unwrap::Lines;

const SIDES: std::ops::RangeInclusive<usize> = 4..=49;

/// Takes the cells of such a grid, if one starts at the next line.
pub(super) fn grid(lines: &mut Lines) -> Option<Vec<String>> {
    let side =
        Some(cells::split(&lines.peek(0)?.text).cells.len()).filter(|n| SIDES.contains(n))?;
    let (mut square, mut strays, mut at) = (Vec::new(), Vec::new(), 0);
    // It has a word or two in error, or a symbol of its own for a blank, such as `?`.
    let is_few = |strays: &[String]| strays.len() <= 2;
    for _ in 0..side {
        let row = next_row(lines, &mut at, side)?;
        strays.extend(row.iter().filter(|cell| cells::is_stray(cell, side)).cloned());
        if !is_few(&strays) && strays.iter().any(|stray| *stray != strays[0]) {
            return None;
        }
        square.extend(row);
    }
    let (length, has_digits) = (at, square.iter().any(|cell| cell.parse::<u8>().is_ok()));
    let is_below = square[side..].iter().any(|cell| cells::is_stray(cell, side));
    // With one more row, the first line is a title after all.
    let is_grid =
        has_digits && !strays.is_empty() && (is_below || next_row(lines, &mut at, side).is_none());
    lines.skip(if is_grid { length } else { 0 });
    is_grid.then_some(square)
}

/// The first line from `at` on that is no border, if it has `side` cells.
fn next_row(lines: &mut Lines, at: &mut usize, side: usize) -> Option<Vec<String>> {
    const MOST_BORDERS: usize = 3;
    for _ in 0..=MOST_BORDERS {
        let text = &lines.peek(*at)?.text;
        let row = cells::split(text).cells;
        *at += 1;
        if row.len() == side && !matches!(cells::Sort::of(text), cells::Sort::Border) {
            return Some(row.into_iter().map(String::from).collect());
        } else if text.contains(char::is_alphanumeric) {
            return None;
        }
    }
    None
}
