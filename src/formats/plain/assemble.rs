//! Gathers rows into a grid.

use super::cells::{self, Row, Sort, is_date_or_number};
use super::labels::are_labels;
use super::lists;
use crate::formats::error::ReadError;
use crate::formats::lines::Lines;
use crate::grid::limits;
use crate::sudoku::default_boxes;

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
    let is_alone = found.get(1).is_none_or(|next| next.cells.len() != width);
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
    let has_header = rows == width + 1 && are_labels(found[0].cells.iter().map(String::as_str));
    let is_followed_by_grid = rows >= 2 * width;
    let taken = &found[usize::from(has_header)..if is_followed_by_grid { width } else { rows }];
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
    // Where blanks are written out, an empty last cell in every row is only a closing separator.
    let ends_in_separator =
        |row: &Found| row.cells.iter().position(String::is_empty) == Some(taken.len());
    let has_spare_column = taken.len() >= 4 && taken.len() + 1 == usual;
    let columns = if has_spare_column && taken.iter().all(ends_in_separator) {
        0..usual - 1
    } else if has_spare_column && are_labels(taken.iter().map(|row| row.cells[0].as_str())) {
        1..usual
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

/// Takes a title, or else a square of digits and one other symbol, such as `?`. Each of its rows
/// could pass for a title, and the puzzle would then be skipped without a word.
pub(super) fn grid_with_unknown_blank(lines: &mut Lines) -> Option<(Vec<String>, bool)> {
    let square = square_with_one_stray(lines);
    lines.skip(square.as_ref().map_or(1, |(_, length)| *length));
    square.map(|(cells, _)| (cells, false))
}

/// The cells of such a square, and its number of lines.
fn square_with_one_stray(lines: &mut Lines) -> Option<(Vec<String>, usize)> {
    const SIDES: std::ops::RangeInclusive<usize> = 4..=49;
    let side =
        Some(cells::split(&lines.peek(0)?.text).cells.len()).filter(|n| SIDES.contains(n))?;
    let (mut square, mut stray, mut rows_with_it) = (Vec::<String>::new(), None::<String>, 0);
    for at in 0..3 * side {
        let text = &lines.peek(at)?.text;
        let row = cells::split(text).cells;
        if row.len() != side {
            (!text.contains(char::is_alphanumeric)).then_some(())?;
            continue;
        }
        let mut strays = row.iter().filter(|cell| cells::is_stray(cell, side)).peekable();
        rows_with_it += usize::from(strays.peek().is_some());
        strays.all(|cell| cell == stray.get_or_insert_with(|| cell.to_string())).then_some(())?;
        square.extend(row.into_iter().map(String::from));
        if square.len() == side * side {
            let has_digits = square.iter().any(|cell| cell.parse::<u8>().is_ok());
            return (has_digits && 2 * rows_with_it > side).then_some((square, at + 1));
        }
    }
    None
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
