//! Lines that order or space their values.

use super::{clue, few_values, rule_on, stroke, third_of};
use crate::csp::{Automaton, Combination, Domain, Sum, Value};
use crate::grid::{Cap, Cell, Posting, Rule, Shape, Stroke};

fn with_bulb(stroke: Stroke) -> impl FnOnce(Vec<Cell>) -> Vec<Shape> {
    move |cells| vec![Shape::Cap(cells[0], Cap::Bulb), Shape::Line(cells, stroke)]
}

pub(super) fn with_ends(cap: Cap, stroke: Stroke) -> impl FnOnce(Vec<Cell>) -> Vec<Shape> {
    move |cells| {
        vec![
            Shape::Cap(cells[0], cap),
            Shape::Cap(cells[cells.len() - 1], cap),
            Shape::Line(cells, stroke),
        ]
    }
}

/// Values rise from the bulb, which is the first cell.
pub fn thermo(cells: impl IntoIterator<Item = Cell>) -> Rule {
    rule_on::<1>(
        "thermo",
        [],
        cells,
        |to, cells| to.neighbours_in(cells, |a, b| a < b),
        with_bulb(Stroke::Band("lightgrey")),
    )
}

/// Values never fall from the bulb, which is the first cell.
pub fn slow_thermo(cells: impl IntoIterator<Item = Cell>) -> Rule {
    rule_on::<1>(
        "slow_thermo",
        [],
        cells,
        |to, cells| to.neighbours_in(cells, |a, b| a <= b),
        with_bulb(Stroke::Dashed("lightgrey")),
    )
}

/// Neighbours on the line differ by at least `gap`: 5 for a German whisper, 4 for a Dutch one.
pub fn whisper(gap: Value, cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post = move |to: &mut Posting, cells: &[Cell]| {
        to.neighbours_in(cells, move |a, b| (a - b).abs() >= gap.into())
    };
    let colour = match gap {
        5 => "lightgreen",
        4 => "orange",
        _ => "khaki",
    };
    rule_on::<1>("whisper", clue(gap), cells, post, stroke(Stroke::Band(colour)))
}

/// The cells hold a run of consecutive values, in any order.
pub fn renban(cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post = |to: &mut Posting, cells: &[Cell]| {
        let values =
            cells.iter().map(|&cell| to.board.values_of(cell)).min_by_key(|values| values.len());
        let (least, most) =
            values.and_then(|values| values.min().zip(values.max())).unwrap_or((0, 0));
        let reach = cells.len() as Value - 1;
        let runs = (least.saturating_sub(reach)..=most)
            .filter_map(|first| Some(Domain::from(first..=first.checked_add(reach)?)));
        to.add(Combination::new(to.vars(cells), runs));
    };
    few_values(rule_on::<1>("renban", [], cells, post, stroke(Stroke::Band("plum"))))
        .weighing(|_, cells| 8 + cells / 8)
}

/// No two of the cells are equal or consecutive.
pub fn nabner(cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post =
        |to: &mut Posting, cells: &[Cell]| within(to, cells, cells.len(), |a, b| (a - b).abs() > 1);
    rule_on::<1>("nabner", [], cells, post, stroke(Stroke::Band("gold")))
        .weighing(|_, cells| 5 * cells)
}

/// Relates each cell to those before it in every window of `size` cells.
fn within(
    to: &mut Posting,
    cells: &[Cell],
    size: usize,
    holds: impl Fn(i64, i64) -> bool + Clone + Send + Sync + 'static,
) {
    for (at, &cell) in cells.iter().enumerate() {
        cells[(at + 1).saturating_sub(size)..at]
            .iter()
            .for_each(|&earlier| to.pair(earlier, cell, holds.clone()));
    }
}

/// The values go up or down by one constant step, which may be 0.
pub fn sequence(cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post = |to: &mut Posting, cells: &[Cell]| {
        for three in cells.windows(3) {
            to.add(Sum::weighted([1, -2, 1].into_iter().zip(to.vars(three)), 0..=0));
        }
    };
    rule_on::<1>("sequence", [], cells, post, stroke(Stroke::Band("silver")))
}

/// The line reads the same from either end.
pub fn palindrome(cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post = |to: &mut Posting, cells: &[Cell]| {
        cells
            .iter()
            .zip(cells.iter().rev())
            .take(cells.len() / 2)
            .for_each(|(&a, &b)| to.pair(a, b, |a, b| a == b));
    };
    rule_on::<1>("palindrome", [], cells, post, stroke(Stroke::Band("tan")))
}

/// Tests the two ends, then each cell between them against the lesser end and the greater.
fn against_ends(
    gap: Value,
    fits: fn(Value, Value, Value) -> bool,
) -> impl Fn(&mut Posting, &[Cell]) {
    let step = move |&ends: &(Option<Value>, Option<Value>), value: Value| match ends {
        (None, _) => Some((Some(value), None)),
        (Some(first), None) => (i64::from(first.abs_diff(value)) >= gap.into())
            .then_some((Some(first.min(value)), Some(first.max(value)))),
        (Some(low), Some(high)) => fits(low, value, high).then_some(ends),
    };
    move |to, cells| {
        let (ends, middle) = ([cells[0], cells[cells.len() - 1]], &cells[1..cells.len() - 1]);
        to.add(Automaton::new(to.vars(&[&ends, middle].concat()), (None, None), step, |_| true));
    }
}

/// The cells between the two ends hold values strictly between theirs.
pub fn between(cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post = against_ends(0, |low, value, high| low < value && value < high);
    rule_on::<2>("between", [], cells, post, with_ends(Cap::Ring, Stroke::Dashed("lightblue")))
}

/// The two ends differ by at least `gap`, and the cells between them lie outside their range.
pub fn lockout(gap: Value, cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post = against_ends(gap.max(1), |low, value, high| value < low || high < value);
    rule_on::<2>(
        "lockout",
        clue(gap),
        cells,
        post,
        with_ends(Cap::Diamond, Stroke::Dashed("violet")),
    )
}

/// Any `classes` cells in a row are of different classes, so cells that far apart are of one.
pub(super) fn cycle(
    to: &mut Posting,
    cells: &[Cell],
    classes: usize,
    class_of: impl Fn(i64) -> i64 + Clone + Send + Sync + 'static,
) {
    let own = class_of.clone();
    within(to, cells, classes, move |a, b| own(a) != own(b));
    for (&a, &b) in cells.iter().zip(cells.iter().skip(classes)) {
        let class_of = class_of.clone();
        to.pair(a, b, move |a, b| class_of(a) == class_of(b));
    }
}

/// Any three cells in a row hold a low, a middle and a high value.
pub fn entropic(cells: impl IntoIterator<Item = Cell>) -> Rule {
    rule_on::<1>(
        "entropic",
        [],
        cells,
        |to, cells| cycle(to, cells, 3, third_of(to.board)),
        stroke(Stroke::Band("lightsalmon")),
    )
}

/// Any `modulus` cells in a row differ modulo `modulus`.
pub fn modular(modulus: Value, cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post = move |to: &mut Posting, cells: &[Cell]| {
        cycle(to, cells, modulus as usize, move |value| value.rem_euclid(modulus.into()))
    };
    rule_on::<1>("modular", clue(modulus), cells, post, stroke(Stroke::Band("turquoise")))
        .weighing(|_, cells| 10 * cells.min(64))
        .needing("a modulus from 1 to 64", move |_| (1..=64).contains(&modulus))
}
