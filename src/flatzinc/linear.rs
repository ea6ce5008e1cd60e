//! Picks the best constraints for a linear fact, now that the domains are known.

use super::posting::Posting;
use crate::csp::{
    AllDifferent, CappedSum, Comparison, Equality, Flag, Implication, NotEqual, Relation, Sum,
    Value, Var,
};
use smallvec::SmallVec;
use std::sync::Arc;

/// An equation on so few narrow variables is pruned value by value, and not by bounds.
const MOST_EXACT: usize = 3;

/// A sum that must miss a total becomes clauses, if it takes no more than this.
const MOST_CLAUSES: usize = 8;

type Terms = SmallVec<[(i64, Var); 8]>;

impl Posting<'_> {
    pub(super) fn linear(
        &mut self,
        terms: impl Iterator<Item = (i64, Var)>,
        comparison: Comparison,
        total: i64,
        guard: Option<Flag>,
    ) {
        let (mut open, mut rest) = (Terms::new(), i128::from(total));
        for (weight, var) in terms.filter(|term| term.0 != 0) {
            match self.domain(var).single() {
                Some(value) => rest -= i128::from(weight) * i128::from(value),
                None => open.push((weight, var)),
            }
        }
        open.sort_unstable_by_key(|term| term.1);
        open.dedup_by(|later, own| {
            let sum = own
                .0
                .checked_add(later.0)
                .filter(|sum| later.1 == own.1 && sum.unsigned_abs() < 1 << 62);
            sum.map(|sum| own.0 = sum).is_some()
        });
        open.retain(|term| term.0 != 0);
        let factor = open.iter().fold(0, |factor, term| num_integer::gcd(factor, term.0)).max(1);
        let mut can_equal = true;
        if factor > 1 {
            open.iter_mut().for_each(|term| term.0 /= factor);
            (can_equal, rest) = (rest % i128::from(factor) == 0, rest.div_euclid(factor.into()));
        }
        let (least, most) = self.reach(&open);
        let can_equal = can_equal && (least..=most).contains(&rest);
        let (can_hold, can_fail) = match comparison {
            Comparison::Eq => (can_equal, !can_equal || least < most),
            Comparison::Ne => (!can_equal || least < most, can_equal),
            _ => (least <= rest, most > rest),
        };
        if !can_hold {
            return self.clause(guard, []);
        }
        match (comparison, i64::try_from(rest).ok().filter(|own| own.unsigned_abs() < 1 << 62)) {
            _ if !can_fail => {}
            (_, None) => self.huge_linear(&open, comparison, rest, guard),
            (Comparison::Eq, Some(total)) => self.equal(&open, total, guard),
            (Comparison::Ne, Some(total)) => self.not_equal(&open, total, guard),
            (_, Some(total)) => self.at_most(&open, total, guard),
        }
    }

    /// The least and the greatest that the sum can be.
    fn reach(&self, terms: &[(i64, Var)]) -> (i128, i128) {
        terms.iter().fold((0, 0), |(least, most), &(weight, var)| {
            let [a, b] = self.ends(var).map(|end| i128::from(weight) * i128::from(end));
            (least + a.min(b), most + a.max(b))
        })
    }

    fn ends(&self, var: Var) -> [Value; 2] {
        [self.domain(var).min(), self.domain(var).max()].map(Option::unwrap_or_default)
    }

    fn are_narrow(&self, terms: &[(i64, Var)]) -> bool {
        terms.iter().all(|term| self.domain(term.1).span() <= 64)
    }

    fn placed(&self, terms: &[(i64, Var)]) -> Terms {
        terms.iter().map(|&(weight, var)| (weight, self.var(var))).collect()
    }

    /// The two variables, if the terms are their difference.
    fn as_pair(&self, terms: &[(i64, Var)], total: i64) -> Option<[Var; 2]> {
        let &[(weight, a), (other, b)] = terms else { return None };
        (total == 0 && weight == -other).then(|| [self.var(a), self.var(b)])
    }

    fn at_most(&mut self, terms: &[(i64, Var)], most: i64, guard: Option<Flag>) {
        if let [(weight, var)] = *terms {
            let range = if weight > 0 { (i64::MIN, most) } else { (-most, i64::MAX) };
            return self.member(guard, var, range, true);
        }
        // If any one step down is enough, it is a clause.
        let excess = self.reach(terms).1 - i128::from(most);
        if excess <= 0 {
            return;
        } else if terms.iter().all(|term| i128::from(term.0.abs()) >= excess)
            && self.are_narrow(terms)
        {
            let top = |&(weight, var): &(i64, Var)| {
                self.takes(var, self.ends(var)[usize::from(weight > 0)].into()).map(|flag| !flag)
            };
            let flags: SmallVec<[Flag; 8]> = terms.iter().filter_map(top).collect();
            return self.clause(guard, flags);
        }
        self.add_shared(CappedSum::of(&self.placed(terms), most, guard));
    }

    fn equal(&mut self, terms: &[(i64, Var)], total: i64, guard: Option<Flag>) {
        let is_exact = terms.len() <= MOST_EXACT
            && self.are_narrow(terms)
            && terms.iter().any(|term| self.domain(term.1).len() > 2);
        match (terms, self.as_pair(terms, total), guard) {
            (&[(weight, var)], ..) => {
                self.member(guard, var, (weight * total, weight * total), true)
            }
            (_, Some(pair), Some(guard)) if is_exact => {
                self.add(Equality::new(pair, true, &[!guard]))
            }
            (.., None) if is_exact => self.add(Sum::weighted(self.placed(terms), total..=total)),
            _ => {
                self.at_most(terms, total, guard);
                self.at_most(
                    &Terms::from_iter(terms.iter().map(|term| (-term.0, term.1))),
                    -total,
                    guard,
                );
            }
        }
    }

    fn not_equal(&mut self, terms: &[(i64, Var)], total: i64, guard: Option<Flag>) {
        let sizes = terms.iter().skip(1).map(|term| self.domain(term.1).len());
        let ways = sizes.fold(1, usize::saturating_mul);
        let is_few = |pair: Option<[Var; 2]>| ways <= if pair.is_some() { 2 } else { MOST_CLAUSES };
        match (terms, self.as_pair(terms, total), guard) {
            (&[(weight, var)], ..) => {
                self.member(guard, var, (weight * total, weight * total), false)
            }
            (_, pair, _) if self.are_narrow(terms) && is_few(pair) => {
                self.forbid(terms, total.into(), guard, &[])
            }
            (_, Some(pair), None) => self.add(AllDifferent::new(pair)),
            (_, Some(pair), Some(guard)) if self.are_narrow(terms) => {
                self.add(Equality::new(pair, false, &[!guard]))
            }
            (.., None) => self.add(NotEqual::new(self.placed(terms), total)),
            (.., Some(guard)) => {
                let differs = Arc::new(NotEqual::new(self.placed(terms), total));
                self.add(Implication::new(guard.into(), differs));
            }
        }
    }

    /// Adds a clause against each way in which narrow terms make the total. `others` starts it.
    fn forbid(&mut self, terms: &[(i64, Var)], total: i128, guard: Option<Flag>, others: &[Flag]) {
        let Some((&(weight, var), rest)) = terms.split_last() else {
            return self.clause(guard, others.iter().copied());
        };
        let (least, most) = self.reach(rest);
        for value in self.domains[var.index()].iter() {
            let left = total - i128::from(weight) * i128::from(value);
            if let Some(flag) =
                self.takes(var, value.into()).filter(|_| (least..=most).contains(&left))
            {
                self.forbid(rest, left, guard, &[others, &[!flag]].concat());
            }
        }
    }

    /// A total beyond 62 bits fits no propagator, so the sum is only tested.
    fn huge_linear(
        &mut self,
        terms: &[(i64, Var)],
        comparison: Comparison,
        total: i128,
        guard: Option<Flag>,
    ) {
        let (weights, vars): (Vec<i64>, Vec<Var>) = self.placed(terms).into_iter().unzip();
        let test = Relation::new(vars, move |values: &[Value]| {
            let each = weights
                .iter()
                .zip(values)
                .map(|(&weight, &own)| i128::from(weight) * i128::from(own));
            comparison.holds(each.sum(), total)
        });
        match guard {
            Some(guard) => self.add(Implication::new(guard.into(), Arc::new(test))),
            None => self.add(test),
        }
    }
}
