//! What a constraint may know when it chooses its propagator.

use super::cliques::Cliques;
use crate::csp::limits::Limits;
use crate::csp::store::Domains;
use crate::csp::value::Var;
use std::cell::Cell;

/// The steps that all of a model's automata, tables and relations may take to unroll, and one of them.
const MODEL_UNROLL_LIMIT: usize = 40_000_000;
const UNROLL_LIMIT: usize = 4_000_000;

/// What a constraint wants of the way that its variables are stored, least first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Needs {
    /// It reads and moves only bounds.
    Bounds,
    /// It removes single values.
    Values,
    /// It compares its variables' values a word at a time, so their masks should share a base.
    SharedBase,
}

/// What the propagators of one network have used up.
#[derive(Clone, Default)]
pub(crate) struct Usage {
    pub unroll_steps: Cell<usize>,
    pub state_slots: Cell<usize>,
}

#[derive(Clone, Copy)]
pub(crate) struct Lowering<'a> {
    /// Every later domain lies within these.
    pub domains: &'a Domains,
    pub cliques: &'a Cliques,
    pub limits: &'a Limits,
    pub usage: &'a Usage,
    /// Whether another propagator will run it, on trial. It then keeps no state, and looks at no
    /// variable outside its scope.
    pub is_nested: bool,
}

impl Lowering<'_> {
    pub fn nested(&self) -> Self {
        Lowering { is_nested: true, ..*self }
    }

    /// Reserves slots of state, and returns the first.
    pub fn reserve_state(&self, slots: usize) -> usize {
        self.usage.state_slots.replace(self.usage.state_slots.get() + slots)
    }

    pub fn are_narrow(&self, vars: &[Var]) -> bool {
        !vars.is_empty() && vars.iter().all(|&var| self.domains.is_narrow(var))
    }

    /// The steps that the next diagram may take to unroll.
    pub fn unroll_limit(&self) -> usize {
        UNROLL_LIMIT.min(MODEL_UNROLL_LIMIT.saturating_sub(self.usage.unroll_steps.get()))
    }

    pub fn spend_unrolling(&self, steps: usize) {
        self.usage.unroll_steps.set(self.usage.unroll_steps.get() + steps);
    }
}
