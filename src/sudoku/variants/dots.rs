//! Marks between two cells, and the negative rules that speak of the pairs with no mark.

use crate::csp::{Sum, Value};
use crate::grid::{Arg, Cell, Form, Posting, Rule, Shape};

const KROPKI: &[&str] = &["white_dot", "black_dot", "difference", "ratio"];

fn mark(
    keyword: &'static str,
    clue: Option<Value>,
    [a, b]: [Cell; 2],
    holds: impl Fn(i64, i64) -> bool + Copy + Send + Sync + 'static,
) -> Rule {
    let args =
        clue.map(|clue| Arg::Number(clue.into())).into_iter().chain([Arg::Cell(a), Arg::Cell(b)]);
    Rule::new(Form::Call(keyword, args.collect()), move |to| to.pair(a, b, holds))
}

fn differ_by(gap: Value) -> impl Fn(i64, i64) -> bool + Copy {
    move |a, b| (a - b).abs() == i64::from(gap)
}

fn in_ratio(factor: Value) -> impl Fn(i64, i64) -> bool + Copy {
    move |a, b| a == i64::from(factor) * b || b == i64::from(factor) * a
}

/// A white kropki dot: the values are consecutive.
pub fn white_dot(a: Cell, b: Cell) -> Rule {
    mark("white_dot", None, [a, b], differ_by(1)).drawn([Shape::Dot(
        vec![a, b],
        false,
        String::new(),
    )])
}

/// A black kropki dot: one value is twice the other.
pub fn black_dot(a: Cell, b: Cell) -> Rule {
    mark("black_dot", None, [a, b], in_ratio(2)).drawn([Shape::Dot(
        vec![a, b],
        true,
        String::new(),
    )])
}

/// The values differ by `gap`.
pub fn difference(gap: Value, a: Cell, b: Cell) -> Rule {
    mark("difference", Some(gap), [a, b], differ_by(gap)).drawn([Shape::Dot(
        vec![a, b],
        false,
        gap.to_string(),
    )])
}

/// One value is `factor` times the other.
pub fn ratio(factor: Value, a: Cell, b: Cell) -> Rule {
    mark("ratio", Some(factor), [a, b], in_ratio(factor)).drawn([Shape::Dot(
        vec![a, b],
        true,
        factor.to_string(),
    )])
}

/// The values add up to `total`: 10 for an X, 5 for a V.
pub fn xv(total: Value, a: Cell, b: Cell) -> Rule {
    let label = match total {
        5 => "V".into(),
        10 => "X".into(),
        _ => total.to_string(),
    };
    let form = Form::Call("xv", vec![Arg::Number(total.into()), Arg::Cell(a), Arg::Cell(b)]);
    Rule::new(form, move |to| to.add(Sum::new(to.vars(&[a, b]), total.into())))
        .drawn([Shape::Edge(a, b, label)])
}

/// The first value is the greater.
pub fn greater_than(a: Cell, b: Cell) -> Rule {
    mark("greater_than", None, [a, b], |a, b| a > b).drawn([Shape::Greater(a, b)])
}

/// Forbids a relation between neighbours that have none of the `marks`.
fn negative(
    keyword: &'static str,
    clue: Option<Value>,
    marks: &'static [&'static str],
    related: impl Fn(i64, i64) -> bool + Copy + Send + Sync + 'static,
) -> Rule {
    let args = clue.map(|clue| Arg::Number(clue.into())).into_iter().collect();
    Rule::new(Form::Call(keyword, args), move |to: &mut Posting| {
        let mut unmarked = to.board.adjacent();
        unmarked.retain(|&pair| !marks.iter().any(|mark| to.has_dot(mark, pair)));
        unmarked.into_iter().for_each(|[a, b]| to.pair(a, b, move |a, b| !related(a, b)));
    })
    .weighing(|_, _| 24)
}

/// All dots are given: neighbours with no dot are not consecutive, and neither is twice the other.
pub fn negative_kropki() -> Rule {
    negative("negative_kropki", None, KROPKI, |a, b| differ_by(1)(a, b) || in_ratio(2)(a, b))
}

/// Neighbours with no dot of either colour do not differ by `gap`.
pub fn negative_difference(gap: Value) -> Rule {
    negative("negative_difference", Some(gap), KROPKI, differ_by(gap))
}

/// Neighbours with no dot of either colour are not in the ratio `factor` to 1.
pub fn negative_ratio(factor: Value) -> Rule {
    negative("negative_ratio", Some(factor), KROPKI, in_ratio(factor))
}

/// All Xs and Vs are given: neighbours with neither do not add up to 5 or 10.
pub fn negative_xv() -> Rule {
    negative("negative_xv", None, &["xv"], |a, b| a + b == 5 || a + b == 10)
}

/// Forbids a relation within each of the pairs.
fn barred(
    keyword: &'static str,
    clue: Value,
    pairs: impl IntoIterator<Item = [Cell; 2]>,
    related: impl Fn(i64, i64) -> bool + Copy + Send + Sync + 'static,
) -> Rule {
    let pairs: Vec<Vec<Cell>> = pairs.into_iter().map(Vec::from).collect();
    let form = Form::Call(keyword, vec![Arg::Number(clue.into()), Arg::groups(&pairs)]);
    let post = move |to: &mut Posting| {
        pairs.iter().for_each(|pair| to.pair(pair[0], pair[1], move |a, b| !related(a, b)));
    };
    Rule::new(form, post).weighing(|_, _| 5)
}

/// None of the pairs differs by `gap`.
pub fn no_difference(gap: Value, pairs: impl IntoIterator<Item = [Cell; 2]>) -> Rule {
    barred("no_difference", gap, pairs, differ_by(gap))
}

/// None of the pairs is in the ratio `factor` to 1.
pub fn no_ratio(factor: Value, pairs: impl IntoIterator<Item = [Cell; 2]>) -> Rule {
    barred("no_ratio", factor, pairs, in_ratio(factor))
}

/// None of the pairs adds up to `total`.
pub fn no_sum(total: Value, pairs: impl IntoIterator<Item = [Cell; 2]>) -> Rule {
    barred("no_sum", total, pairs, move |a, b| a + b == i64::from(total))
}
