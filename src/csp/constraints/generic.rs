//! The propagators that serve any constraint, and the choice between those and its own.

use crate::csp::model::{Constraint, Shared, enforce};
use crate::csp::propagator::{Handle, Lowering, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal};
use crate::csp::value::{Var, ones};
use std::sync::Arc;

/// The fastest propagator for a constraint.
pub(crate) fn lower(constraint: &Shared, lowering: &Lowering) -> Handle {
    let domains = lowering.domains;
    if let [var] = *constraint.scope()
        && domains.is_narrow(var)
    {
        let holds = |&bit: &usize| constraint.is_satisfied(&[domains.value_at(var.index(), bit)]);
        let values = ones(domains.bits(var)).filter(holds).map(|bit| 1 << bit).sum();
        return Arc::new(Within(var, values));
    }
    let own = constraint.hooks().propagator(lowering);
    own.unwrap_or_else(|| Arc::new(Generic(constraint.clone())))
}

/// A constraint that prunes and explains for itself.
pub(crate) struct Generic(pub Shared);

impl Propagator for Generic {
    fn run(&self, domains: &mut Domains) -> Pruned {
        if domains.is_stopped() { Ok(()) } else { enforce(&*self.0, domains) }
    }

    fn cost(&self) -> usize {
        200 + 20 * self.0.scope().len()
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.explain_by(self.0.scope(), removal, why, |why| self.0.explain(why))
    }
}

/// The same for a built-in one, which needs no checking: its time is bounded, and its pruning fails
/// wherever its test would.
pub(crate) struct Trusted<C> {
    constraint: C,
    cost: usize,
}

impl<C: Constraint> Trusted<C> {
    pub fn handle(constraint: C, cost: usize) -> Option<Handle> {
        Some(Arc::new(Trusted { constraint, cost }))
    }
}

impl<C: Constraint> Propagator for Trusted<C> {
    fn run(&self, domains: &mut Domains) -> Pruned {
        self.constraint.prune(domains)
    }

    fn cost(&self) -> usize {
        self.cost
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.explain_by(self.constraint.scope(), removal, why, |why| self.constraint.explain(why))
    }
}

/// The bits that a variable may keep.
struct Within(Var, u64);

impl Propagator for Within {
    fn run(&self, domains: &mut Domains) -> Pruned {
        domains.keep_bits(self.0, self.1)
    }

    fn cost(&self) -> usize {
        2
    }

    fn is_idempotent(&self) -> bool {
        true
    }

    fn is_exact(&self) -> bool {
        true
    }

    fn explain(&self, _: &Past, _: Option<Removal>, _: &mut Vec<Literal>) -> Option<u64> {
        Some(0)
    }
}
