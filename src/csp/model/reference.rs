//! The reference solver: the meaning of a model, written as a program.

use super::problem::Model;
use super::solution::Solution;
use crate::csp::value::Value;

/// Every choice of values, filtered by the constraints, in lexicographic order.
///
/// It is exponential in time and memory, and is there to test the real solver on small models.
pub fn brute_force(model: &Model) -> Vec<Solution> {
    let mut choices: Vec<Vec<Value>> = vec![Vec::new()];
    for domain in &model.domains {
        let extend = |choice: Vec<Value>| domain.iter().map(move |v| [&choice[..], &[v]].concat());
        choices = choices.into_iter().flat_map(extend).collect();
    }
    let satisfies_all = |solution: &Solution| {
        model.constraints.iter().all(|constraint| {
            let values: Vec<Value> = constraint.scope().iter().map(|&var| solution[var]).collect();
            constraint.is_satisfied(&values)
        })
    };
    choices.into_iter().map(Solution).filter(satisfies_all).collect()
}
