//! Counts of values over variables that lie across many all-differents.

use crate::csp::compile::flat_model::FlatModel;
use crate::csp::constraints::{Count, SameValues, Tallies};
use crate::csp::engine::{Node, Reason};
use crate::csp::model::Shared;
use crate::csp::propagator::{Clique, Lowering};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

/// A smaller set says little of the houses that it meets.
const SMALLEST_SET: usize = 8;
const MOST_FAMILIES: usize = 3;
const MOST_TALLIES: usize = 32;

pub(crate) fn tallies_by_house(flat: &FlatModel, lowering: &Lowering) -> Vec<Node> {
    let families = std::cell::LazyCell::new(|| families(lowering));
    let tallies = |sets: &[&[Var]], allows: &dyn Fn(i64, usize) -> bool| {
        let is_spread = |set: &&[Var]| {
            (SMALLEST_SET..128).contains(&set.len()) && !lowering.cliques.all_differ(set)
        };
        (sets.iter().any(is_spread) && !families.is_empty())
            .then(|| Tallies::new(sets, allows, &families, lowering))?
    };
    let of = |constraint: &Shared| {
        if let Some(same) = constraint.as_kind::<SameValues>() {
            return tallies(&Vec::from_iter(same.groups()), &|_, _| true);
        }
        let quotas = &constraint.as_kind::<Count>().filter(|own| own.quotas.len() > 1)?.quotas;
        let allows = |value: i64, count: usize| {
            let mut own =
                quotas.iter().filter(|quota| quota.values.single().map(i64::from) == Some(value));
            own.all(|quota| quota.counts.contains(count as Value))
        };
        tallies(&[constraint.scope()], &allows)
    };
    let all = flat
        .constraints
        .iter()
        .zip(&flat.origins)
        .filter_map(|(own, &origin)| Some((of(own)?, origin)));
    let node = |(tallies, origin): (Tallies, _)| {
        let scope = tallies.scope();
        Node { may_rest: true, ..Node::new(Arc::new(tallies), &scope, origin, Reason::Unsupported) }
    };
    all.take(MOST_TALLIES).map(node).collect()
}

/// The first runs of disjoint cliques in the model's order, as the rows of a grid are.
fn families<'c>(lowering: &Lowering<'c>) -> Vec<Vec<&'c Clique>> {
    let mut families: Vec<Vec<&Clique>> = Vec::new();
    let mut family_of = vec![0; lowering.domains.vars().len()];
    for clique in lowering.cliques.all.iter().filter(|clique| clique.vars.len() > 2) {
        if clique.vars.iter().any(|var| family_of[var.index()] == families.len()) {
            families.push(Vec::new());
        }
        clique.vars.iter().for_each(|var| family_of[var.index()] = families.len());
        families.last_mut().into_iter().for_each(|family| family.push(clique));
    }
    families.retain(|family| family.len() > 1);
    families.truncate(MOST_FAMILIES);
    families
}
