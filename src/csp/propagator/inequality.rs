//! Linear inequalities, and adding one to another.

use crate::csp::store::Domains;
use crate::csp::value::Var;

/// `terms` add up to at most `most`.
pub(crate) struct Inequality {
    pub terms: Vec<(i128, Var)>,
    pub most: i128,
}

impl Inequality {
    /// The sum of the two in which `var` cancels, if it has opposite signs in them and the numbers
    /// stay small: a step of Fourier-Motzkin elimination, rounded as integers allow.
    pub fn eliminate(&self, other: &Inequality, var: Var) -> Option<Inequality> {
        let weight = |own: &Inequality| {
            let is_small = |term: &(i128, Var)| term.0.abs() < 1 << 40;
            let fits = own.terms.iter().all(is_small) && own.most.abs() < 1 << 80;
            own.terms.iter().find(|term| fits && term.1 == var).map(|term| term.0)
        };
        let (ours, theirs) = (weight(self)?, weight(other)?);
        if ours.signum() == theirs.signum() {
            return None;
        }
        let scaled = [(self, theirs.abs()), (other, ours.abs())];
        let each =
            scaled.iter().flat_map(|&(own, by)| own.terms.iter().map(move |t| (t.0 * by, t.1)));
        let mut terms = combined(each.collect());
        let factor = common_factor(&terms);
        terms.iter_mut().for_each(|term| term.0 /= factor);
        let most: i128 = scaled.iter().map(|(own, by)| own.most * by).sum();
        Some(Inequality { terms, most: most.div_euclid(factor) })
    }

    pub fn is_violated(&self, domains: &Domains) -> bool {
        let least = |&(weight, var): &(i128, Var)| {
            weight * i128::from(if weight > 0 { domains.min(var) } else { domains.max(var) })
        };
        self.terms.iter().map(least).sum::<i128>() > self.most
    }
}

/// The terms in order of variable, each variable once, and with no weight 0.
pub(crate) fn combined(mut terms: Vec<(i128, Var)>) -> Vec<(i128, Var)> {
    terms.sort_unstable_by_key(|term| term.1);
    terms.dedup_by(|later, earlier| {
        earlier.0 += if later.1 == earlier.1 { later.0 } else { 0 };
        later.1 == earlier.1
    });
    terms.retain(|term| term.0 != 0);
    terms
}

/// The greatest common divisor of the weights, or 1 if there are none.
pub(crate) fn common_factor(terms: &[(i128, Var)]) -> i128 {
    terms.iter().fold(0, |factor, term| num_integer::gcd(factor, term.0)).max(1)
}
