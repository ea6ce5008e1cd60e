//! A rule that ISS has no name for, written as the constraints that it posts. ISS can state any
//! relation on one cell or two, and sums, all-differents and choices among those.

use super::codes;
use super::grid::{Grid, alternative, choice};
use crate::csp::{AllDifferent, AllOf, AnyOf, Constraint, Shared, Sum, Var};
use crate::formats::write::leaves::{self, as_marks, holds, variables};
use crate::grid::{Cell, Rule};
use percent_encoding::{NON_ALPHANUMERIC, utf8_percent_encode};

const LARGEST_WEIGHT: i64 = 100;

pub(super) fn entries(grid: &Grid, rule: &Rule) -> Option<Vec<String>> {
    let name = format!("{:.60}", rule.name(grid.puzzle.board()));
    let label = format!("_{}", utf8_percent_encode(&name, NON_ALPHANUMERIC));
    all(grid, &leaves::constraints(grid.puzzle, rule), &label)
}

fn all(grid: &Grid, constraints: &[Shared], label: &str) -> Option<Vec<String>> {
    let each = constraints.iter().map(|constraint| one(grid, &**constraint, label));
    Some(each.collect::<Option<Vec<Vec<String>>>>()?.concat())
}

fn one(grid: &Grid, constraint: &dyn Constraint, label: &str) -> Option<Vec<String>> {
    let (board, vars) = (grid.puzzle.board(), variables(constraint));
    let cells =
        |vars: &[Var]| -> Vec<Cell> { vars.iter().map(|v| board.places()[v.index()]).collect() };
    let has_repeats = vars.len() < constraint.scope().len();
    let distinct = || grid.entry("AllDifferent", &[], &cells(constraint.scope()));
    if let Some((cell, values)) = as_marks(grid.puzzle, constraint) {
        let marks = format!(".~{}", grid.marks(cell, &values));
        Some(vec![if values.is_empty() { choice([]) } else { marks }])
    } else if vars.is_empty() {
        Some(if constraint.is_satisfied(&[]) { Vec::new() } else { vec![choice([])] })
    } else if constraint.as_kind::<AllDifferent>().is_some_and(|own| own.plain().is_some()) {
        Some(vec![if has_repeats { choice([]) } else { distinct() }])
    } else if let [first, second] = vars[..] {
        let values = || board.values().iter();
        let pairs = values().flat_map(|a| values().map(move |b| (a, b)));
        let bits: Vec<bool> =
            pairs.map(|(a, b)| holds(constraint, |var| if var == first { a } else { b })).collect();
        Some(vec![grid.entry(
            "Pair",
            &[codes::bit_set(&bits), label.into()],
            &cells(&[first, second]),
        )])
    } else if let Some(sum) = constraint.as_kind::<Sum>() {
        let weight = |var: Var| {
            let own = constraint.scope().iter().zip(&sum.weights).filter(|term| *term.0 == var);
            own.fold(0i64, |weight, term| weight.saturating_add(*term.1))
        };
        let vars: Vec<Var> = vars.into_iter().filter(|&var| weight(var) != 0).collect();
        let (total, weights) = (*sum.totals.start(), vars.iter().map(|&var| weight(var)));
        let is_small = weights.clone().all(|w| (-LARGEST_WEIGHT..=LARGEST_WEIGHT).contains(&w));
        if total != *sum.totals.end()
            || !is_small
            || vars.is_empty()
            || (has_repeats && sum.distinct.is_some())
        {
            return None;
        }
        let clue = match weights.clone().all(|weight| weight == 1) {
            true => total.to_string(),
            false => weights.fold(format!("{total}_="), |text, weight| format!("{text}_{weight}")),
        };
        let own = grid.entry("Sum", &[clue], &cells(&vars));
        Some([own].into_iter().chain(sum.distinct.as_ref().map(|_| distinct())).collect())
    } else if let Some(parts) = constraint.as_kind::<AllOf>() {
        all(grid, parts.parts(), label)
    } else {
        let parts = constraint.as_kind::<AnyOf>()?.parts().iter();
        let alternatives = parts.map(|part| one(grid, &**part, label).map(alternative));
        Some(vec![choice(alternatives.collect::<Option<Vec<String>>>()?)])
    }
}
