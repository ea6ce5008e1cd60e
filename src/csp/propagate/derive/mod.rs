//! Constraints that follow from the model's own, and that prune what those cannot alone.

mod choices;
mod merges;
mod overlaps;
mod totals;

use super::cliques::Clique;
use super::lower::Lowering;
use super::network::Node;
use crate::csp::constraint::Shared;
use crate::csp::domain::Var;
use std::ops::Range;

pub(super) use choices::only_alternative;

pub(super) fn implied_nodes(constraints: &[Shared], lowering: &Lowering) -> Vec<Node> {
    let mut nodes = overlaps::locked_candidates(lowering.cliques);
    if let Some(houses) = Houses::of(lowering) {
        nodes.extend(overlaps::leftovers(&houses));
        nodes.extend(totals::implied_sums(constraints, &houses, lowering));
    }
    nodes
}

/// The all-differents that use all their values, on one base. A set of them is a bit each.
struct Houses<'c> {
    all: Vec<&'c Clique>,
    base: i64,
    /// For each variable, the houses that hold it.
    holders: Vec<u128>,
    /// For each house, those that share a variable with it.
    meets: Vec<u128>,
}

impl<'c> Houses<'c> {
    /// With very many houses, their unions are too many to look through.
    fn of(lowering: &Lowering<'c>) -> Option<Houses<'c>> {
        let base_of = |clique: &Clique| lowering.domains.base(clique.vars[0].index());
        let mut all: Vec<&Clique> = lowering
            .cliques
            .all
            .iter()
            .filter(|clique| clique.full.is_some() && clique.vars.len() > 2)
            .collect();
        let base = base_of(all.first().filter(|_| all.len() <= u128::BITS as usize)?);
        all.retain(|house| base_of(house) == base);
        let mut holders = vec![0; lowering.domains.vars().count()];
        for (at, house) in all.iter().enumerate() {
            house.vars.iter().for_each(|var| holders[var.index()] |= 1 << at);
        }
        let meets = all
            .iter()
            .map(|house| house.vars.iter().fold(0, |met, var| met | holders[var.index()]))
            .collect();
        Some(Houses { all, base, holders, meets })
    }

    fn holding(&self, var: Var) -> u128 {
        self.holders[var.index()]
    }

    /// The runs of disjoint houses in the model's order, as neighbouring rows are.
    fn runs(&self) -> impl Iterator<Item = Range<usize>> + '_ {
        (0..self.all.len()).flat_map(move |first| {
            let mut met = 0u128;
            let is_apart = move |&last: &usize| {
                let is_apart = met >> last & 1 == 0;
                met |= self.meets[last];
                is_apart
            };
            (first..self.all.len()).take_while(is_apart).map(move |last| first..last + 1)
        })
    }
}
