//! Half reification: a constraint that holds if a literal does (Feydy, Somogyi and Stuckey, 2011).

use super::conjunction::Conjunction;
use crate::csp::constraints::generic::lower;
use crate::csp::constraints::member::Member;
use crate::csp::model::{BuiltIn, Constraint, Hooks, Shared};
use crate::csp::propagator::{Handle, Inequality, Lowering, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, Sandbox};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

pub(crate) struct Implication {
    guard: Member,
    then: [Shared; 1],
    /// The guard's variable, then those of the constraint.
    scope: Vec<Var>,
}

impl Implication {
    pub fn new(guard: Member, then: Shared) -> Implication {
        Implication { scope: [&[guard.var], then.scope()].concat(), guard, then: [then] }
    }
}

impl Constraint for Implication {
    fn scope(&self) -> &[Var] {
        &self.scope
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        !self.guard.values.contains(values[0]) || self.then[0].is_satisfied(&values[1..])
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Implication {
    fn parts(&self) -> &[Shared] {
        &self.then
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let then = &self.then[0];
        Some(Arc::new(Guarded {
            guard: self.guard.literal(lowering.domains)?,
            then: Conjunction::new([(lower(then, &lowering.nested()), then.scope())]),
            scope: self.scope.clone(),
        }))
    }
}

/// The guard's variable has one word.
struct Guarded {
    guard: Literal,
    then: Conjunction,
    scope: Vec<Var>,
}

impl Propagator for Guarded {
    fn run(&self, domains: &mut Domains) -> Pruned {
        if domains.is_true(self.guard) {
            self.then.run(domains)
        } else if !domains.is_false(self.guard) && self.then.is_violated(domains) {
            domains.keep_bits(self.scope[0], !self.guard.bits)
        } else {
            Ok(())
        }
    }

    fn cost(&self) -> usize {
        2 + self.then.cost()
    }

    fn inequality(&self, var: Var, is_upper: bool) -> Option<Inequality> {
        self.then.inequality(var, is_upper)
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let unless = Literal { bits: !self.guard.bits, ..self.guard };
        if past.was_false(unless) {
            why.push(unless);
            return self.then.explain(past, removal, why);
        }
        let refute = |sandbox: &mut Sandbox, why: &mut Vec<Literal>| {
            self.then.refute(sandbox, past.sandboxes, why)
        };
        past.refuting(&self.scope, None, why, refute).map(|_| self.guard.bits)
    }
}
