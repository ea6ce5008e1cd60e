//! Gathers rows into a grid.

use super::cells::{Row, Sort, is_date_or_number};
use super::labels::are_labels;
use super::{lists, strays};
use crate::formats::error::ReadError;
use crate::formats::lines::Lines;
use crate::grid::limits;
use crate::sudoku::default_boxes;
use std::ops::Range;

/// A line that holds cells, or that may.
struct Found {
    /// How many lines come before it.
    at: usize,
    number: usize,
    cells: Vec<String>,
    is_packed: bool,
    is_ruling: bool,
    /// Whether an empty line stands before it.
    follows_gap: bool,
}

/// Looks ahead at the rows and rulings, up to `most` rows or the next prose.
fn look_ahead(lines: &mut Lines, width: usize, most: usize) -> Vec<Found> {
    let (mut found, mut rows, mut follows_gap, mut bytes) = (Vec::new(), 0, false, 0);
    for at in 0..8 * most {
        let Some(line) = lines.peek(at).filter(|_| rows < most && bytes < limits::TEXT.most) else {
            break;
        };
        if lists::opens(&line.text) {
            break;
        }
        bytes += line.text.len();
        let (Row { cells, is_packed }, is_ruling) = match Sort::of(&line.text) {
            // Stopping here spares a reader at a terminal from typing more.
            Sort::Empty if rows == width => break,
            Sort::Empty => {
                follows_gap = true;
                continue;
            }
            Sort::Row(row)
                if row.cells.len() == width
                    || (rows > 0
                        && row.cells.len() < 2 * width
                        && !is_date_or_number(&line.text)) =>
            {
                (row, false)
            }
            Sort::Ruling(row) if row.cells.len() == width => (row, true),
            Sort::Border | Sort::Ruling(_) => continue,
            Sort::Row(_) | Sort::Prose => break,
        };
        rows += usize::from(!is_ruling);
        let cells = cells.into_iter().map(String::from).collect();
        found.push(Found {
            at,
            number: line.number,
            cells,
            is_packed,
            is_ruling,
            follows_gap: std::mem::take(&mut follows_gap),
        });
    }
    found
}

/// Takes the next grid's cells, and whether they were packed. A title or a border gives none.
pub(super) fn grid(
    lines: &mut Lines,
    box_height: Option<usize>,
) -> Result<Option<(Vec<String>, bool)>, ReadError> {
    let Some(line) = lines.peek(0).cloned() else { return Ok(None) };
    let (width, is_row) = match Sort::of(&line.text) {
        Sort::Row(row) => (row.cells.len(), true),
        Sort::Ruling(row) if row.cells.len() <= limits::SIDE.most => (row.cells.len(), false),
        Sort::Prose => {
            let square = strays::grid(lines);
            lines.skip(usize::from(square.is_none()));
            return Ok(square.map(|cells| (cells, false)));
        }
        _ => (0, false),
    };
    if let Err(limit) = limits::SIDE.check(width) {
        while lines
            .peek(0)
            .is_some_and(|line| matches!(Sort::of(&line.text), Sort::Row(_) | Sort::Border))
        {
            lines.skip(1);
        }
        return Err(ReadError::new(line.number, limit));
    }
    let mut found = look_ahead(lines, width, 2 * width);
    drop_borders(&mut found, width, box_height.unwrap_or(default_boxes(width.max(1)).0));
    let is_alone = found
        .get(1)
        .is_none_or(|next| next.cells.len() != width || next.is_packed != found[0].is_packed);
    let is_blank_grid = found.len() == width
        && width >= 4
        && found.iter().all(|row| row.is_ruling && !row.follows_gap);
    let is_border = found.first().is_none_or(|first| first.at > 0)
        || (found.iter().all(|row| row.is_ruling) && !is_blank_grid);
    if width == 0
        || (!is_row && is_border)
        || (is_date_or_number(&line.text) && (is_alone || width < 4))
    {
        lines.skip(1);
        return Ok(None);
    }

    // A gap may fall within a grid, but what follows it must not overshoot.
    let mut rows = 0;
    for paragraph in found.chunk_by(|_, next| !next.follows_gap) {
        if rows > 0 && rows + paragraph.len() > width {
            break;
        }
        rows += paragraph.len();
    }
    if rows == 1 && !is_row {
        lines.skip(1);
        return Ok(None);
    }
    let is_dated = is_date_or_number(&line.text);
    let taken = &found[own_rows(&found[..rows], width, is_dated)];
    if taken.len() < width
        && let Some(cells) = strays::grid(lines)
    {
        return Ok(Some((cells, false)));
    }
    lines.skip(taken.last().map_or(0, |last| last.at) + 1);
    let usual = taken
        .get(1)
        .filter(|second| taken.get(2).is_some_and(|third| third.cells.len() == second.cells.len()));
    let usual = usual.map_or(width, |second| second.cells.len());
    if let Some(row) = taken.iter().find(|row| row.cells.len() != usual) {
        return Err(ReadError::new(
            row.number,
            format!("this row has {} cells, where the grid's others have {usual}", row.cells.len()),
        ));
    }
    let ends_in_separator = |row: &Found| row.cells.last().is_some_and(String::is_empty);
    let has_spare_column = taken.len() >= 4 && taken.len() + 1 == usual;
    let columns = if has_spare_column && are_labels(taken.iter().map(|row| row.cells[0].as_str())) {
        1..usual
    } else if has_spare_column && taken.iter().all(ends_in_separator) {
        0..usual - 1
    } else if taken.len() == usual {
        0..usual
    } else {
        let message = match taken.len() {
            1 => format!(
                "this line has {usual} cells, which make neither a puzzle nor, alone, a grid"
            ),
            rows => format!("this grid has {rows} rows of {usual} cells, and is not square"),
        };
        return Err(ReadError::new(line.number, message));
    };
    let cells = taken.iter().flat_map(|row| row.cells[columns.clone()].to_vec());
    Ok(Some((cells.collect(), taken[0].is_packed)))
}

/// Which of a run of rows make its first grid. A spreadsheet's empty row may be one of them, or may
/// only keep grids apart. Where that is unclear, all are taken, and refused as not square.
fn own_rows(run: &[Found], width: usize, is_dated: bool) -> Range<usize> {
    if run.len() <= width {
        return 0..run.len();
    }
    let is_heading = is_dated || are_labels(run[0].cells.iter().map(String::as_str));
    let ends_at = |end: usize| run.get(end).is_none_or(|next| next.is_ruling);
    let empty = run.iter().take_while(|row| row.is_ruling).count();
    let closes_grid = |start: &usize| {
        run.get(start + width - 1).is_some_and(|last| !last.is_ruling) && ends_at(start + width)
    };
    let start = if is_heading && run.len() == width + 1 {
        Some(1)
    } else if empty == 0 {
        (ends_at(width) || run.len() >= 2 * width).then_some(0)
    } else {
        (1..=empty).find(closes_grid).or((!ends_at(width) && run.len() >= 2 * width).then_some(0))
    };
    start.map_or(0..run.len(), |start| start..start + width)
}

/// A ruling is a row of blanks only if the grid writes its blanks that way, and needs the row.
fn drop_borders(found: &mut Vec<Found>, width: usize, box_height: usize) {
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
    let between_bands =
        inner.is_empty() || inner.iter().copied().eq((box_height..width).step_by(box_height));
    if rows >= width && between_bands && (rows % width == 0) {
        found.retain(|line| !line.is_ruling);
    }
}
