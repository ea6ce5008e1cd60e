//! Rules on classes of values that the setter chooses, such as the primes and the rest.

use super::lines::cycle;
use super::{rule_on, stroke};
use crate::csp::{Count, Domain, Value};
use crate::grid::{Arg, Board, Cell, Form, Posting, Rule, Stroke};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The class of each value that has one.
#[derive(Clone)]
struct Classes {
    of_value: Arc<FxHashMap<Value, usize>>,
    count: usize,
    are_disjoint: bool,
}

impl Classes {
    fn new(classes: &[Vec<Value>]) -> (Classes, Arg) {
        let each =
            classes.iter().enumerate().flat_map(|(at, own)| own.iter().map(move |&v| (v, at)));
        let of_value: FxHashMap<Value, usize> = each.clone().collect();
        let are_disjoint = each.into_iter().all(|(value, class)| of_value[&value] == class);
        let arg = Arg::List(classes.iter().cloned().map(Arg::numbers).collect());
        (Classes { of_value: Arc::new(of_value), count: classes.len(), are_disjoint }, arg)
    }

    fn of(&self, value: i64) -> Option<usize> {
        self.of_value.get(&Value::try_from(value).ok()?).copied()
    }

    fn check(&self, rule: Rule) -> Rule {
        let is_sound = self.are_disjoint && (1..=64).contains(&self.count);
        rule.needing("from 1 to 64 classes, with no value in two", move |_| is_sound)
    }
}

/// Each cell is in one of the classes, and any run of as many cells as there are classes has no two
/// of one class. An [`entropic`](super::entropic) line has the classes low, middle and high.
pub fn class_line(classes: Vec<Vec<Value>>, cells: impl IntoIterator<Item = Cell>) -> Rule {
    let (classes, arg) = Classes::new(&classes);
    let own = classes.clone();
    let post = move |to: &mut Posting, cells: &[Cell]| {
        for &cell in cells {
            let own = own.clone();
            to.restrict(cell, move |value| own.of(value.into()).is_some());
        }
        let (own, count) = (own.clone(), own.count);
        cycle(to, cells, count, move |value| own.of(value).map_or(-1, |class| class as i64));
    };
    let rule = rule_on::<1>("class_line", [arg], cells, post, stroke(Stroke::Band("peachpuff")));
    classes.check(rule.weighing(|_, cells| 10 * cells.min(64)))
}

/// Each 2x2 block holds a value of each class.
pub fn global_classes(classes: Vec<Vec<Value>>) -> Rule {
    let (classes, arg) = Classes::new(&classes);
    let own = classes.clone();
    let post = move |to: &mut Posting| {
        let members = |class| to.board.values().filter(|value| own.of(value.into()) == Some(class));
        let members: Vec<Domain> = (0..own.count).map(members).collect();
        for block in to.board.blocks() {
            let quota = |count: Count, class: &Domain| count.and(class.clone(), 1..=4);
            to.add(members.iter().fold(Count::over(to.vars(&block)), quota));
        }
    };
    let weight = |board: &Board, _| board.values().span().saturating_add(24);
    classes.check(Rule::new(Form::Call("global_classes", vec![arg]), post).weighing(weight))
}
