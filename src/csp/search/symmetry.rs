//! Interchangeable values, as the colours of a graph or the digits of an empty grid are.
//!
//! If values can be renamed freely, the variables of one all-different may as well take the first
//! few. Each solution found that way stands for one solution for each way of renaming those.

use crate::csp::engine::Engine;
use crate::csp::model::Solution;
use crate::csp::store::Choice;
use crate::csp::value::{Value, Var};
use num_bigint::BigUint;

#[derive(Clone, Default)]
pub(crate) struct Symmetry {
    /// The choices that break it: none if there is no symmetry.
    pub cube: Vec<Choice>,
    values: Vec<Value>,
}

impl Symmetry {
    /// `engine` is at its root, and `focus` is a whole component.
    pub fn find(engine: &Engine, focus: &[Var]) -> Symmetry {
        let (network, domains) = (engine.network, &engine.domains);
        let Some(&first) =
            focus.first().filter(|_| network.only_differences && !domains.has_intervals())
        else {
            return Symmetry::default();
        };
        if !focus.iter().all(|&var| domains.values(var).eq(domains.values(first))) {
            return Symmetry::default();
        }
        let constraints = focus.iter().flat_map(|&var| network.graph.constraints_on(var));
        let cliques = constraints.filter(|id| id.index() < network.constraints.len());
        let degree = |var: &Var| network.graph.constraints_on(*var).count();
        let mut cliques: Vec<&[Var]> =
            cliques.map(|id| &network.nodes[id.index()].scope[..]).collect();
        let largest = cliques.iter().map(|clique| clique.len()).max().unwrap_or(0);
        cliques.retain(|clique| clique.len() == largest);
        cliques.sort_unstable_by_key(|clique| clique.as_ptr());
        cliques.dedup_by_key(|clique| clique.as_ptr());
        let clique = cliques
            .into_iter()
            .max_by_key(|&clique| (clique.iter().map(degree).sum::<usize>(), clique));
        let values: Vec<Value> = domains.values(first).collect();
        let cube = clique
            .into_iter()
            .flatten()
            .zip(&values)
            .map(|(&var, &value)| Choice::take(var, value));
        Symmetry { cube: cube.collect(), values }
    }

    /// How many solutions each one found stands for.
    pub fn multiplicity(&self) -> BigUint {
        (0..self.cube.len()).map(|fixed| BigUint::from(self.values.len() - fixed)).product()
    }

    /// The solutions that `solution` stands for, itself first.
    pub fn images(&self, solution: Solution) -> impl Iterator<Item = Solution> + use<> {
        let (values, fixed) = (self.values.clone(), self.cube.len());
        let renamings = std::iter::successors(Some(values.clone()), move |renaming| {
            next_renaming(renaming, fixed)
        });
        renamings.map(move |renaming| {
            let rename =
                |value: &Value| values.binary_search(value).map_or(*value, |at| renaming[at]);
            Solution::new(solution.0.iter().map(rename).collect())
        })
    }
}

/// The next permutation that differs in its first `fixed` places, with the others in rising order.
fn next_renaming(renaming: &[Value], fixed: usize) -> Option<Vec<Value>> {
    let mut next = renaming.to_vec();
    next[fixed..].reverse();
    let pivot = next.windows(2).rposition(|pair| pair[0] < pair[1])?;
    let successor = next.iter().rposition(|&value| value > next[pivot])?;
    next.swap(pivot, successor);
    next[pivot + 1..].reverse();
    Some(next)
}
