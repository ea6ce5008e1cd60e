//! A weighted sum of bit positions, in a normal form.

use crate::csp::store::Domains;
use crate::csp::value::Var;
use std::ops::RangeInclusive;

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

    /// A sum over variables of one word each, unless its numbers are too large.
    pub fn of(
        terms: Vec<(Var, i64)>,
        totals: &RangeInclusive<i64>,
        domains: &Domains,
    ) -> Option<Equation> {
        let fits = |&(var, weight): &(Var, i64)| {
            (-HEAVIEST..=HEAVIEST).contains(&weight) && domains.is_narrow(var)
        };
        (terms.iter().all(fits) && (1..=MOST_TERMS).contains(&terms.len())).then(|| {
            let at_base =
                |&(var, weight): &(Var, i64)| i128::from(weight * domains.base(var.index()));
            let offset: i128 = terms.iter().map(at_base).sum();
            let shifted =
                |total: i64| (i128::from(total) - offset).clamp(-FURTHEST, FURTHEST) as i64;
            Equation::new(terms, shifted(*totals.start()), shifted(*totals.end()))
        })
    }

    pub fn vars(&self) -> Vec<Var> {
        self.terms.iter().map(|term| term.0).collect()
    }

    pub fn has_unit_weights(&self) -> bool {
        self.terms.iter().all(|term| term.1 == 1)
    }
}
