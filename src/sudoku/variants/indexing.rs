//! Cells whose values say where another value is.

use super::{rule_on, undrawn};
use crate::csp::{Element, Value};
use crate::grid::{Arg, Board, Cell, Posting, Rule};

impl Posting<'_> {
    /// The cell of `list` that `index` counts to holds `value`.
    pub(super) fn points_at(&mut self, index: Cell, list: &[Cell], value: Value) {
        if !self.is_line(list) {
            return self.add(Element::with_value(self.vars(list), self.var(index), value));
        }
        // In a line the value stands only once, so it is nowhere else.
        let positions = 1..=list.len() as Value;
        self.restrict(index, move |at| positions.contains(&at));
        for (&cell, position) in list.iter().zip(1..) {
            self.pair(index, cell, move |at, held| (at == position) == (held == i64::from(value)));
        }
    }
}

/// `target` gives the list that a cell counts along, and the value that it points at.
fn indexers(
    keyword: &'static str,
    cells: impl IntoIterator<Item = Cell>,
    target: fn(&Board, Cell) -> (Vec<Cell>, usize),
) -> Rule {
    let post = move |to: &mut Posting, cells: &[Cell]| {
        for &cell in cells {
            let (list, value) = target(to.board, cell);
            to.points_at(cell, &list, value as Value);
        }
    };
    let rule = rule_on::<1>(keyword, [], cells, post, undrawn)
        .weighing(|board, _| 10 * board.height().max(board.width()));
    let in_grid = rule.cells().iter().all(|cell| cell.has_position());
    rule.needing("cells of a grid with no holes", move |board| in_grid && !board.has_holes())
}

/// Each cell gives the row in which its own row's number stands, within its column.
pub fn row_index(cells: impl IntoIterator<Item = Cell>) -> Rule {
    indexers("row_index", cells, |board, cell| (board.column(cell.column()), cell.row()))
}

/// Each cell gives the column in which its own column's number stands, within its row.
pub fn column_index(cells: impl IntoIterator<Item = Cell>) -> Rule {
    indexers("column_index", cells, |board, cell| (board.row(cell.row()), cell.column()))
}

/// Each cell gives the position in its region, in reading order, at which its own position stands.
pub fn box_index(cells: impl IntoIterator<Item = Cell>) -> Rule {
    let rule = indexers("box_index", cells, |board, cell| {
        let place = |region: Vec<Cell>| {
            region.iter().position(|&own| own == cell).map(|at| (region, at + 1))
        };
        board.regions().into_iter().find_map(place).unwrap_or((vec![cell], 1))
    });
    let cells = rule.cells();
    // Finding a cell's region takes a look at the whole grid.
    let rule =
        rule.weighing(|board, _| 10 * board.height().max(board.width()) + board.cells().len() / 4);
    rule.needing("each cell to be in a region", move |board| {
        let regions = board.region_numbers();
        cells.iter().filter_map(|&cell| board.var(cell)).all(|var| regions[var.index()].is_some())
    })
}

/// The cell of `list` that `index` counts to holds the same value as `source`.
pub fn value_index(source: Cell, index: Cell, list: impl IntoIterator<Item = Cell>) -> Rule {
    let post = move |to: &mut Posting, list: &[Cell]| {
        to.add(Element::new(to.vars(list), to.var(index), to.var(source)))
    };
    rule_on::<1>("value_index", [Arg::Cell(source), Arg::Cell(index)], list, post, undrawn)
}
