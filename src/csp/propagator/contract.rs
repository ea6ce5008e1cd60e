//! What the engine runs: a constraint, compiled for one model's domains.

use super::cliques::Cliques;
use crate::csp::constraints::{AllDifferent, prune_all, prune_any};
use crate::csp::model::{Shared, enforce};
use crate::csp::store::{Domains, Literal, Past, Pruned};
use crate::csp::value::Var;
use std::sync::Arc;

/// Values that a propagator took from a variable of one word.
#[derive(Clone, Copy)]
pub(crate) struct Removal {
    pub var: Var,
    pub bits: u64,
    pub by_hidden_single: bool,
}

/// A propagator keeps no state, so backtracking need not tell it anything. With its variables all
/// fixed, it must fail unless its constraint holds.
pub(crate) trait Propagator: Send + Sync {
    fn run(&self, domains: &mut Domains) -> Pruned;

    /// Roughly the steps in one run. Cheap propagators go first.
    fn cost(&self) -> usize;

    /// Whether a second run straight after the first would do nothing.
    fn is_idempotent(&self) -> bool {
        false
    }

    /// Whether it leaves only values that a satisfying assignment uses.
    fn is_exact(&self) -> bool {
        false
    }

    /// Whether it has nothing to do until a variable is fixed.
    fn waits_for_values(&self) -> bool {
        false
    }

    /// Whether it is an all-different that must use all its values.
    fn is_house(&self) -> bool {
        false
    }

    /// A form that prunes more, from knowing which variables differ, but takes long to build.
    fn strengthened(&self, _cliques: &Cliques, _domains: &Domains) -> Option<Handle> {
        None
    }

    /// Lists earlier removals that force `removal`, or with `None` the failure, and returns all the
    /// bits that they rule out. Returning `None` blames every earlier removal in the scope.
    fn explain(
        &self,
        _past: &Past,
        _removal: Option<Removal>,
        _why: &mut Vec<Literal>,
    ) -> Option<u64> {
        None
    }
}

pub(crate) type Handle = Arc<dyn Propagator>;

/// A constraint that prunes for itself.
pub(crate) struct Generic(pub Shared);

impl Propagator for Generic {
    fn run(&self, domains: &mut Domains) -> Pruned {
        if domains.is_stopped() { Ok(()) } else { enforce(&*self.0, domains) }
    }

    fn cost(&self) -> usize {
        200 + 20 * self.0.scope().len()
    }
}

/// An all-different of any width, taken as pairwise `!=`.
pub(crate) struct Pairwise(pub AllDifferent);

impl Propagator for Pairwise {
    fn run(&self, domains: &mut Domains) -> Pruned {
        self.0.prune_naked(domains)
    }

    fn cost(&self) -> usize {
        20 * self.0.terms().count()
    }

    fn waits_for_values(&self) -> bool {
        true
    }
}

/// The parts, if any of them can be strengthened.
fn strengthened_parts(
    parts: &[Handle],
    cliques: &Cliques,
    domains: &Domains,
) -> Option<Vec<Handle>> {
    let strengthen =
        |part: &Handle| part.strengthened(cliques, domains).unwrap_or_else(|| part.clone());
    let strong: Vec<Handle> = parts.iter().map(strengthen).collect();
    strong.iter().zip(parts).any(|(strong, part)| !Arc::ptr_eq(strong, part)).then_some(strong)
}

pub(crate) struct Conjunction(pub Vec<Handle>);

impl Propagator for Conjunction {
    fn run(&self, domains: &mut Domains) -> Pruned {
        prune_all(&self.0, domains, |part, domains| part.run(domains))
    }

    fn cost(&self) -> usize {
        self.0.iter().map(|part| part.cost()).sum()
    }

    fn strengthened(&self, cliques: &Cliques, domains: &Domains) -> Option<Handle> {
        Some(Arc::new(Conjunction(strengthened_parts(&self.0, cliques, domains)?)))
    }
}

pub(crate) struct Disjunction(pub Vec<Handle>);

impl Propagator for Disjunction {
    fn run(&self, domains: &mut Domains) -> Pruned {
        prune_any(&self.0, domains, |part, domains| part.run(domains))
    }

    fn cost(&self) -> usize {
        self.0.iter().map(|part| 30 + part.cost()).sum()
    }

    fn strengthened(&self, cliques: &Cliques, domains: &Domains) -> Option<Handle> {
        Some(Arc::new(Disjunction(strengthened_parts(&self.0, cliques, domains)?)))
    }
}
