//! The houses of a model: all-differents that must use all their values.

use crate::csp::propagator::{Clique, Lowering};
use crate::csp::value::Var;
use std::ops::Range;

/// The all-differents that use all their values, on one base. A set of them is a bit each.
pub(crate) struct Houses<'c> {
    pub(crate) all: Vec<&'c Clique>,
    pub(crate) base: i64,
    /// For each variable, the houses that hold it.
    pub(crate) holders: Vec<u128>,
    /// For each house, those that share a variable with it.
    pub(crate) meets: Vec<u128>,
}

impl<'c> Houses<'c> {
    /// With very many houses, their unions are too many to look through.
    pub(crate) fn of(lowering: &Lowering<'c>) -> Option<Houses<'c>> {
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

    pub(crate) fn holding(&self, var: Var) -> u128 {
        self.holders[var.index()]
    }

    /// The runs of disjoint houses in the model's order, as neighbouring rows are.
    pub(crate) fn runs(&self) -> impl Iterator<Item = Range<usize>> + '_ {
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
