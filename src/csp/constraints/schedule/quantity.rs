//! A number that may or may not be known beforehand.

use crate::csp::model::Decomposer;
use crate::csp::store::{Domains, Explanation, Pruned, require};
use crate::csp::value::{Value, Var};

/// A task's start, duration or demand, or a capacity: a number or a variable. Either converts to it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Quantity {
    var: Option<Var>,
    /// What it is worth if it has no variable.
    number: Value,
}

impl From<Value> for Quantity {
    fn from(number: Value) -> Quantity {
        Quantity { var: None, number }
    }
}

impl From<Var> for Quantity {
    fn from(var: Var) -> Quantity {
        Quantity { var: Some(var), number: 0 }
    }
}

impl Quantity {
    pub(super) fn var(self) -> Option<Var> {
        self.var
    }

    /// Its value, which for a variable is the next of `values`.
    pub(super) fn read(self, values: &mut std::slice::Iter<Value>) -> i64 {
        self.var.and_then(|_| values.next().copied()).unwrap_or(self.number).into()
    }

    /// Adds it to a sum of variables and a number.
    pub(super) fn add_to(self, weight: i64, sum: &mut (Vec<(i64, Var)>, i64)) {
        sum.0.extend(self.var.map(|var| (weight, var)));
        sum.1 += weight * i64::from(self.number);
    }

    pub(super) fn least(self, model: &dyn Decomposer) -> Value {
        self.var.and_then(|var| model.values_of(var).min()).unwrap_or(self.number)
    }

    #[inline]
    pub(super) fn bounds(self, domains: &Domains) -> (i64, i64) {
        self.var.map_or((self.number.into(), self.number.into()), |var| domains.bounds(var))
    }

    #[inline]
    pub(super) fn clamp(self, least: i64, most: i64, domains: &mut Domains) -> Pruned {
        match self.var {
            Some(var) => domains.clamp(var, least, most),
            None => require((least..=most).contains(&self.number.into())),
        }
    }

    /// The fact that it lies from `least` to `most`.
    pub(super) fn blame(self, least: i64, most: i64, why: &mut Explanation) {
        if let Some(var) = self.var {
            why.at_least(var, least);
            why.at_most(var, most);
        }
    }
}
