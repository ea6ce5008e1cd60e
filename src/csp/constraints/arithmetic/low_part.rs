//! The low part of a wide variable: its value, cut off at a cap. That fits a word, so constraints
//! that work on sets of small values can use it in the place of the whole.

use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs, Propagator};
use crate::csp::store::{Domains, Pruned};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct LowPart {
    /// The whole, and the part.
    pub vars: [Var; 2],
    pub cap: Value,
}

impl Constraint for LowPart {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        values[0].min(self.cap) == values[1]
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for LowPart {
    fn needs(&self) -> Needs {
        Needs::Bounds
    }

    fn propagator(&self, _: &Lowering) -> Option<Handle> {
        Some(Arc::new(self.clone()))
    }
}

impl Propagator for LowPart {
    /// The whole follows only once the part is fixed, which keeps the trail short.
    fn run(&self, domains: &mut Domains) -> Pruned {
        let ([whole, part], cap) = (self.vars, i64::from(self.cap));
        let (least, most) = domains.bounds(whole);
        domains.clamp(part, least.min(cap), most)?;
        match domains.value(part) {
            Some(value) if value == self.cap => domains.clamp(whole, cap, i64::MAX),
            Some(value) => domains.assign(whole, value),
            None => Ok(()),
        }
    }

    fn cost(&self) -> usize {
        10
    }
}
