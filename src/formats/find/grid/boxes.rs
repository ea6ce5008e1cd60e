//! The shape of a grid's boxes, from its borders.

use crate::formats::find::cells::{BARS, characters, without_comment};
use crate::sudoku::default_boxes;
use std::collections::BTreeSet;

/// How many cells stand before each divider within a row. Where every cell has a bar or a space
/// beside it, only the heavier or the wider ones divide.
pub(super) fn dividers(text: &str, cells: &[&str], is_packed: bool) -> Vec<usize> {
    let text = without_comment(text).trim();
    let count = |piece: &str| {
        let words = piece.split(|c: char| c.is_whitespace() || BARS.contains(&c));
        if is_packed { characters(piece).len() } else { words.filter(|w| !w.is_empty()).count() }
    };
    let at = |pieces: Vec<&str>, count: &dyn Fn(&str) -> usize| {
        let mut ends: Vec<usize> = Vec::new();
        pieces.into_iter().for_each(|piece| ends.push(ends.last().unwrap_or(&0) + count(piece)));
        let is_whole = ends.last() == Some(&cells.len());
        ends.retain(|&end| is_whole && end > 0 && end < cells.len());
        ends.dedup();
        ends
    };
    if !text.contains(BARS) {
        let is_even = is_packed || cells.iter().all(|cell| cell.len() == 1);
        let gap = if is_packed { " " } else { "  " };
        let ends = if is_even { at(text.split(gap).collect(), &count) } else { Vec::new() };
        // In a large grid, numbers of one digit are padded to line up.
        return if ends.len() + 1 < cells.len() && (is_packed || cells.len() <= 10) {
            ends
        } else {
            Vec::new()
        };
    }
    let inner = text.trim_matches(BARS);
    if inner.split(BARS).filter(|piece| !piece.is_empty()).count() < cells.len() {
        return at(inner.split(BARS).collect(), &count);
    }
    let heavy = inner.replace("||", "┃");
    at(heavy.split(['┃', '║']).collect(), &|piece| piece.split(BARS).count())
}

/// The size of the equal groups that the dividers cut a side into, if there are several.
fn group_size(dividers: &[usize], side: usize) -> Option<usize> {
    let size = *dividers.first().filter(|&&size| size > 1 && side.is_multiple_of(size))?;
    dividers.iter().copied().eq((size..side).step_by(size)).then_some(size)
}

/// The boxes that are drawn, given each row's dividers and the rows that have one above them.
pub(super) fn drawn(
    rows: &[Vec<usize>],
    bands: &[usize],
) -> Result<Option<(usize, usize)>, String> {
    let side = rows.len();
    let patterns: BTreeSet<&Vec<usize>> = rows.iter().filter(|row| !row.is_empty()).collect();
    if patterns.len() > 2.max(side / 3) {
        return Err("this grid's borders do not make boxes. For a jigsaw, write `regions` in a \
                    .puzzle file; for plain sudoku, give --boxes"
            .into());
    }
    let is_usual = |row: &&Vec<usize>| 2 * rows.iter().filter(|other| other == row).count() > side;
    let width = patterns.into_iter().find(is_usual).and_then(|row| group_size(row, side));
    let (low, wide) = default_boxes(side);
    match (group_size(bands, side), width) {
        (Some(height), Some(width)) if height * width == side => Ok(Some((height, width))),
        _ if low == wide => Ok(None),
        (Some(height), Some(width)) => Err(format!(
            "this grid is drawn in blocks of {height}x{width}, which cannot be its boxes; give --boxes"
        )),
        // One direction alone may be a page's layout, so it only tells tall from wide.
        (Some(height), None) if height == wide => Ok(Some((wide, low))),
        (None, Some(width)) if width == low => Ok(Some((wide, low))),
        _ => Ok(None),
    }
}
