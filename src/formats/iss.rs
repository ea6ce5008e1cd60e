//! Facts about the Interactive Sudoku Solver that finding, parsing and writing all need.

use crate::grid::{Board, Cell};

/// The rules that hold others, up to an `End`.
pub(super) const GROUPS: [&str; 3] = ["Or", "And", "Replicate"];
/// Its largest side, and most values.
pub(super) const LARGEST: usize = 16;

/// The squarest box of `size` cells that tiles the grid, wide for choice, and more than a line.
pub(super) fn box_shape(height: usize, width: usize, size: usize) -> Option<(usize, usize)> {
    let shapes = (2..=size.isqrt())
        .rev()
        .filter(|&short| size.is_multiple_of(short))
        .flat_map(|short| [(short, size / short), (size / short, short)]);
    shapes
        .into_iter()
        .find(|&(tall, wide)| height.is_multiple_of(tall) && width.is_multiple_of(wide))
}

/// Checks that a pattern has nothing that other dialects give a meaning that ISS does not.
pub(super) fn check_pattern(pattern: &str) -> Result<(), String> {
    let is_foreign = |c: char| !c.is_ascii_alphanumeric() && !".[]^-()|*+?{},".contains(c);
    match pattern.chars().find(|&c| is_foreign(c)) {
        Some(foreign) => Err(format!("its pattern holds `{foreign}`")),
        None if ["+?", "}?", "(?"].iter().any(|pair| pattern.contains(pair)) => {
            Err("a `?` after another quantifier is not supported".into())
        }
        None => Ok(()),
    }
}

/// The way that a little killer runs from its first cell. Each edge has its own; a corner belongs
/// to the left edge, or else to the top.
pub(super) fn diagonal_from(start: Cell, board: &Board) -> Option<(isize, isize)> {
    let (row, column, height, width) = (start.row(), start.column(), board.height(), board.width());
    match () {
        () if column == 1 && row < height => Some((1, 1)),
        () if row == 1 && column > 1 => Some((1, -1)),
        () if column == width && (2..height).contains(&row) => Some((-1, -1)),
        () if row == height && (2..width).contains(&column) => Some((-1, 1)),
        () => None,
    }
}

/// What the cells that number a chaos construction's regions are called.
pub(super) const CHAOS_PREFIX: &str = "CC";
/// The same for the digits that a doppelganger's rows, columns and boxes lack. ISS draws those of the
/// rows as a column, and names them so.
pub(super) const DOPPELGANGER_PREFIXES: [&str; 3] = ["DGC", "DGR", "DGB"];
