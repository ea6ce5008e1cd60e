//! Gathers rows into a grid.

use super::ahead::{Found, look_ahead, paragraphs};
use super::boxes;
use super::labels::are_labels;
use super::rulings::{drop_borders, is_blank_grid, leading_borders, own_rows, skip_padding};
use super::strays;
use crate::formats::error::ReadError;
use crate::formats::find::cells::{Sort, is_date_or_number};
use crate::formats::record::Sketch;
use crate::formats::unwrap::Lines;
use crate::grid::limits;
use crate::sudoku::default_boxes;
use std::ops::Range;

/// Takes the next grid. A title or a border gives none. `boxes` overrides those that are drawn.
pub fn grid(
    lines: &mut Lines,
    boxes: Option<(usize, usize)>,
    follows_grid: bool,
) -> Result<Option<Sketch>, ReadError> {
    let Some(line) = lines.peek(0).cloned() else { return Ok(None) };
    let (width, is_row) = match Sort::of(&line.text) {
        Sort::Row(row) => (row.cells.len(), true),
        Sort::Ruling(row) if row.cells.len() <= limits::SIDE.most => (row.cells.len(), false),
        Sort::Prose => {
            let square = strays::grid(lines);
            lines.skip(usize::from(square.is_none()));
            return Ok(square.map(|cells| Sketch::table(cells, false)));
        }
        _ => (0, false),
    };
    if let Err(limit) = limits::SIDE.check(width) {
        skip_rows(lines, width);
        return Err(ReadError::new(line.number, limit));
    }
    if !is_row && width > 0 && skip_padding(lines, width, width + 1) {
        return Ok(None);
    }
    let mut found = look_ahead(lines, width, 2 * width);
    if paragraphs(&found).next().is_some_and(|first| is_blank_grid(first, width)) {
        found.truncate(width);
    }
    let (low, wide) = default_boxes(width.max(1));
    drop_borders(&mut found, width, &boxes.map_or([low, wide], |boxes| [boxes.0; 2]));
    let is_alone = found
        .get(1)
        .is_none_or(|next| next.cells.len() != width || next.is_packed != found[0].is_packed);
    let is_dated = is_date_or_number(&line.text);
    let borders = if is_row { 0 } else { leading_borders(&found, width) };
    if width == 0 || borders > 0 || (is_dated && (is_alone || width < 4)) {
        lines.skip(borders.max(1));
        return Ok(None);
    }

    // A gap may fall within a grid, but what follows it must not overshoot.
    let mut rows = 0;
    for paragraph in paragraphs(&found) {
        if rows > 0 && rows + paragraph.len() > width {
            break;
        }
        rows += paragraph.len();
    }
    if rows == 1 && !is_row {
        lines.skip(1);
        return Ok(None);
    }
    let taken = &found[own_rows(&found[..rows], width, is_dated, follows_grid)];
    if taken.len() < width
        && let Some(cells) = strays::grid(lines)
    {
        return Ok(Some(Sketch::table(cells, false)));
    }
    lines.skip(taken.last().map_or(0, |last| last.at) + 1);
    if taken.len() >= 2 * width && width >= 4 {
        // Among grids that touch, there is no telling where the next one starts.
        skip_rows(lines, width);
    }
    // Right below a grid, empty rows are padding even if there are just enough to make another.
    skip_padding(lines, width, width);
    let columns = own_columns(taken, width, line.number)?;
    let cells = taken.iter().flat_map(|row| row.cells[columns.clone()].to_vec()).collect();
    let mut sketch = Sketch::table(cells, taken[0].is_packed);
    if boxes.is_none() {
        sketch.boxes =
            drawn_boxes(taken, columns).map_err(|why| ReadError::new(line.number, why))?;
    }
    Ok(Some(sketch))
}

fn drawn_boxes(rows: &[Found], columns: Range<usize>) -> Result<Option<(usize, usize)>, String> {
    let within = |row: &Found| {
        let inner = row.dividers.iter().filter(|&&at| at > columns.start && at < columns.end);
        inner.map(|at| at - columns.start).collect()
    };
    let bands: Vec<usize> = (1..rows.len()).filter(|&n| rows[n].at > rows[n - 1].at + 1).collect();
    boxes::drawn(&rows.iter().map(within).collect::<Vec<_>>(), &bands)
}

/// The columns that make a square of the rows that start on line `number`: all but any of labels
/// or of nothing.
fn own_columns(taken: &[Found], width: usize, number: usize) -> Result<Range<usize>, ReadError> {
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
    let is_empty = |&column: &usize| taken.iter().all(|row| row.cells[column].is_empty());
    let (left, right) =
        ((0..usual).take_while(is_empty).count(), (0..usual).rev().take_while(is_empty).count());
    let spare = usual.saturating_sub(taken.len());
    let has_spare = taken.len() >= 4 && spare > 0;
    let columns =
        if has_spare && spare == 1 && are_labels(taken.iter().map(|row| row.cells[0].as_str())) {
            1..usual
        } else if has_spare && spare == 1 && right > 0 {
            0..taken.len()
        } else if has_spare && left + right == spare {
            left..usual - right
        } else if taken.len() == usual {
            0..usual
        } else {
            let message = match taken.len() {
            1 => format!(
                "this line has {usual} cells, which make neither a puzzle nor, alone, a grid"
            ),
            rows if rows > usual && taken.iter().any(|row| row.is_ruling) => {
                "this grid is not square, and it is unclear which of the empty rows belong to it; \
                 put a 0 in each that does, and remove the others"
                    .into()
            }
            rows => format!("this grid has {rows} rows of {usual} cells, and is not square"),
        };
            return Err(ReadError::new(number, message));
        };
    Ok(columns)
}

/// Passes what is left of a refused grid. A row of another width may be the next puzzle.
fn skip_rows(lines: &mut Lines, width: usize) {
    let is_part = |text: &str| match Sort::of(text) {
        Sort::Row(row) => row.cells.len() == width,
        Sort::Border | Sort::Ruling(_) => true,
        Sort::Empty | Sort::Prose => false,
    };
    while lines.peek(0).is_some_and(|line| is_part(&line.text)) {
        lines.skip(1);
    }
}
