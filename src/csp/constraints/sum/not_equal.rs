//! A weighted sum is anything but one total.

use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Propagator, combined};
use crate::csp::store::{Domains, Explanation, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct NotEqual {
    /// Each stands once, with a weight that is not 0.
    vars: Vec<Var>,
    weights: Vec<i128>,
    total: i128,
    /// An interval loses the value only when a bound reaches it, so then any change matters.
    has_intervals: bool,
}

impl NotEqual {
    pub fn new(terms: impl IntoIterator<Item = (i64, Var)>, total: i64) -> NotEqual {
        let terms = combined(terms.into_iter().map(|(weight, var)| (weight.into(), var)).collect());
        let (weights, vars) = terms.into_iter().unzip();
        NotEqual { vars, weights, total: total.into(), has_intervals: true }
    }
}

impl Constraint for NotEqual {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let terms =
            self.weights.iter().zip(values).map(|(weight, &value)| weight * i128::from(value));
        terms.sum::<i128>() != self.total
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let (mut rest, mut open) = (self.total, None);
        for (&var, &weight) in self.vars.iter().zip(&self.weights) {
            match domains.value(var) {
                Some(value) => rest -= weight * i128::from(value),
                None if open.replace((var, weight)).is_some() => return Ok(()),
                None => {}
            }
        }
        let Some((var, weight)) = open else { return require(rest != 0) };
        match Value::try_from(rest / weight) {
            Ok(value) if rest % weight == 0 => domains.remove(var, value),
            _ => Ok(()),
        }
    }

    /// It fails only once all its variables are fixed.
    fn explain(&self, why: &mut Explanation) -> bool {
        self.vars.iter().for_each(|&var| why.domain(var));
        let values: Option<Vec<Value>> =
            self.vars.iter().map(|&var| why.domains().value(var)).collect();
        values.is_some_and(|values| !self.is_satisfied(&values))
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for NotEqual {
    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let has_intervals = self.vars.iter().any(|&var| lowering.domains.is_interval(var));
        Some(Arc::new(NotEqual { has_intervals, ..self.clone() }))
    }
}

impl Propagator for NotEqual {
    fn run(&self, domains: &mut Domains) -> Pruned {
        self.prune(domains)
    }

    fn cost(&self) -> usize {
        5 + 4 * self.vars.len()
    }

    fn waits_for_values(&self) -> bool {
        !self.has_intervals
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.explain_by(&self.vars, removal, why, |why| Constraint::explain(self, why))
    }
}
