//! Lines whose parts add up alike.

use super::lines::with_ends;
use super::{clue, rule_on, stroke};
use crate::csp::{Automaton, Sum, Value};
use crate::grid::{Arg, Cap, Cell, Posting, Rule, Shape, Stroke};

/// The cells along the arrow add up to the one in its circle.
pub fn arrow(circle: Cell, cells: impl IntoIterator<Item = Cell>) -> Rule {
    let draw = |cells: Vec<Cell>| {
        vec![
            Shape::Cap(circle, Cap::Ring),
            Shape::Line([&[circle], &cells[..]].concat(), Stroke::Arrow),
        ]
    };
    rule_on::<1>(
        "arrow",
        [Arg::Cell(circle)],
        cells,
        move |to, cells| to.same_sum(&[circle], cells),
        draw,
    )
}

/// The cells along the arrow add up to the decimal number that the cells of its pill spell.
pub fn pill_arrow(
    pill: impl IntoIterator<Item = Cell>,
    cells: impl IntoIterator<Item = Cell>,
) -> Rule {
    let pill: Vec<Cell> = pill.into_iter().collect();
    let (digits, size) = (pill.clone(), pill.len());
    let post = move |to: &mut Posting, cells: &[Cell]| {
        let places =
            digits.iter().rev().zip(0..).map(|(&cell, place)| (-10i64.pow(place), to.var(cell)));
        to.add(Sum::weighted(places.chain(cells.iter().map(|&cell| (1, to.var(cell)))), 0..=0));
        digits[1..].iter().for_each(|&cell| to.restrict(cell, |value| (0..=9).contains(&value)));
    };
    let draw = |cells: Vec<Cell>| {
        let distance =
            |from: &Cell| from.distance_to(cells[0]).0.abs() + from.distance_to(cells[0]).1.abs();
        let line =
            pill.iter().copied().min_by_key(distance).into_iter().chain(cells.iter().copied());
        vec![Shape::Line(line.collect(), Stroke::Arrow), Shape::Pill(pill.clone())]
    };
    rule_on::<1>("pill_arrow", [Arg::Cells(pill.clone())], cells, post, draw)
        .needing("a pill of 1 to 9 cells", move |_| (1..=9).contains(&size))
}

/// The cells between the two ends add up to the sum of the ends.
pub fn double_arrow(cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post = |to: &mut Posting, cells: &[Cell]| {
        to.same_sum(&[cells[0], cells[cells.len() - 1]], &cells[1..cells.len() - 1])
    };
    rule_on::<3>("double_arrow", [], cells, post, with_ends(Cap::Ring, Stroke::Thin))
}

/// Cells equally far from the middle have the same sum, which a middle cell holds.
pub fn zipper(cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post = |to: &mut Posting, cells: &[Cell]| {
        let pair = |at: usize| {
            if 2 * at + 1 == cells.len() {
                vec![cells[at]]
            } else {
                vec![cells[at], cells[cells.len() - 1 - at]]
            }
        };
        to.same_sums(&(0..cells.len().div_ceil(2)).map(pair).collect::<Vec<_>>());
    };
    rule_on::<1>("zipper", [], cells, post, stroke(Stroke::Band("lightpink")))
}

/// The line has the same sum on each of its passes through a region. Cells in no region count as
/// being in one more.
pub fn region_sum(cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post = |to: &mut Posting, cells: &[Cell]| {
        let regions = to.board.region_numbers();
        let passes =
            cells.chunk_by(|&a, &b| regions[to.var(a).index()] == regions[to.var(b).index()]);
        to.same_sums(&passes.map(<[Cell]>::to_vec).collect::<Vec<_>>());
    };
    rule_on::<1>("region_sum", [], cells, post, stroke(Stroke::Band("lightskyblue")))
        .weighing(|board, cells| 1 + board.cells().len() / 64 / cells.max(1))
}

/// How far a line has been split into parts.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Split {
    /// How much of a part came before the first cell.
    start: Value,
    /// How much of the present part has been read.
    sum: Value,
    /// Whether a part has yet to be completed. A loop of zeros has none, and needs one.
    owes_part: bool,
}

fn in_parts(
    keyword: &'static str,
    total: Value,
    is_loop: bool,
    cells: impl IntoIterator<Item = Cell>,
) -> Rule {
    let step = move |&Split { start, sum, owes_part }: &Split, value: Value| {
        (0..=total - sum).contains(&value).then(|| Split {
            start,
            sum: (sum + value) % total,
            owes_part: owes_part && sum + value < total,
        })
    };
    let post = move |to: &mut Posting, cells: &[Cell]| {
        let starts = (0..if is_loop { total } else { 1 })
            .map(|start| Split { start, sum: start, owes_part: is_loop })
            .collect();
        let is_whole = |split: &Split| split.start == split.sum && !split.owes_part;
        to.add(Automaton::with_starts(to.vars(cells), starts, step, is_whole));
    };
    let draw = |cells: Vec<Cell>| {
        vec![Shape::Line(
            [&cells[..], &cells[..usize::from(is_loop)]].concat(),
            Stroke::Dashed("lightgreen"),
        )]
    };
    rule_on::<1>(keyword, clue(total), cells, post, draw)
        .holding(if is_loop { 8 * total.clamp(0, 1000) as usize } else { 0 })
        .needing("a total from 1 to 1000", move |_| (1..=1000).contains(&total))
}

/// The line splits into parts that each add up to `total`.
pub fn sum_line(total: Value, cells: impl IntoIterator<Item = Cell>) -> Rule {
    in_parts("sum_line", total, false, cells)
}

/// The same for a line whose last cell leads back to its first. It has at least one part.
pub fn sum_loop(total: Value, cells: impl IntoIterator<Item = Cell>) -> Rule {
    in_parts("sum_loop", total, true, cells)
}
