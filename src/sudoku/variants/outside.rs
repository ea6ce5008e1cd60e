//! Clues outside the grid. Each line is read from the clue's side.

use super::{clue, few_values, rule_on};
use crate::csp::{AllDifferent, AnyOf, Automaton, Sum, Value};
use crate::grid::{Cell, Posting, Rule, Shape};
use crate::sudoku::sandwich::Sandwich;

fn beside(label: String) -> impl FnOnce(Vec<Cell>) -> Vec<Shape> {
    move |cells| vec![Shape::Outside(cells, label)]
}

/// The cells differ, and those between the least and the greatest add up to `total`. Off a whole
/// row or column, this is a lunchbox.
pub fn sandwich(total: i64, line: impl IntoIterator<Item = Cell>) -> Rule {
    let post = move |to: &mut Posting, cells: &[Cell]| {
        let values: crate::csp::Domain =
            cells.iter().flat_map(|&cell| to.board.values_of(cell).iter()).collect();
        let values: Vec<Value> = values.iter().collect();
        to.add(Sandwich::new(to.vars(cells), &values, total));
        if !to.is_line(cells) {
            to.add(AllDifferent::new(to.vars(cells)));
        }
    };
    few_values(rule_on::<2>("sandwich", clue(total), line, post, beside(total.to_string())))
        .weighing(|board, cells| {
            (1 + board.values().len().saturating_sub(cells)).pow(2) / cells.max(1) + 8
        })
}

/// The first X cells add up to `total`, where X is the first cell.
pub fn x_sum(total: i64, line: impl IntoIterator<Item = Cell>) -> Rule {
    let post = move |to: &mut Posting, cells: &[Cell]| {
        let counts = (1..=cells.len())
            .filter(|&count| to.board.values_of(cells[0]).contains(count as Value));
        let alternative = |count: usize| {
            to.capture(|to| {
                to.restrict(cells[0], move |value| value == count as Value);
                to.add(Sum::new(to.vars(&cells[..count]), total));
            })
        };
        let alternatives = counts.collect::<Vec<usize>>().into_iter().map(alternative).collect();
        to.add(AnyOf::of(alternatives));
    };
    rule_on::<1>("x_sum", clue(total), line, post, beside(format!("⟨{total}⟩")))
        .weighing(|_, cells| 16 + cells)
}

/// `seen` of the cells are higher than all before them, and than 0.
pub fn skyscraper(seen: Value, line: impl IntoIterator<Item = Cell>) -> Rule {
    let post = move |to: &mut Posting, cells: &[Cell]| {
        let may_repeat = !to.is_line(cells);
        let step = move |&(count, highest): &(Value, Value), value: Value| match value.cmp(&highest)
        {
            std::cmp::Ordering::Greater => (count < seen).then(|| (count + 1, value)),
            order => (order.is_lt() || may_repeat || count == 0).then_some((count, highest)),
        };
        to.add(Automaton::new(to.vars(cells), (0, 0), step, move |&(count, _)| count == seen));
    };
    rule_on::<1>("skyscraper", clue(seen), line, post, beside(format!("[{seen}]")))
}

/// The first cell that is not higher than the one before it holds `value`.
pub fn hidden_skyscraper(value: Value, line: impl IntoIterator<Item = Cell>) -> Rule {
    // The state is the highest so far, until the hidden one is passed.
    let step = move |&highest: &Option<i64>, next: Value| match highest {
        None => Some(None),
        Some(highest) if i64::from(next) > highest => Some(Some(next.into())),
        Some(_) => (next == value).then_some(None),
    };
    let post = move |to: &mut Posting, cells: &[Cell]| {
        let is_line = to.is_line(cells);
        let step = move |highest: &Option<i64>, next| {
            step(highest, next).filter(|after| {
                !(is_line && next == value && (highest.is_none() || after.is_some()))
            })
        };
        to.add(Automaton::new(to.vars(cells), Some(i64::MIN), step, Option::is_none));
    };
    rule_on::<1>("hidden_skyscraper", clue(value), line, post, beside(format!("|{value}|")))
}

/// The Nth cell holds `value`, where N is the first cell.
pub fn numbered_room(value: Value, line: impl IntoIterator<Item = Cell>) -> Rule {
    rule_on::<1>(
        "numbered_room",
        clue(value),
        line,
        move |to, cells| to.points_at(cells[0], cells, value),
        beside(format!(":{value}:")),
    )
}

impl Posting<'_> {
    /// Whether the cells are known to differ, as part of one row or column.
    pub(super) fn is_line(&self, cells: &[Cell]) -> bool {
        let (first, last) = (cells[0], cells[cells.len() - 1]);
        self.latin
            && (first.row() == last.row() || first.column() == last.column())
            && first.to(last) == cells
    }
}
