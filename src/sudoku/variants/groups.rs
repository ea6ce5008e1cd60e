//! Further groups of cells that differ, or that match each other.

use super::{global_rule, rule_on, undrawn};
use crate::csp::{AllDifferent, SameValues};
use crate::grid::{Arg, Board, Cell, Form, Rule, Shape, cell, limits};
use crate::sudoku::default_boxes;

/// The cells all differ: an extra region, or a cage with no total.
pub fn distinct(cells: impl IntoIterator<Item = Cell>) -> Rule {
    let draw = |cells: Vec<Cell>| vec![Shape::Cage(cells, String::new())];
    rule_on::<0>("distinct", [], cells, |to, cells| to.add(AllDifferent::new(to.vars(cells))), draw)
}

fn along_diagonal(keyword: &'static str, column_of: fn(usize, usize) -> usize) -> Rule {
    let rule = global_rule(keyword, move |to| {
        let side = to.board.height();
        to.add(AllDifferent::new(
            (1..=side).filter_map(|row| to.board.var(cell(row, column_of(row, side)))),
        ));
    });
    let rule = rule.needing("a square grid", |board| board.height() == board.width());
    rule.drawn([Shape::Diagonal(column_of(1, 2) == 1)])
}

/// The diagonal from the top left holds distinct values.
pub fn diagonal() -> Rule {
    along_diagonal("diagonal", |row, _| row)
}

/// The diagonal from the top right holds distinct values.
pub fn anti_diagonal() -> Rule {
    along_diagonal("anti_diagonal", |row, side| side + 1 - row)
}

fn has_boxes(board: &Board) -> bool {
    board.box_shape.is_some()
}

/// The box-shaped windows that stand one cell in from the edge, and one apart, hold distinct values.
pub fn windoku() -> Rule {
    let rule = global_rule("windoku", |to| to.houses("window", to.board.windows()));
    rule.needing("a grid with boxes", has_boxes).drawn([Shape::Windows])
}

/// Cells at the same position in their boxes differ.
pub fn disjoint_groups() -> Rule {
    let rule = global_rule("disjoint_groups", |to| {
        let (height, width) = to.board.box_shape.unwrap_or((1, 1));
        let mut groups = vec![Vec::new(); height * width];
        for &cell in to.board.cells() {
            groups[(cell.row() - 1) % height * width + (cell.column() - 1) % width].push(cell);
        }
        to.houses("disjoint group", groups);
    });
    rule.needing("a grid with boxes", has_boxes)
}

/// Cells at the same position in their regions, counted in reading order, differ. In a jigsaw,
/// [`disjoint_groups`] still speaks of the boxes.
pub fn disjoint_regions() -> Rule {
    let rule = global_rule("disjoint_regions", |to| {
        let regions = to.board.regions();
        let group = |at: usize| regions.iter().filter_map(|own| own.get(at).copied()).collect();
        let largest = regions.iter().map(Vec::len).max().unwrap_or(0);
        to.houses("disjoint group", (0..largest).map(group).collect());
    });
    rule.needing("a grid with regions", |board| !board.regions().is_empty())
}

/// A sudoku of this side has its top left cell at `corner`, as in a samurai.
pub fn subgrid(corner: Cell, side: usize) -> Rule {
    let args = vec![Arg::Cell(corner), Arg::Number(side as i64)];
    let side = if side > limits::SIDE.most { 0 } else { side };
    let (top, left, (height, width)) = (corner.row(), corner.column(), default_boxes(side));
    let boxes =
        move || (0..side).map(move |at| (top + at / height * height, left + at % height * width));
    let rule = Rule::new(Form::Call("subgrid", args), move |to| {
        let (board, kind) = (to.board, |kind: &str| format!("subgrid {corner}, {kind}"));
        to.houses(
            &kind("row"),
            (0..side).map(|at| board.rectangle(top + at, left, (1, side))).collect(),
        );
        to.houses(
            &kind("column"),
            (0..side).map(|at| board.rectangle(top, left + at, (side, 1))).collect(),
        );
        to.houses(
            &kind("box"),
            boxes().map(|(top, left)| board.rectangle(top, left, (height, width))).collect(),
        );
    });
    let is_whole = move |board: &Board| {
        side > 0 && board.rectangle(top, left, (side, side)).len() == side.saturating_mul(side)
    };
    let frames = boxes()
        .map(|(top, left)| Shape::Frame(cell(top, left), cell(top + height - 1, left + width - 1)));
    rule.needing("all its cells on the grid", is_whole)
        .weighing(|board, _| board.cells().len().min(4096))
        .drawn(frames)
}

/// Each cell of `copy` holds the same value as the cell at its position in `original`.
pub fn clone(
    original: impl IntoIterator<Item = Cell>,
    copy: impl IntoIterator<Item = Cell>,
) -> Rule {
    let (original, copy): (Vec<Cell>, Vec<Cell>) =
        (original.into_iter().collect(), copy.into_iter().collect());
    let same_size = original.len() == copy.len();
    let post = {
        let original = original.clone();
        move |to: &mut crate::grid::Posting, copy: &[Cell]| {
            original.iter().zip(copy).for_each(|(&a, &b)| to.pair(a, b, |a, b| a == b))
        }
    };
    rule_on::<1>("clone", [Arg::Cells(original)], copy, post, undrawn)
        .needing("two lists of one length", move |_| same_size)
}

/// Each group holds the same values, as often, in any order.
pub fn same_values(groups: Vec<Vec<Cell>>) -> Rule {
    let same_size = groups.windows(2).all(|pair| pair[0].len() == pair[1].len());
    let rule = Rule::new(Form::Call("same_values", vec![Arg::groups(&groups)]), move |to| {
        if groups.iter().all(|group| group.len() == 1) {
            to.neighbours_in(&groups.concat(), |a, b| a == b);
        } else {
            to.add(SameValues::new(groups.iter().map(|group| to.vars(group))));
        }
    });
    rule.needing("groups of one size", move |_| same_size)
}
