//! The integer functions, in terms of sums, products and lookups.

use super::problem::{ALL_INTEGERS, INFINITY, Kind, Problem, Truth};
use crate::csp::{Comparison, Power, Value, Var};
use std::sync::Arc;

/// A function of one variable with no more values than this is listed in full.
const MOST_LISTED: i64 = 256;

impl Problem {
    /// Says `result = function(a, b)` by a list, if only one of the two varies, and little.
    fn tabulate(
        &mut self,
        [a, b, result]: [Var; 3],
        function: fn(i64, i64) -> Option<i64>,
    ) -> Option<()> {
        let (fixed_a, fixed_b) = (self.value(a), self.value(b));
        let index = if fixed_b.is_some() || a == b { a } else { fixed_a.map(|_| b)? };
        let (least, most) = Some(self.range(index)).filter(|own| own.1 - own.0 < MOST_LISTED)?;
        let item =
            |own: i64| function(fixed_a.unwrap_or(own), fixed_b.unwrap_or(own))?.try_into().ok();
        let items: Arc<[Value]> = (least..=most).map(item).collect::<Option<_>>()?;
        self.add(Kind::Lookup { items, first: least.try_into().ok()? }, [index, result]);
        Some(())
    }

    pub fn abs(&mut self, var: Var, result: Var) {
        let (least, most) = self.range(var);
        self.clamp(result, (0, INFINITY));
        if least >= 0 || most <= 0 {
            self.compare(
                None,
                &[(if least >= 0 { 1 } else { -1 }, var), (-1, result)],
                Comparison::Eq,
            );
        } else if self.tabulate([var, var, result], |own, _| Some(own.abs())).is_none() {
            let negative = self.helper((-most, -least));
            self.compare(None, &[(1, var), (1, negative)], Comparison::Eq);
            self.add(Kind::Extremum { is_least: false }, [var, negative, result]);
        }
    }

    pub fn times(&mut self, a: Var, b: Var, result: Var) {
        for (own, other) in [(a, b), (b, a)] {
            if let Some(factor) = self.value(own) {
                return self.compare(None, &[(factor, other), (-1, result)], Comparison::Eq);
            }
        }
        match [self.range(a), self.range(b)] {
            [(0, 1), (0, 1)] => {
                self.clamp(result, (0, 1));
                let [a, b, both] = [a, b, result].map(Truth::of);
                self.clause(None, &[!a, !b, both]);
                [a, b].into_iter().for_each(|own| self.clause(None, &[own, !both]));
            }
            [(0, 1), _] => self.switch(a, b, result),
            [_, (0, 1)] => self.switch(b, a, result),
            _ if a == b && self.tabulate([a, a, result], i64::checked_mul).is_some() => {}
            _ => self.add(Kind::Product, [a, b, result]),
        }
    }

    /// The result is `var` where the switch is 1, and 0 where it is 0.
    fn switch(&mut self, switch: Var, var: Var, result: Var) {
        let (least, most) = self.range(var);
        self.clamp(result, (least.min(0), most.max(0)));
        let (is_on, excess) = (Truth::of(switch), [(1, result), (-1, var)]);
        self.compare(Some(is_on).filter(|_| least < 0), &excess, Comparison::Le);
        self.compare(Some(is_on).filter(|_| most > 0), &excess, Comparison::Ge);
        self.compare(Some(!is_on), &[(1, result)], Comparison::Eq);
    }

    /// The quotient is rounded towards zero, so the remainder has the dividend's sign.
    pub fn divide(&mut self, dividend: Var, divisor: Var, result: Var, wants_remainder: bool) {
        let function = if wants_remainder { i64::checked_rem } else { i64::checked_div };
        if self.tabulate([dividend, divisor, result], function).is_some() {
            return;
        }
        let (least, most) = self.range(dividend);
        let (part, reach) = ((least.min(0), most.max(0)), most.max(-least));
        let other = self.helper(ALL_INTEGERS);
        let (quotient, remainder) = if wants_remainder { (other, result) } else { (result, other) };
        self.clamp(quotient, (-reach, reach));
        self.clamp(remainder, part);
        let multiple = match self.value(divisor) {
            Some(by) => (by, quotient),
            None => {
                let multiple = self.helper(part);
                self.times(divisor, quotient, multiple);
                (1, multiple)
            }
        };
        self.compare(None, &[multiple, (1, remainder), (-1, dividend)], Comparison::Eq);
        let size = self.helper(ALL_INTEGERS);
        self.abs(divisor, size);
        for sign in [1, -1] {
            self.compare(None, &[(sign, remainder), (-1, size)], Comparison::Lt);
        }
        if least < 0 && most > 0 {
            let is_negative = Truth::of(self.helper((0, 1)));
            self.compare(Some(is_negative), &[(1, dividend)], Comparison::Lt);
            self.compare(Some(is_negative), &[(1, remainder)], Comparison::Le);
            self.compare(Some(!is_negative), &[(1, dividend)], Comparison::Ge);
            self.compare(Some(!is_negative), &[(1, remainder)], Comparison::Ge);
        }
    }

    pub fn power(&mut self, base: Var, exponent: Var, result: Var) {
        match self.value(exponent) {
            _ if self.tabulate([base, exponent, result], Power::of).is_some() => {}
            Some(0) => self.clamp(result, (1, 1)),
            Some(times @ 1..=8) => {
                let power = (1..times).fold(base, |power, _| {
                    let next = self.helper(ALL_INTEGERS);
                    self.times(power, base, next);
                    next
                });
                self.merge(power, result);
            }
            _ => self.add(Kind::Power, [base, exponent, result]),
        }
    }
}
