//! A weighted sum, by its variables' bounds. Domains and weights may be of any size.

use crate::csp::propagator::{Inequality, Propagator, combined, common_factor};
use crate::csp::store::{Domains, Explanation, Literal, Past, Pruned, Removal, require};
use crate::csp::value::Var;
use std::ops::RangeInclusive;

#[derive(Clone, Debug)]
pub(crate) struct SumBounds {
    /// Each variable stands once, with a weight that is not 0.
    vars: Vec<Var>,
    weights: Vec<i128>,
    least: i128,
    most: i128,
}

impl SumBounds {
    /// Divides by the weights' common factor, which shows that `2x - 2y` is never 1.
    pub fn new(terms: impl Iterator<Item = (Var, i64)>, totals: &RangeInclusive<i64>) -> SumBounds {
        let terms = combined(terms.map(|(var, weight)| (weight.into(), var)).collect());
        let factor = common_factor(&terms);
        SumBounds {
            vars: terms.iter().map(|term| term.1).collect(),
            weights: terms.iter().map(|term| term.0 / factor).collect(),
            least: -(-i128::from(*totals.start())).div_euclid(factor),
            most: i128::from(*totals.end()).div_euclid(factor),
        }
    }

    fn terms(&self) -> impl Iterator<Item = (i128, Var)> + '_ {
        self.weights.iter().copied().zip(self.vars.iter().copied())
    }

    /// How far the sum may rise from its least, and fall from its greatest.
    #[inline]
    fn slack(&self, domains: &Domains) -> (i128, i128) {
        self.terms().fold((self.most, -self.least), |(rise, fall), (weight, var)| {
            let (least, most) = domains.bounds(var);
            let (low, high) = if weight > 0 { (least, most) } else { (most, least) };
            (rise - weight * i128::from(low), fall + weight * i128::from(high))
        })
    }

    /// Blames the bounds that push the sum too far. Each is weakened by as much as the excess allows
    /// (Ohrimenko, Stuckey and Codish, 2009).
    pub fn blame(&self, why: &mut Explanation) -> bool {
        let domains = why.domains();
        let (sign, mut excess) = match self.slack(domains) {
            _ if self.least > self.most => return true,
            (rise @ ..0, _) => (1, -rise - 1),
            (_, fall @ ..0) => (-1, -fall - 1),
            _ => return false,
        };
        for (weight, var) in self.terms() {
            let ((least, most), (first, last)) = (domains.bounds(var), domains.initial_bounds(var));
            let is_lower = weight * sign > 0;
            let moved = if is_lower { least - first } else { last - most };
            let eased = steps(excess, weight).min(moved);
            excess -= i128::from(eased) * weight.abs();
            if is_lower { why.at_least(var, least - eased) } else { why.at_most(var, most + eased) }
        }
        true
    }
}

/// How many steps of a variable fit in some slack, as far as that can matter.
#[inline]
fn steps(slack: i128, weight: i128) -> i64 {
    const PLENTY: i128 = 1 << 40;
    (if weight.abs() == 1 { slack } else { slack / weight.abs() }).min(PLENTY) as i64
}

impl Propagator for SumBounds {
    /// Each term can rise, or fall, only by what the others leave to spare.
    fn run(&self, domains: &mut Domains) -> Pruned {
        let (rise, fall) = self.slack(domains);
        require(rise >= 0 && fall >= 0 && self.least <= self.most)?;
        for (weight, var) in self.terms() {
            let (least, most) = domains.bounds(var);
            let (up, down) = if weight > 0 { (rise, fall) } else { (fall, rise) };
            if up.min(down) < weight.abs() * i128::from(most - least) {
                domains.clamp(var, most - steps(down, weight), least + steps(up, weight))?;
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        10 + 8 * self.vars.len()
    }

    fn is_violated(&self, domains: &mut Domains) -> bool {
        let (rise, fall) = self.slack(domains);
        rise < 0 || fall < 0 || self.least > self.most
    }

    fn inequality(&self, var: Var, is_upper: bool) -> Option<Inequality> {
        let weight = self.weights[self.vars.binary_search(&var).ok()?];
        let (sign, most) =
            if (weight > 0) == is_upper { (1, self.most) } else { (-1, -self.least) };
        Some(Inequality { terms: self.terms().map(|(own, var)| (sign * own, var)).collect(), most })
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.explain_by(&self.vars, removal, why, |why| self.blame(why))
    }
}
