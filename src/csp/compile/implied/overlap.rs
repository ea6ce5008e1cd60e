//! Locked candidates between a house and another all-different.

use crate::csp::propagator::{Group, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal};

/// A value that the rest of the house cannot take lies in the overlap, and so not beyond it.
pub struct Overlap {
    /// The values that the house must use.
    pub values: u64,
    pub rest: Group<6>,
    pub beyond: Group<6>,
    /// Whether the other is a house of the same values, so that it works both ways.
    pub mutual: bool,
}

impl Propagator for Overlap {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let (rest, beyond) = (self.rest.union(domains), self.beyond.union(domains));
        if beyond & self.values & !rest != 0 {
            self.beyond.keep(rest | !self.values, domains)?;
        }
        if self.mutual && rest & !beyond != 0 {
            self.rest.keep(beyond, domains)?;
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        9 + self.rest.vars().count()
    }

    fn is_idempotent(&self) -> bool {
        true
    }

    fn explain(
        &self,
        _past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let Removal { var, bits, .. } = removal?;
        let other_side =
            if self.rest.vars().any(|own| own == var) { &self.beyond } else { &self.rest };
        why.extend(other_side.vars().map(|other| Literal::of(other, bits)));
        Some(bits)
    }
}
