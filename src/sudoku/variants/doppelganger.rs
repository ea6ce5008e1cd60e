//! Doppelganger: each house has a 0 in the place of one digit.

use super::{rule_on, undrawn};
use crate::csp::{AllDifferent, Equality, Flag, Value};
use crate::grid::{Board, Cell, Posting, Rule};

/// Each row, column and box holds a 0, and all but one of the digits. No two rows miss the same
/// digit, nor two columns or two boxes; and nor do any two of the houses that meet at a 0.
///
/// `missing` has a variable for the digit that each row lacks, then for each column, and then for each
/// box. Without those last, the rule says nothing of boxes.
pub fn doppelganger(missing: impl IntoIterator<Item = Cell>) -> Rule {
    let post = |to: &mut Posting, missing: &[Cell]| {
        let kinds = [to.board.rows(), to.board.columns(), to.board.regions()];
        let mut lacking = vec![Vec::new(); to.board.cells().len()];
        for (houses, digits) in kinds.iter().zip(missing.chunks(to.board.height())) {
            to.add(AllDifferent::new(to.vars(digits)));
            for (house, &digit) in houses.iter().zip(digits) {
                to.restrict(digit, |value| value != 0);
                to.add(AllDifferent::new(to.vars(&[&house[..], &[digit]].concat())));
                house.iter().for_each(|&cell| lacking[to.var(cell).index()].push(to.var(digit)));
            }
        }
        for (&cell, digits) in to.board.cells().iter().zip(&lacking) {
            let is_digit = Flag::testing(to.var(cell), to.board.values(), |value| value != 0);
            for (at, &digit) in digits.iter().enumerate() {
                for &other in &digits[..at] {
                    to.add(Equality::new([digit, other], false, is_digit.as_slice()));
                }
            }
        }
    };
    let missing: Vec<Cell> = missing.into_iter().collect();
    let own = missing.clone();
    rule_on::<1>("doppelganger", [], missing, post, undrawn)
        .needing("a square grid with the values 0 to its side", |board| {
            let side = board.height();
            let has_values = side < 64 && *board.values() == (0..=side as Value).into();
            has_values && side == board.width() && !board.has_holes()
        })
        .needing("a variable of the grid's values for each row, column and box", move |board| {
            let is_within = |&cell: &Cell| {
                board.values_of(cell).iter().all(|value| board.values().contains(value))
            };
            let side = board.height();
            (own.len() == 2 * side || (own.len() == 3 * side && has_full_boxes(board)))
                && own.iter().all(is_within)
        })
        .weighing(|board, _| 4 * board.height())
}

fn has_full_boxes(board: &Board) -> bool {
    let boxes = board.regions();
    boxes.len() == board.height() && boxes.iter().all(|own| own.len() == board.height())
}
