//! What an expression is worth: exactly, or by interval arithmetic.

use super::comparison::Comparison;
use super::interval::Interval;
use super::tree::{Op, Tree, TreeNode};
use crate::csp::value::all_distinct;

impl<L> TreeNode<L> {
    /// The value, unless a zero divisor or an index outside its list leaves it none.
    pub fn value(&self, value_of: &dyn Fn(&L) -> i64) -> Option<i64> {
        let operand = |at: usize| self.operands[at].value(value_of);
        let mut values = self.operands.iter().map(|operand| operand.value(value_of));
        let is_true = |value: Option<i64>| value == Some(1);
        Some(match &self.op {
            Op::Number(number) => *number,
            Op::Leaf(leaf) => value_of(leaf),
            Op::Sum(weights) => values
                .zip(weights)
                .map(|(value, weight)| Some(value? * weight))
                .sum::<Option<i64>>()?,
            Op::Product => values.product::<Option<i64>>()?,
            Op::Quotient => operand(0)?.checked_div_euclid(operand(1)?)?,
            Op::Remainder => operand(0)?.checked_rem_euclid(operand(1)?)?,
            Op::Abs => operand(0)?.abs(),
            Op::Min => values.try_fold(i64::MAX, |least, value| Some(least.min(value?)))?,
            Op::Max => values.try_fold(i64::MIN, |most, value| Some(most.max(value?)))?,
            Op::Index => operand(
                usize::try_from(operand(0)?)
                    .ok()
                    .filter(|at| (1..self.operands.len()).contains(at))?,
            )?,
            Op::Count => {
                let wanted = values.next()??;
                values.map(|value| Some(i64::from(value? == wanted))).sum::<Option<i64>>()?
            }
            Op::Compare(comparison) => {
                operand(0).zip(operand(1)).is_some_and(|(a, b)| comparison.holds(a, b)).into()
            }
            Op::In => values
                .next()
                .flatten()
                .is_some_and(|wanted| values.any(|value| value == Some(wanted)))
                .into(),
            Op::Leading => values.take_while(|&value| is_true(value)).count() as i64,
            Op::Not => (!is_true(operand(0))).into(),
            Op::And => values.all(is_true).into(),
            Op::Or => values.any(is_true).into(),
            Op::Distinct => values.collect::<Option<Vec<i64>>>().is_some_and(all_distinct).into(),
        })
    }

    /// Bounds on the value, given bounds on the leaves.
    pub fn bounds(&self, bounds_of: &dyn Fn(&L) -> Interval) -> Interval {
        match &self.op {
            Op::Leaf(leaf) => bounds_of(leaf),
            _ if self.operands.is_empty() => self.interval,
            _ => self.combine(|operand| operand.bounds(bounds_of)),
        }
    }

    pub(super) fn combine(&self, bounds_of: impl Fn(&Tree<L>) -> Interval) -> Interval {
        // Most operations have few operands, and need no list on the heap.
        let (mut few, mut many) = ([Interval::new(0, 0); 4], Vec::new());
        let all = few.get_mut(..self.operands.len()).unwrap_or_else(|| {
            many.resize(self.operands.len(), Interval::new(0, 0));
            &mut many
        });
        all.iter_mut().zip(&self.operands).for_each(|(own, operand)| *own = bounds_of(operand));
        let partial = all.iter().any(|operand| operand.partial);
        let each = all.iter().copied();
        let times = |a: Interval, b: Interval| {
            Interval::hull([a.least * b.least, a.least * b.most, a.most * b.least, a.most * b.most])
        };
        let plus = |a: Interval, b: Interval| Interval::new(a.least + b.least, a.most + b.most);
        let compare = |comparison: Comparison, a: Interval, b: Interval| {
            Interval::truth(
                comparison.can_hold(a, b),
                comparison.negated().can_hold(a, b) || a.partial || b.partial,
            )
        };
        let matches = || all[1..].iter().map(|&item| compare(Comparison::Eq, all[0], item));
        let any =
            |a: Interval, b: Interval| Interval::new(a.least.max(b.least), a.most.max(b.most));
        let every =
            |a: Interval, b: Interval| Interval::new(a.least.min(b.least), a.most.min(b.most));
        let (zero, one) = (Interval::new(0, 0), Interval::new(1, 1));
        let may_divide_by_zero = || all[1].least <= 0 && 0 <= all[1].most;
        let (interval, adds_a_gap) = match &self.op {
            Op::Number(_) | Op::Leaf(_) => return self.interval,
            Op::Compare(comparison) => return compare(*comparison, all[0], all[1]),
            Op::In => return matches().fold(zero, any),
            Op::Distinct => {
                let fixed = each.filter(|own| own.least == own.most).map(|own| own.least);
                let is_open = partial || fixed.clone().count() < all.len();
                return Interval::truth(all_distinct(fixed), is_open);
            }
            Op::Leading => {
                let sure = all.iter().take_while(|own| own.least == 1).count();
                return Interval::new(
                    sure as u64,
                    each.take_while(|own| own.most == 1).count() as u64,
                );
            }
            Op::Not => return Interval::new(1 - all[0].most, 1 - all[0].least),
            Op::And => return each.fold(one, every),
            Op::Or => return each.fold(zero, any),
            Op::Sum(weights) => (
                each.zip(weights).map(|(a, &w)| times(a, Interval::new(w, w))).fold(zero, plus),
                false,
            ),
            Op::Product => (each.fold(one, times), false),
            Op::Min => (each.reduce(every).unwrap_or(zero), false),
            Op::Max => (each.reduce(any).unwrap_or(zero), false),
            Op::Count => (matches().fold(zero, plus), false),
            Op::Abs => {
                (Interval::new(all[0].least.max(-all[0].most).max(0), all[0].magnitude()), false)
            }
            Op::Quotient => {
                let divisors = [all[1].least, all[1].most, -1, 1].into_iter();
                let divisors =
                    divisors.filter(|&by| by != 0 && (all[1].least..=all[1].most).contains(&by));
                (
                    Interval::hull(
                        divisors.flat_map(|by| {
                            [all[0].least.div_euclid(by), all[0].most.div_euclid(by)]
                        }),
                    ),
                    may_divide_by_zero(),
                )
            }
            Op::Remainder => {
                let by = all[1].magnitude().max(1);
                let no_wrap = all[1].least == all[1].most
                    && all[0].least.div_euclid(by) == all[0].most.div_euclid(by);
                let ends = if no_wrap {
                    [all[0].least.rem_euclid(by), all[0].most.rem_euclid(by)]
                } else {
                    [0, by - 1]
                };
                (Interval::hull(ends), may_divide_by_zero())
            }
            Op::Index => {
                let picked = each
                    .zip(0..)
                    .skip(1)
                    .filter(|&(_, at)| (all[0].least..=all[0].most).contains(&at));
                let hull = picked.map(|(item, _)| item).reduce(Interval::join).unwrap_or(zero);
                (hull, all[0].least < 1 || all[0].most >= all.len() as i128)
            }
        };
        Interval { partial: partial || adds_a_gap, ..interval }
    }
}
