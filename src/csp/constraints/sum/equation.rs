//! A weighted sum of bit positions, in a normal form.

use super::definition::Sum;
use crate::csp::model::Constraint;
use crate::csp::value::Var;

/// With these, no sum over a word's positions overflows.
const HEAVIEST: i64 = 1 << 30;
const FURTHEST: i128 = 1 << 60;
const MOST_TERMS: usize = 1 << 20;

#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Equation {
    /// In order of variable, each once, with no weight 0 and the first weight positive.
    pub terms: Vec<(Var, i64)>,
    pub least: i64,
    pub most: i64,
}

impl Equation {
    pub fn new(mut terms: Vec<(Var, i64)>, least: i64, most: i64) -> Equation {
        terms.sort_unstable();
        terms.dedup_by(|later, earlier| {
            let same = later.0 == earlier.0;
            earlier.1 += if same { later.1 } else { 0 };
            same
        });
        terms.retain(|term| term.1 != 0);
        if terms.first().is_some_and(|term| term.1 < 0) {
            terms.iter_mut().for_each(|term| term.1 = -term.1);
            return Equation { terms, least: -most, most: -least };
        }
        Equation { terms, least, most }
    }

    /// The sum over variables whose bit 0 is `base`, unless its numbers are too large.
    pub fn of(sum: &Sum, base: i64) -> Option<Equation> {
        let light = sum.weights.iter().all(|weight| (-HEAVIEST..=HEAVIEST).contains(weight));
        (light && sum.weights.len() <= MOST_TERMS).then(|| {
            let offset = i128::from(sum.weights.iter().sum::<i64>()) * i128::from(base);
            let shifted =
                |total: i64| (i128::from(total) - offset).clamp(-FURTHEST, FURTHEST) as i64;
            let terms = sum.scope().iter().copied().zip(sum.weights.iter().copied()).collect();
            Equation::new(terms, shifted(*sum.totals.start()), shifted(*sum.totals.end()))
        })
    }

    pub fn vars(&self) -> Vec<Var> {
        self.terms.iter().map(|term| term.0).collect()
    }

    pub fn has_unit_weights(&self) -> bool {
        self.terms.iter().all(|term| term.1 == 1)
    }
}
