//! What a search decides.

use super::domains::{Domains, Pruned};
use crate::csp::value::{Value, Var};

/// "This variable takes this value", or at most this value; or the opposite.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    pub var: Var,
    pub value: Value,
    pub is_bound: bool,
    pub holds: bool,
}

impl Choice {
    pub fn take(var: Var, value: Value) -> Choice {
        Choice { var, value, is_bound: false, holds: true }
    }

    pub fn at_most(var: Var, value: Value) -> Choice {
        Choice { var, value, is_bound: true, holds: true }
    }

    /// The choices that keep an interval within two bounds.
    pub fn between(var: Var, least: Value, most: Value) -> Vec<Choice> {
        let from = least.checked_sub(1).map(|below| Choice::at_most(var, below).opposite());
        from.into_iter().chain([Choice::at_most(var, most)]).collect()
    }

    /// A choice that keeps `value`, and whose opposite the domains can hold. An interval takes two
    /// of them to be fixed.
    #[inline]
    pub fn toward(var: Var, value: Value, domains: &Domains) -> Choice {
        if !domains.is_interval(var) {
            Choice::take(var, value)
        } else if value < domains.max(var) || domains.is_fixed(var) {
            Choice::at_most(var, value)
        } else {
            Choice::at_most(var, value - 1).opposite()
        }
    }

    /// A mask's least value, or an interval's lower half.
    #[inline]
    pub fn least(var: Var, domains: &Domains) -> Choice {
        if !domains.is_interval(var) {
            return Choice::take(var, domains.min(var));
        }
        let (least, most) = domains.bounds(var);
        Choice::at_most(var, (least + most).div_euclid(2) as Value)
    }

    pub fn opposite(self) -> Choice {
        Choice { holds: !self.holds, ..self }
    }

    pub fn allows(self, value: Value) -> bool {
        self.holds == if self.is_bound { value <= self.value } else { value == self.value }
    }

    #[inline]
    pub fn apply(self, domains: &mut Domains) -> Pruned {
        let Choice { var, value, .. } = self;
        match (self.is_bound, self.holds) {
            (false, true) => domains.assign(var, value),
            (false, false) => domains.remove(var, value),
            (true, true) => domains.clamp(var, i64::MIN, value.into()),
            (true, false) => domains.clamp(var, i64::from(value) + 1, i64::MAX),
        }
    }
}
