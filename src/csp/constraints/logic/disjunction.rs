//! Constructive disjunction (Van Hentenryck, Saraswat and Deville, 1998).

use super::conjunction::Conjunction;
use crate::csp::propagator::{Handle, Lowering, Propagator};
use crate::csp::store::{Conflict, Domains, Literal, Past, Pruned, Removal};
use crate::csp::value::Var;
use std::sync::Arc;

pub(crate) struct Disjunction {
    pub alternatives: Vec<Conjunction>,
    pub scope: Vec<Var>,
}

impl Propagator for Disjunction {
    fn run(&self, domains: &mut Domains) -> Pruned {
        prune_any(&self.alternatives, domains, Conjunction::run)
    }

    fn cost(&self) -> usize {
        self.alternatives.iter().map(|alternative| 30 + alternative.cost()).sum()
    }

    /// Each alternative is run again, and then each of its steps explained.
    fn explanation_cost(&self) -> usize {
        4 * self.cost()
    }

    fn strengthened(&self, lowering: &Lowering) -> Option<Handle> {
        let mut alternatives: Option<Vec<Conjunction>> = None;
        for (at, alternative) in self.alternatives.iter().enumerate() {
            if let Some(stronger) = alternative.with_stronger_parts(lowering) {
                alternatives.get_or_insert_with(|| self.alternatives.clone())[at] = stronger;
            }
        }
        Some(Arc::new(Disjunction { alternatives: alternatives?, scope: self.scope.clone() }))
    }

    /// Every alternative fails, each for its own reasons.
    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.refuting(&self.scope, removal, why, |sandbox, why| {
            self.alternatives.iter().all(|own| own.refute(sandbox, past.sandboxes, why))
        })
    }
}

/// Tries each part in turn, and removes what all those that survive would remove.
pub(crate) fn prune_any<P>(
    parts: &[P],
    domains: &mut Domains,
    run: impl Fn(&P, &mut Domains) -> Pruned,
) -> Pruned {
    /// The first alternative's changes past this many are left alone.
    const MOST_COMMON: usize = 256;
    let (mark, cause) = (domains.mark(), domains.cause);
    domains.with_scratch(2 * MOST_COMMON, |domains, scratch| {
        // Each entry is a word that every survivor has narrowed, and the most that one left in it.
        let (common, mut count) = (scratch.as_chunks_mut::<2>().0, None);
        for part in parts {
            let survives = run(part, domains).is_ok();
            if survives {
                let listed = *count.get_or_insert_with(|| {
                    let entries = common.iter_mut().zip(&domains.trail[mark..]);
                    entries.map(|(entry, change)| *entry = [change.word.into(), 0]).count()
                });
                for [word, left] in &mut common[..listed] {
                    let own = domains.words()[*word as usize];
                    *left =
                        if domains.is_bound(*word as usize) { own.max(*left) } else { own | *left };
                }
            }
            domains.undo(mark);
            domains.cause = cause;
            if let Some(listed) = count.filter(|_| survives) {
                let mut kept = 0;
                for at in 0..listed {
                    common[kept] = common[at];
                    kept += usize::from(common[at][1] != domains.words()[common[at][0] as usize]);
                }
                if kept == 0 {
                    return Ok(());
                }
                count = Some(kept);
            }
        }
        for &[word, left] in &common[..count.ok_or(Conflict)?] {
            domains.set_word(word as usize, left);
        }
        Ok(())
    })
}
