//! How SudokuMaker numbers cells, corners, edges and the places around the grid, and writes sets of
//! digits. Each is counted from 0, in reading order.

use crate::csp::Value;
use crate::formats::parse::json::{Read, list};
use crate::grid::{Board, Cell, cell};
use serde_json::Value as Json;

/// The row and the column, from 0, of a place in rows of `width`.
fn place(id: &Json, width: usize) -> Read<(usize, usize)> {
    let id = id.as_u64().filter(|&id| id < 1 << 24);
    let id = id.ok_or("expected the number of a place on the grid")? as usize;
    Ok((id / width, id % width))
}

pub(super) fn cells(ids: &Json, board: &Board) -> Read<Vec<Cell>> {
    let one = |id| {
        let (row, column) = place(id, board.width())?;
        let found = Some(cell(row + 1, column + 1)).filter(|&cell| board.var(cell).is_some());
        found.ok_or_else(|| format!("the cell {id} is not on the grid"))
    };
    list(ids)?.iter().map(one).collect()
}

pub(super) fn cell_lists(lists: &Json, board: &Board) -> Read<Vec<Vec<Cell>>> {
    list(lists)?.iter().map(|ids| cells(ids, board)).collect()
}

/// A corner has the number of the cell to its lower right, in rows that are one longer.
pub(super) fn around_corner(id: &Json, board: &Board) -> Read<Vec<Cell>> {
    let (row, column) = place(id, board.width() + 1)?;
    Some(board.rectangle(row, column, (2, 2)))
        .filter(|cells| !cells.is_empty())
        .ok_or_else(|| format!("the corner {id} is not on the grid"))
}

/// Each row numbers the edges on its cells' left, and then those below them.
pub(super) fn beside_edge(id: &Json, board: &Board) -> Read<[Cell; 2]> {
    let (row, at) = place(id, 2 * board.width())?;
    let pair = match at.checked_sub(board.width()) {
        None => [cell(row + 1, at), cell(row + 1, at + 1)],
        Some(column) => [cell(row + 1, column + 1), cell(row + 2, column + 1)],
    };
    Some(pair)
        .filter(|pair| pair.iter().all(|&cell| board.var(cell).is_some()))
        .ok_or_else(|| format!("the edge {id} is not between two cells"))
}

/// The cells that an outside clue looks along. A `diagonal` of 1 runs like `/`, and -1 like `\`.
pub(super) fn seen_by(clue: &Json, board: &Board) -> Read<Vec<Cell>> {
    let (row, column) = place(&clue["outerCell"], board.width() + 2)?;
    let ways: &[(isize, isize)] = match clue["diagonal"].as_i64() {
        Some(1) => &[(-1, 1), (1, -1)],
        Some(-1) => &[(1, 1), (-1, -1)],
        // From a corner, only a diagonal leads in.
        _ => &[(0, 1), (0, -1), (1, 0), (-1, 0), (1, 1), (1, -1), (-1, 1), (-1, -1)],
    };
    let line = ways.iter().map(|&way| board.ray(cell(row, column), way)).find(|l| !l.is_empty());
    line.ok_or_else(|| format!("the clue at {} does not look into the grid", clue["outerCell"]))
}

/// Bit `d` of each mask is the digit `d`.
pub(super) fn classes(masks: &Json, board: &Board) -> Read<Vec<Vec<Value>>> {
    let digits = |mask: &Json| {
        let mask = mask.as_u64().ok_or("expected a set of digits, as a number")?;
        Ok(board.values().iter().filter(|&digit| mask >> digit & 1 == 1).collect())
    };
    list(masks)?.iter().map(digits).collect()
}
