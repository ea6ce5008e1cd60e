//! How a constraint says why it fails.

use super::domains::Domains;
use super::literal::Literal;
use super::past::{Past, Removal};
use crate::csp::value::{Domain, Value, Var, ones};

/// The facts that make a constraint fail, as [`Constraint::explain`](crate::Constraint::explain)
/// gathers them. Each must be true of [`Explanation::domains`].
pub struct Explanation<'a> {
    domains: &'a Domains,
    reasons: &'a mut Vec<Literal>,
}

impl<'a> Explanation<'a> {
    /// The domains in which the constraint cannot hold. Only those of its scope have a meaning.
    pub fn domains(&self) -> &'a Domains {
        self.domains
    }

    /// The fact that `var` is at least `least`.
    pub fn at_least(&mut self, var: Var, least: i64) {
        self.domains.outside(var, least, i64::MAX, self.reasons);
    }

    /// The fact that `var` is at most `most`.
    pub fn at_most(&mut self, var: Var, most: i64) {
        self.domains.outside(var, i64::MIN, most, self.reasons);
    }

    /// The fact that `var` has lost each value that `matters`. Only values that it has lost are
    /// tested.
    pub fn lost(&mut self, var: Var, mut matters: impl FnMut(Value) -> bool) {
        let domains = self.domains;
        if domains.is_interval(var) {
            return self.domain(var);
        }
        for word in domains.words_of(var) {
            let lost = ones(domains.initial(word) & !domains.words()[word]);
            let blamed = lost.filter(|&bit| matters(domains.value_at(word, bit)));
            self.reasons.push(Literal { word, bits: blamed.map(|bit| 1 << bit).sum() });
        }
    }

    /// The fact that `var` has only the values that it has left.
    pub fn domain(&mut self, var: Var) {
        let domains = self.domains;
        let losses = |word: usize| domains.losses(word, domains.words()[word]);
        self.reasons.extend(domains.words_of(var).map(losses));
    }

    /// The fact that `var` lies between its least and its greatest value.
    pub(crate) fn bounds(&mut self, var: Var) {
        let (least, most) = self.domains.bounds(var);
        self.domains.outside(var, least, most, self.reasons);
    }

    /// The fact that a literal is false.
    #[inline]
    pub(crate) fn fails(&mut self, literal: Literal) {
        match self.reasons.last_mut() {
            Some(last) if last.word == literal.word && !self.domains.is_bound(literal.word) => {
                last.bits |= literal.bits
            }
            _ => self.reasons.push(literal),
        }
    }

    /// The fact that `var` cannot take `value`.
    pub(crate) fn lacks(&mut self, var: Var, value: Value) {
        if !self.domains.is_interval(var) {
            let place = self.domains.locate(var, value);
            self.reasons.extend(place.map(|(word, bits)| Literal { word, bits }));
        } else if value < self.domains.min(var) {
            self.at_least(var, i64::from(value) + 1);
        } else if value > self.domains.max(var) {
            self.at_most(var, i64::from(value) - 1);
        }
    }

    /// The fact that `var` takes one of `values`, or that it takes none of them.
    pub(crate) fn membership(&mut self, var: Var, values: &Domain, is_member: bool) {
        let domains = self.domains;
        if domains.is_interval(var) {
            return match values.single() {
                Some(value) if !is_member => self.lacks(var, value),
                _ => self.domain(var),
            };
        }
        for word in domains.words_of(var) {
            let window = values.window(domains.base(word));
            self.reasons.push(Literal { word, bits: if is_member { !window } else { window } });
        }
    }
}

impl Past<'_> {
    /// [`Past::refuting`], for a constraint that names its facts without running anything.
    pub fn explain_by(
        &self,
        scope: &[Var],
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
        explain: impl Fn(&mut Explanation) -> bool,
    ) -> Option<u64> {
        self.refuting(scope, removal, why, |sandbox, reasons| {
            explain(&mut Explanation { domains: &sandbox.domains, reasons })
        })
    }
}
