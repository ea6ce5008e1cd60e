//! Rules that hold all over the grid, with nothing drawn.

use super::{global_rule, third_of};
use crate::csp::{AllDifferent, Automaton, Count, Value};
use crate::grid::{Board, Cell, Posting, Rule};

fn differ(to: &mut Posting, pairs: Vec<[Cell; 2]>) {
    pairs.iter().for_each(|pair| to.add(AllDifferent::new(to.vars(pair))));
}

/// Cells a knight's move apart differ.
pub fn anti_knight() -> Rule {
    global_rule("anti_knight", |to| differ(to, to.board.knights()))
}

/// Cells a king's move apart differ.
pub fn anti_king() -> Rule {
    global_rule("anti_king", |to| {
        let mut pairs = to.board.kings();
        pairs.retain(|[a, b]| !(to.latin && a.touches(*b)));
        differ(to, pairs);
    })
}

/// Cells that share a side do not hold consecutive values.
pub fn non_consecutive() -> Rule {
    global_rule("non_consecutive", |to| {
        to.board.adjacent().into_iter().for_each(|[a, b]| to.pair(a, b, |a, b| (a - b).abs() != 1));
    })
}

/// Two cells that hold the same value are not that many steps apart, along rows and columns.
pub fn anti_taxicab() -> Rule {
    let rule = global_rule("anti_taxicab", |to| {
        let cells = to.board.cells();
        for (at, &a) in cells.iter().enumerate() {
            for &b in &cells[..at] {
                let (down, right) = a.distance_to(b);
                let steps = (down.abs() + right.abs()) as i64;
                if to.board.values().contains(steps as Value) && !(to.latin && down * right == 0) {
                    to.pair(a, b, move |a, b| a != steps || b != steps);
                }
            }
        }
    });
    rule.weighing(|board, _| 4 * board.cells().len())
}

fn each_class_in_blocks(to: &mut Posting, class_of: impl Fn(i64) -> i64) {
    let classes =
        [0, 1, 2].map(|class| to.board.values().filter(|value| class_of(value.into()) == class));
    for block in to.board.blocks() {
        to.add(
            classes
                .iter()
                .fold(Count::over(to.vars(&block)), |count, class| count.and(class.clone(), 1..=2)),
        );
    }
}

/// Each block has its own copy of the classes.
fn classes_weight(board: &Board, _: usize) -> usize {
    24 + board.values().span() / 64
}

/// Each 2x2 block holds a low, a middle and a high value.
pub fn global_entropy() -> Rule {
    global_rule("global_entropy", |to| each_class_in_blocks(to, third_of(to.board)))
        .weighing(classes_weight)
}

/// Each 2x2 block holds each remainder modulo 3.
pub fn global_mod() -> Rule {
    global_rule("global_mod", |to| each_class_in_blocks(to, |value| value.rem_euclid(3)))
        .weighing(classes_weight)
}

/// Each 5 has a 1 just above it or a 9 just below it.
pub fn dutch_flatmates() -> Rule {
    #[derive(Clone, PartialEq, Eq, Hash)]
    enum Above {
        One,
        LonelyFive,
        Other,
    }
    let step = |above: &Above, value: Value| match (above, value) {
        (Above::LonelyFive, _) => (value == 9).then_some(Above::Other),
        (_, 1) => Some(Above::One),
        (Above::Other, 5) => Some(Above::LonelyFive),
        _ => Some(Above::Other),
    };
    let rule = global_rule("dutch_flatmates", move |to| {
        for column in to.board.columns() {
            to.add(Automaton::new(to.vars(&column), Above::Other, step, |last| {
                *last != Above::LonelyFive
            }));
        }
    });
    rule.needing("the values 1 to 9 and no holes", |board: &Board| {
        board.bounds() == (1, 9) && !board.has_holes()
    })
}
