//! Marks within single cells.

use super::{rule_on, undrawn};
use crate::csp::{Domain, Value};
use crate::grid::{Arg, Cap, Cell, Posting, Rule, Shape};
use rustc_hash::FxHashSet;
use std::sync::Arc;

fn caps(cap: Cap) -> impl FnOnce(Vec<Cell>) -> Vec<Shape> {
    move |cells| cells.into_iter().map(|cell| Shape::Cap(cell, cap)).collect()
}

fn restrict(
    keep: impl Fn(Value) -> bool + Clone + Send + Sync + 'static,
) -> impl Fn(&mut Posting, &[Cell]) {
    move |to, cells| cells.iter().for_each(|&cell| to.restrict(cell, keep.clone()))
}

/// Each cell is odd.
pub fn odd(cells: impl IntoIterator<Item = Cell>) -> Rule {
    rule_on::<1>("odd", [], cells, restrict(|value| value % 2 != 0), caps(Cap::Bulb))
}

/// Each cell is even.
pub fn even(cells: impl IntoIterator<Item = Cell>) -> Rule {
    rule_on::<1>("even", [], cells, restrict(|value| value % 2 == 0), caps(Cap::Square))
}

/// Pencil marks: each cell holds one of `values`.
pub fn one_of(values: impl Into<Domain>, cells: impl IntoIterator<Item = Cell>) -> Rule {
    let values: Arc<Domain> = Arc::new(values.into());
    let (clues, few): (_, Vec<Value>) =
        ([Arg::numbers(values.iter())], values.iter().take(17).collect());
    let draw = |cells: Vec<Cell>| match few.len() {
        1..=16 => cells.into_iter().map(|cell| Shape::Pencil(cell, few.clone())).collect(),
        _ => undrawn(cells),
    };
    rule_on::<1>("one_of", clues, cells, restrict(move |value| values.contains(value)), draw)
}

fn beats_neighbours(beats: fn(i64, i64) -> bool) -> impl Fn(&mut Posting, &[Cell]) {
    move |to, cells| {
        let marked: FxHashSet<Cell> = cells.iter().copied().collect();
        for &cell in cells {
            let unmarked =
                to.board.neighbours(cell).into_iter().filter(|other| !marked.contains(other));
            unmarked.for_each(|other| to.pair(cell, other, beats));
        }
    }
}

/// Each cell is less than its neighbours, but for those among `cells`.
pub fn minimum(cells: impl IntoIterator<Item = Cell>) -> Rule {
    rule_on::<1>(
        "minimum",
        [],
        cells,
        beats_neighbours(|own, other| own < other),
        caps(Cap::Trough),
    )
}

/// Each cell is greater than its neighbours, but for those among `cells`.
pub fn maximum(cells: impl IntoIterator<Item = Cell>) -> Rule {
    rule_on::<1>("maximum", [], cells, beats_neighbours(|own, other| own > other), caps(Cap::Peak))
}
