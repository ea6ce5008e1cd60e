//! The kinds of line whose pieces join where they share a cell.

use crate::grid::{Board, Cell, Rule, each_once};
use crate::sudoku::variants as v;
use petgraph::unionfind::UnionFind;
use std::collections::BTreeMap;

/// The cells of the lines in groups, where neighbours on a line are in one group if `joins` them.
fn groups(
    lines: &[Vec<Cell>],
    board: &Board,
    joins: impl Fn(usize, usize) -> bool,
) -> Vec<Vec<Cell>> {
    let index = |cell: Cell| board.var(cell).map_or(0, |var| var.index());
    let mut sets = UnionFind::new(board.cells().len());
    for pair in lines.iter().flat_map(|line| line.windows(2)) {
        if joins(index(pair[0]), index(pair[1])) {
            sets.union(index(pair[0]), index(pair[1]));
        }
    }
    let mut groups: BTreeMap<usize, Vec<Cell>> = BTreeMap::new();
    for cell in each_once(&lines.concat()) {
        groups.entry(sets.find(index(cell))).or_default().push(cell);
    }
    groups.into_values().collect()
}

pub(super) fn renbans(lines: &[Vec<Cell>], board: &Board) -> Vec<Rule> {
    groups(lines, board, |_, _| true).into_iter().map(v::renban).collect()
}

/// Each pass through a region has one total, or, `by_region`, all the passes through it together.
pub(super) fn region_sums(lines: &[Vec<Cell>], by_region: bool, board: &Board) -> Vec<Rule> {
    let regions = board.region_numbers();
    let region_of = |cell: Cell| board.var(cell).and_then(|var| regions[var.index()]);
    let passes = groups(lines, board, |a, b| regions[a] == regions[b]);
    let rule = |whole: Vec<Cell>| {
        let mut own: Vec<Vec<Cell>> = Vec::new();
        for pass in passes.iter().filter(|pass| whole.contains(&pass[0])) {
            match own
                .iter_mut()
                .find(|other| by_region && region_of(other[0]) == region_of(pass[0]))
            {
                Some(other) => other.extend(pass),
                None => own.push(pass.clone()),
            }
        }
        let runs = whole.chunk_by(|&a, &b| region_of(a) == region_of(b)).count();
        if runs == own.len() && lines.contains(&whole) {
            v::region_sum(whole)
        } else {
            v::equal_sums(own)
        }
    };
    groups(lines, board, |_, _| true).into_iter().map(rule).collect()
}
