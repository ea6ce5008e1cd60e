//! The value that leaves a variable's peers the most.

use crate::csp::constraints::AllDifferent;
use crate::csp::model::Shared;
use crate::csp::store::Domains;
use crate::csp::value::{Value, Var, unique};
use rustc_hash::FxHashMap;

/// Only this many of a variable's least values are compared.
const MOST_COMPARED: usize = 256;

/// For each variable, its constraints.
pub(crate) struct Neighbourhoods(Vec<Vec<Shared>>);

impl Neighbourhoods {
    pub fn new(variables: usize, constraints: &[Shared]) -> Neighbourhoods {
        let mut all = vec![Vec::new(); variables];
        for constraint in constraints {
            unique(constraint.scope())
                .iter()
                .for_each(|var| all[var.index()].push(constraint.clone()));
        }
        Neighbourhoods(all)
    }

    /// In a tie, the least.
    pub fn least_constraining(&self, var: Var, domains: &Domains) -> Option<Value> {
        let mut trial = domains.without_past();
        domains.values(var).take(MOST_COMPARED).min_by_key(|&value| {
            let ruled_out =
                trial.assign(var, value).ok().and_then(|()| self.ruled_out(var, &mut trial));
            trial.undo(0);
            ruled_out.unwrap_or(u64::MAX)
        })
    }

    /// How many values the constraints on a fixed variable remove, each by itself, unless one fails.
    fn ruled_out(&self, var: Var, domains: &mut Domains) -> Option<u64> {
        let (mark, mut lost) = (domains.mark(), FxHashMap::<usize, u64>::default());
        for constraint in &self.0[var.index()] {
            match constraint.as_kind::<AllDifferent>() {
                Some(distinct) => distinct.0.prune_naked(domains).ok()?,
                None => constraint.prune(domains).ok()?,
            }
            for change in &domains.trail[mark..] {
                let (word, own) =
                    (change.word as usize, lost.entry(change.word as usize).or_default());
                *own = match domains.is_bound(word) {
                    true => (*own).max(
                        (domains.words()[word] ^ change.removed).abs_diff(domains.words()[word]),
                    ),
                    false => *own | change.removed,
                };
            }
            domains.undo(mark);
        }
        let count = |(&word, &lost): (&usize, &u64)| {
            if domains.is_bound(word) { lost } else { lost.count_ones().into() }
        };
        Some(lost.iter().map(count).sum())
    }
}
