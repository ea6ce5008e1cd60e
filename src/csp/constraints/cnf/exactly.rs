//! An exact count of many flags. As two limits it teaches little, since each clause names the very
//! flags that held. A totalizer (Bailleux and Boufkhad, 2003) lets clauses speak of partial counts.

use super::at_most::AtMost;
use super::definition::Formula;
use crate::csp::constraints::generic::lower;
use crate::csp::constraints::logic::Conjunction;
use crate::csp::model::{BuiltIn, Constraint, Decomposer, Hooks, Shared};
use crate::csp::propagator::{Handle, Lowering};
use crate::csp::store::Flag;
use crate::csp::value::{Value, Var};
use std::sync::Arc;

pub(super) struct Exactly {
    vars: Vec<Var>,
    flags: Vec<Flag>,
    /// At most half of the flags.
    total: usize,
}

impl Exactly {
    /// Unless two limits do as well, or the totalizer would be too large.
    pub fn new(flags: &[Flag], total: usize) -> Option<Exactly> {
        const LEAST_TOTAL: usize = 7;
        const MOST_SIZE: usize = 5000;
        let rest = flags.len().checked_sub(total)?;
        let suits = total.min(rest) >= LEAST_TOTAL
            && flags.len().saturating_mul(total.min(rest)) <= MOST_SIZE;
        suits.then(|| Exactly {
            vars: flags.iter().map(|flag| flag.var).collect(),
            flags: flags.iter().map(|&flag| if total <= rest { flag } else { !flag }).collect(),
            total: total.min(rest),
        })
    }

    /// For each number from 1, that at least so many of `flags` hold. No more than the total may.
    fn count(&self, flags: &[Flag], formula: &mut Formula, to: &mut dyn Decomposer) -> Vec<Flag> {
        if flags.len() == 1 {
            return flags.to_vec();
        }
        let (left, right) = flags.split_at(flags.len() / 2);
        let (left, right) = (self.count(left, formula, to), self.count(right, formula, to));
        let sum: Vec<Flag> = (0..flags.len().min(self.total)).map(|_| to.boolean()).collect();
        for a in 0..=left.len() {
            for b in 0..=right.len().min(self.total + 1 - a) {
                let fewer = |counts: &[Flag], n: usize| n.checked_sub(1).map(|at| !counts[at]);
                if a + b > 0 {
                    let reached = sum.get(a + b - 1).copied();
                    formula
                        .clause([fewer(&left, a), fewer(&right, b), reached].into_iter().flatten());
                }
                if let Some(&more) = sum.get(a + b) {
                    let parts = [left.get(a), right.get(b)].into_iter().flatten().copied();
                    formula.clause(parts.chain([!more]));
                }
            }
        }
        sum
    }
}

impl Constraint for Exactly {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.flags.iter().zip(values).filter(|&(flag, &value)| flag.holds(value)).count()
            == self.total
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Exactly {
    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        let mut formula = Formula::default();
        for reached in self.count(&self.flags, &mut formula, to) {
            formula.clause([reached]);
        }
        to.add_all(formula.finish());
        Some(())
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let opposites: Vec<Flag> = self.flags.iter().map(|&flag| !flag).collect();
        let limits: [Shared; 2] = [
            Arc::new(AtMost::new(&self.flags, self.total)),
            Arc::new(AtMost::new(&opposites, self.flags.len() - self.total)),
        ];
        let parts = limits.iter().map(|own| (lower(own, &lowering.nested()), own.scope()));
        Some(Arc::new(Conjunction::new(parts)))
    }
}
