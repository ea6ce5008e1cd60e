//! Lines such as `---------` and `,,,,,,,,`, which may be borders, padding or rows of blanks.

use super::ahead::{Found, paragraphs};
use crate::formats::find::cells::Sort;
use crate::formats::unwrap::Lines;
use std::ops::Range;

pub(super) fn is_blank_grid(rows: &[Found], width: usize) -> bool {
    rows.len() == width && width >= 4 && rows.iter().all(|row| row.is_ruling)
}

/// How many lines come before any that could start a grid. Passing them all at once saves looking
/// ahead from each.
pub(super) fn leading_borders(found: &[Found], width: usize) -> usize {
    let start = match found {
        [first, ..] if found.iter().any(|line| !line.is_ruling) => Some(first),
        _ => paragraphs(found).find(|rows| is_blank_grid(rows, width)).map(|rows| &rows[0]),
    };
    start.map_or(found.last().map_or(0, |last| last.at) + 1, |start| start.at)
}

/// Passes a run of at least `least` empty rows, as a spreadsheet may save by the thousand.
pub(super) fn skip_padding(lines: &mut Lines, width: usize, least: usize) -> bool {
    let is_empty_row = |lines: &mut Lines, at: usize| {
        lines.peek(at).is_some_and(
            |line| matches!(Sort::of(&line.text), Sort::Ruling(row) if row.cells.len() == width),
        )
    };
    if !(0..least).all(|at| is_empty_row(lines, at)) {
        return false;
    }
    while is_empty_row(lines, least) {
        lines.skip(1);
    }
    // The last ones may be the first rows of a grid.
    let opens_grid = lines.peek(least).is_some_and(
        |line| matches!(Sort::of(&line.text), Sort::Row(row) if row.cells.len() == width),
    );
    lines.skip(if opens_grid { least + 1 - width } else { least });
    true
}

/// Which of a run of rows make its first grid. A spreadsheet's empty row may be one of them, or may
/// only keep grids apart. Where that is unclear, all are taken, and refused as not square.
pub(super) fn own_rows(
    run: &[Found],
    width: usize,
    is_dated: bool,
    follows_grid: bool,
) -> Range<usize> {
    if run.len() <= width {
        return 0..run.len();
    }
    let is_filled = |at: usize| run.get(at).is_some_and(|row| !row.is_ruling);
    let empty = run.iter().take_while(|row| row.is_ruling).count();
    // A grid that takes an empty row from above might as well take one from below, unless a single
    // one stands on each side, to keep grids apart.
    let is_clear = |start: usize| {
        start == empty || start + width == run.len() || (start == 1 && is_filled(width + 2))
    };
    let closes_grid = |&start: &usize| {
        is_filled(start + width - 1) && !is_filled(start + width) && is_clear(start)
    };
    let touches_next = run.len() >= 2 * width
        && 2 * (width..2 * width).filter(|&at| is_filled(at)).count() > width
        && (empty == 0 || (empty..=empty + width).all(is_filled));
    let has_date = is_dated && !run[0].cells[0].is_empty() && is_filled(width);
    let start = if (has_date || run[0].is_labels()) && !is_filled(width + 1) {
        // With an empty row last, `1,2,3,4` could be the first.
        (is_filled(width) || run[0].cells[0] == "0").then_some(1)
    } else if empty == 0 {
        (!is_filled(width) || touches_next).then_some(0)
    } else {
        let is_own = touches_next && (follows_grid || run.len() == 2 * width);
        (1..=empty).find(closes_grid).or(is_own.then_some(0))
    };
    start.map_or(0..run.len(), |start| start..start + width)
}

/// A ruling is a row of blanks only if the grid writes its blanks that way, and needs the row.
pub(super) fn drop_borders(found: &mut Vec<Found>, width: usize, box_heights: &[usize]) {
    if found.iter().all(|line| line.is_ruling) {
        return;
    }
    let rows = || found.iter().filter(|line| !line.is_ruling).take(width);
    let used: rustc_hash::FxHashSet<String> =
        rows().flat_map(|row| &row.cells).filter(|cell| cell.len() <= 3).cloned().collect();
    found.retain(|line| !line.is_ruling || used.contains(&line.cells[0]));
    let (mut rows, mut positions) = (0, Vec::new());
    for line in found
        .iter()
        .take_while(|line| line.is_ruling || !line.follows_gap || line.at == found[0].at)
    {
        if line.is_ruling { positions.push(rows) } else { rows += 1 }
    }
    let inner: Vec<usize> =
        positions.iter().copied().filter(|&before| before % width != 0 && before < width).collect();
    let between_bands = !inner.is_empty()
        && box_heights
            .iter()
            .any(|&height| inner.iter().copied().eq((height..width).step_by(height)));
    if rows >= width && between_bands && rows % width == 0 {
        found.retain(|line| !line.is_ruling);
    }
}
