//! Totals over sets of cells.

use super::{clue, outline, rule_on, undrawn};
use crate::csp::{AllDifferent, Automaton, Combination, Constraint, Count, Sum, Value};
use crate::grid::{Arg, Board, Cell, Form, Posting, Rule, Shape};

/// A killer cage: the cells differ, and add up to `total`.
pub fn cage(total: i64, cells: impl IntoIterator<Item = Cell>) -> Rule {
    rule_on::<1>(
        "cage",
        clue(total),
        cells,
        move |to, cells| to.add(Sum::distinct(to.vars(cells), total)),
        outline(total.to_string()),
    )
}

/// The cells of a diagonal add up to `total`. Values may repeat.
pub fn little_killer(total: i64, cells: impl IntoIterator<Item = Cell>) -> Rule {
    let draw = |cells| vec![Shape::Outside(cells, total.to_string())];
    rule_on::<1>(
        "little_killer",
        clue(total),
        cells,
        move |to, cells| to.add(Sum::new(to.vars(cells), total)),
        draw,
    )
}

/// The cells, each times its weight, add up to `total`.
pub fn weighted_sum(total: i64, weights: Vec<i64>, cells: impl IntoIterator<Item = Cell>) -> Rule {
    let cells: Vec<Cell> = cells.into_iter().collect();
    let (matched, clues) =
        (weights.len() == cells.len(), [Arg::Number(total), Arg::numbers(weights.clone())]);
    let post = move |to: &mut Posting, cells: &[Cell]| {
        to.add(Sum::weighted(weights.iter().copied().zip(to.vars(cells)), total..=total));
    };
    rule_on::<1>("weighted_sum", clues, cells, post, undrawn)
        .needing("a weight for each cell", move |_| matched)
}

/// Each group has the same total.
pub fn equal_sums(groups: Vec<Vec<Cell>>) -> Rule {
    Rule::new(Form::Call("equal_sums", vec![Arg::groups(&groups)]), move |to| to.same_sums(&groups))
}

fn distinct_and(post: impl Fn(&mut Posting, &[Cell])) -> impl Fn(&mut Posting, &[Cell]) {
    move |to, cells| {
        to.add(AllDifferent::new(to.vars(cells)));
        post(to, cells);
    }
}

/// The cells differ, and meet a condition that does not depend on their order. Where there are few
/// sets of values, a list of those that meet it prunes best.
fn distinct_where(
    condition: impl Fn(&Posting, &[Cell]) -> Automaton,
) -> impl Fn(&mut Posting, &[Cell]) {
    const MOST_VALUES: usize = 10;
    move |to, cells| {
        let (condition, values) = (condition(to, cells), to.board.values());
        if values.len() > MOST_VALUES
            || cells.iter().any(|&cell| to.board.values_of(cell) != values)
        {
            to.add(AllDifferent::new(to.vars(cells)));
            return to.add(condition);
        }
        let picks =
            (0..1u32 << values.len()).filter(|pick| pick.count_ones() as usize == cells.len());
        let set = |pick: u32| -> Vec<Value> {
            values
                .iter()
                .zip(0..)
                .filter(|(_, at)| pick >> at & 1 == 1)
                .map(|(value, _)| value)
                .collect()
        };
        to.add(Combination::new(
            to.vars(cells),
            picks.map(set).filter(|set| condition.is_satisfied(set)),
        ));
    }
}

/// The cells differ, and no selection of them adds up to `total`.
pub fn rellik_cage(total: i64, cells: impl IntoIterator<Item = Cell>) -> Rule {
    let cells: Vec<Cell> = cells.into_iter().collect();
    let own = cells.clone();
    let fits = move |board: &Board| {
        (0..128).contains(&total) && own.iter().all(|&cell| board.values_of(cell).min() >= Some(0))
    };
    // The state has a bit for each total, up to the forbidden one, that some selection reaches.
    let step = move |&totals: &u128, value: Value| {
        let totals =
            (totals | (totals | 1).unbounded_shl(value as u32)) & u128::MAX >> (127 - total);
        (totals >> total == 0).then_some(totals)
    };
    let post = distinct_where(move |to, cells| Automaton::new(to.vars(cells), 0, step, |_| true));
    rule_on::<1>("rellik_cage", clue(total), cells, post, outline(format!("≠{total}")))
        .needing("a total from 0 to 127, and no negative values", fits)
}

/// The cells differ, half are odd, half are low and half are high. A middle value is left out.
pub fn equality_cage(cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post = distinct_and(|to, cells| {
        let (values, (least, most)) = (to.board.values(), to.board.bounds());
        let side = |value: Value| (2 * i64::from(value)).cmp(&(i64::from(least) + i64::from(most)));
        let half: Vec<Value> =
            cells.len().is_multiple_of(2).then_some(cells.len() as Value / 2).into_iter().collect();
        let halves = |first, second| {
            Count::new(to.vars(cells), first, half.clone()).and(second, half.clone())
        };
        let parity =
            halves(values.filter(|value| value % 2 == 0), values.filter(|value| value % 2 != 0));
        let size = halves(
            values.filter(|value| side(value).is_lt()),
            values.filter(|value| side(value).is_gt()),
        );
        to.add(parity);
        to.add(size);
    });
    rule_on::<1>("equality_cage", [], cells, post, outline("=".into()))
        .weighing(|board, cells| 1 + board.values().span() / 16 / cells.max(1))
}

/// The cells differ, and their total has this digital root: it is `root` modulo 9.
pub fn digital_root(root: Value, cells: impl IntoIterator<Item = Cell>) -> Rule {
    let step = |&total: &Value, value: Value| Some((total + value.rem_euclid(9)) % 9);
    let post = distinct_where(move |to, cells| {
        Automaton::new(to.vars(cells), 0, step, move |&total| total == root % 9)
    });
    rule_on::<1>("digital_root", clue(root), cells, post, outline(format!("DR{root}")))
        .needing("a root from 1 to 9", move |_| (1..=9).contains(&root))
}
