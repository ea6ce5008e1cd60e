//! The reference solver: the meaning of a model, written as a program.

use super::constraint::Shared;
use super::problem::Model;
use super::solution::Solution;
use crate::csp::value::{Domain, Value, Var};

/// Every choice of values, filtered by the constraints, in lexicographic order.
///
/// It is exponential in time and memory, and is there to test the real solver on small models.
pub fn brute_force(model: &Model) -> Vec<Solution> {
    let visible = model.visible();
    let shown = |values: Vec<Value>| visible.solution(|var| values[var.index()]);
    let mut solutions: Vec<Solution> =
        assignments(&model.domains, &model.constraints).into_iter().map(shown).collect();
    solutions.sort();
    solutions.dedup();
    solutions
}

/// The assignments of all the variables that satisfy the constraints. Each constraint is tested
/// once its last variable has a value.
pub(crate) fn assignments(domains: &[Domain], constraints: &[Shared]) -> Vec<Vec<Value>> {
    let holds = |choice: &Vec<Value>| {
        let last = choice.len().checked_sub(1).map(Var::at);
        constraints.iter().filter(|own| own.scope().iter().copied().max() == last).all(|own| {
            own.is_satisfied(&own.scope().iter().map(|var| choice[var.index()]).collect::<Vec<_>>())
        })
    };
    let mut choices: Vec<Vec<Value>> = [Vec::new()].into_iter().filter(holds).collect();
    for domain in domains {
        let extend = |choice: Vec<Value>| domain.iter().map(move |v| [&choice[..], &[v]].concat());
        choices = choices.into_iter().flat_map(extend).filter(holds).collect();
    }
    choices
}
