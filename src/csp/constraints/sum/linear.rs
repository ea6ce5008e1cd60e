//! A weighted sum: bounds that know which variables differ, and exact pruning of the last three.

use super::equation::Equation;
use crate::csp::constraints::combination::{Cage, fastest_cage};
use crate::csp::propagator::{Cliques, Handle, Lowering, Propagator};
use crate::csp::store::{Conflict, Domains, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{Var, bits_from, is_single, ones};
use std::ops::Range;
use std::sync::Arc;

#[derive(Clone, Copy)]
struct Term {
    var: Var,
    weight: i64,
    /// A bit for each of the first 64 terms that this one differs from.
    differs: u64,
}

pub struct Linear {
    terms: Vec<Term>,
    /// Runs of terms with one weight, whose variables all differ.
    groups: Vec<Range<usize>>,
    least: i64,
    most: i64,
    /// The widest that one term can range.
    widest: i64,
}

impl Linear {
    pub fn new(equation: &Equation, domains: &Domains, cliques: &Cliques) -> Linear {
        let mut linear = Linear::grouped(equation, domains, cliques);
        let terms = &mut linear.terms;
        for at in 0..terms.len().min(64) {
            for other in 0..at {
                let differ = u64::from(cliques.differ(terms[at].var, terms[other].var));
                terms[at].differs |= differ << other;
                terms[other].differs |= differ << at;
            }
        }
        linear
    }

    /// One that knows of differences only within its groups, which is all that its bounds need.
    pub fn grouped(equation: &Equation, domains: &Domains, cliques: &Cliques) -> Linear {
        let mut by_weight = equation.terms.clone();
        by_weight.sort_by_key(|&(_, weight)| (-weight.abs(), weight));
        let (mut terms, mut groups) = (Vec::with_capacity(by_weight.len()), Vec::new());
        let mut vars: Vec<Var> = by_weight.iter().map(|term| term.0).collect();
        for run in by_weight.chunk_by(|a, b| a.1 == b.1) {
            let (start, vars) = (terms.len(), &mut vars[terms.len()..][..run.len()]);
            cliques.partition(vars, |group| groups.push(start + group.start..start + group.end));
            terms.extend(vars.iter().map(|&var| Term { var, weight: run[0].1, differs: 0 }));
        }
        let range = |term: &Term| {
            term.weight.abs() * i64::from(63 - (domains.bits(term.var) | 1).leading_zeros())
        };
        let widest = terms.iter().map(range).max().unwrap_or(0);
        Linear { terms, groups, least: equation.least, most: equation.most, widest }
    }

    /// The least and the greatest that the sum can be.
    #[inline]
    pub fn reach(&self, domains: &Domains) -> Result<(i64, i64), Conflict> {
        self.groups.iter().try_fold((0, 0), |(least, most), group| {
            self.reach_of(group, domains).map(|(low, high, _)| (least + low, most + high))
        })
    }

    /// The same for one group, and the furthest that one of its terms can move that.
    #[inline(always)]
    fn reach_of(
        &self,
        group: &Range<usize>,
        domains: &Domains,
    ) -> Result<(i64, i64, i64), Conflict> {
        let terms = &self.terms[group.clone()];
        if let [Term { var, weight, .. }] = *terms {
            let bits = domains.bits(var);
            let ends =
                [bits.trailing_zeros(), (bits | 1).ilog2()].map(|end| weight * i64::from(end));
            return Ok((ends[0].min(ends[1]), ends[0].max(ends[1]), (ends[1] - ends[0]).abs()));
        }
        let Extremes { low, high, union, .. } = Extremes::of(terms, domains)?;
        let (weight, width) = (terms[0].weight, (union | 1).ilog2() - union.trailing_zeros());
        let (low, high) = ((weight * low).min(weight * high), (weight * low).max(weight * high));
        Ok((low, high, (high - low).min(weight.abs() * i64::from(width))))
    }

    fn prune_bounds(&self, domains: &mut Domains) -> Pruned {
        // Only a group whose own sum can range further than the slack has anything to lose.
        let (mut least, mut most, mut spans) = (0, 0, [i64::MAX; 16]);
        for (at, group) in self.groups.iter().enumerate() {
            let (low, high, span) = self.reach_of(group, domains)?;
            (least, most) = (least + low, most + high);
            spans.get_mut(at).into_iter().for_each(|slot| *slot = span);
        }
        let (rise, fall) = (self.most - least, most - self.least);
        require(rise >= 0 && fall >= 0)?;
        if rise.min(fall) >= self.widest {
            return Ok(());
        }
        for (at, group) in self.groups.iter().enumerate() {
            if spans.get(at).is_some_and(|&span| span <= rise.min(fall)) {
                continue;
            }
            let terms = &self.terms[group.clone()];
            let (up, down) = match terms[0].weight {
                1 => (rise, fall),
                -1 => (fall, rise),
                weight @ 0.. => (rise / weight, fall / weight),
                weight => (fall / -weight, rise / -weight),
            };
            let extremes = Extremes::of(terms, domains)?;
            for term in terms {
                let (top, bottom) = extremes.freed_by(domains.bits(term.var));
                domains.keep_bits(term.var, bits_from(bottom - down) & !bits_from(top + up + 1))?;
            }
        }
        Ok(())
    }

    /// The last two open terms have unit weights, so each value of the first leaves one shift.
    fn prune_exactly(
        &self,
        first: Option<usize>,
        [b, c]: [usize; 2],
        total: i64,
        domains: &mut Domains,
    ) -> Pruned {
        let (second, third) = (self.terms[b], self.terms[c]);
        let mirrored = second.weight == third.weight;
        let flip = |bits: u64| if mirrored { bits.reverse_bits() } else { bits };
        let (seconds, thirds) = (domains.bits(second.var), flip(domains.bits(third.var)));
        let (firsts, weight, differs) = first.map_or((1, 0, 0), |a| {
            let term = self.terms[a];
            (domains.bits(term.var), term.weight, term.differs)
        });
        let (avoids_second, avoids_third) = (differs >> b & 1, differs >> c & 1);
        let pair_differs = second.differs >> c & 1;
        let mut kept = [0; 3];
        for value in ones(firsts) {
            // second + third = rest if mirrored, and second - third = rest if not.
            let rest = (total - weight * value as i64) * second.weight;
            let (shift, same, equal) = if mirrored {
                (rest - 63, 63 - value, shift_by(pair_differs & !rest as u64, rest / 2))
            } else {
                (rest, value, (pair_differs & u64::from(rest == 0)).wrapping_neg())
            };
            let offered = shift_by(thirds & !(avoids_third << same), shift);
            let matched = offered & seconds & !(avoids_second << value) & !equal;
            kept[0] |= u64::from(matched != 0) << value;
            kept[1] |= matched;
            kept[2] |= shift_by(matched, -shift);
        }
        domains.keep_bits(second.var, kept[1])?;
        domains.keep_bits(third.var, flip(kept[2]))?;
        first.map_or(Ok(()), |a| domains.keep_bits(self.terms[a].var, kept[0]))
    }
}

#[inline]
fn shift_by(bits: u64, by: i64) -> u64 {
    let distance = by.unsigned_abs().min(64) as u32;
    if by >= 0 { bits.unbounded_shl(distance) } else { bits.unbounded_shr(distance) }
}

/// The least and greatest sums of variables that differ. Each takes the nearest free value to its
/// own end, like a car parking; the set of values taken does not depend on the order.
struct Extremes {
    low: i64,
    high: i64,
    union: u64,
    lowest: u64,
    highest: u64,
}

impl Extremes {
    #[inline(always)]
    fn of(terms: &[Term], domains: &Domains) -> Result<Extremes, Conflict> {
        let union = terms.iter().fold(0, |union, term| union | domains.bits(term.var));
        let mut extremes = Extremes { low: 0, high: 0, union, lowest: 0, highest: 0 };
        for term in terms {
            let bits = domains.bits(term.var);
            let up = union & !extremes.lowest & (bits | bits.wrapping_neg());
            let down = union & !extremes.highest & (u64::MAX >> (bits | 1).leading_zeros());
            require(up != 0 && down != 0)?;
            extremes.lowest |= up & up.wrapping_neg();
            extremes.highest |= 1 << down.ilog2();
            extremes.low += i64::from(up.trailing_zeros());
            extremes.high += i64::from(down.ilog2());
        }
        Ok(extremes)
    }

    /// The most that the low sum can lose, and the least that the high sum must, without a variable.
    #[inline]
    fn freed_by(&self, bits: u64) -> (i64, i64) {
        let gaps_above = self.union & !self.lowest & (bits | bits.wrapping_neg());
        let top = self.lowest & (gaps_above ^ gaps_above.wrapping_sub(1));
        let gaps_below = self.union & !self.highest & (u64::MAX >> (bits | 1).leading_zeros());
        let bottom = self.highest & !u64::MAX.unbounded_shr(gaps_below.leading_zeros());
        (i64::from((top | 1).ilog2()), i64::from(bottom.trailing_zeros()))
    }
}

impl Propagator for Linear {
    fn run(&self, domains: &mut Domains) -> Pruned {
        if self.least != self.most || self.terms.len() > 64 {
            return self.prune_bounds(domains);
        }
        let (mut open, mut total) = (0u64, self.least);
        for (at, term) in self.terms.iter().enumerate() {
            let bits = domains.bits(term.var);
            open |= u64::from(!is_single(bits)) << at;
            total -= i64::from(is_single(bits)) * term.weight * i64::from(bits.trailing_zeros());
        }
        let mut open = ones(open);
        let is_unit = |at: usize| self.terms[at].weight.abs() == 1;
        match [open.next(), open.next(), open.next(), open.next()] {
            [None, ..] => require(total == 0),
            [Some(a), None, ..] if is_unit(a) => {
                domains.keep_bits(self.terms[a].var, shift_by(1, total * self.terms[a].weight))
            }
            [Some(b), Some(c), None, _] if is_unit(b) => {
                self.prune_exactly(None, [b, c], total, domains)
            }
            [Some(a), Some(b), Some(c), None] if is_unit(b) => {
                self.prune_exactly(Some(a), [b, c], total, domains)
            }
            _ => self.prune_bounds(domains),
        }
    }

    /// Where the bounds alone are to blame, a variable's other end, and the holes in it, are not.
    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let bits_of = |var: Var| past.supposing(removal, var);
        [1, -1].into_iter().find_map(|sign: i64| {
            let start = why.len();
            let mut excess = if sign > 0 { -self.most } else { self.least };
            for group in &self.groups {
                let (terms, mut taken) = (&self.terms[group.clone()], 0u64);
                let rises = terms[0].weight * sign > 0;
                for term in terms {
                    let bits =
                        if rises { bits_of(term.var) } else { bits_of(term.var).reverse_bits() };
                    let from = bits | bits.wrapping_neg();
                    let slot = (from & !taken).trailing_zeros().min(63);
                    taken |= 1 << slot;
                    excess += sign * term.weight * i64::from(if rises { slot } else { 63 - slot });
                    if removal.is_none_or(|removal| removal.var != term.var) {
                        why.push(Literal::of(
                            term.var,
                            if rises { !from } else { !from.reverse_bits() },
                        ));
                    }
                }
            }
            if excess <= 0 {
                why.truncate(start);
            }
            (excess > 0).then_some(0)
        })
    }

    fn cost(&self) -> usize {
        10 + 5 * self.terms.len()
    }

    fn is_idempotent(&self) -> bool {
        self.least == self.most
            && self.terms.len() <= 3
            && self.terms.iter().all(|term| term.weight.abs() == 1)
    }
}

/// The fastest propagator for an equation: a cage, if its variables are known to differ.
pub(crate) fn fastest_sum(equation: &Equation, lowering: &Lowering) -> Handle {
    let vars = equation.vars();
    let is_cage = (3..=64).contains(&vars.len()) && lowering.cliques.all_differ(&vars);
    let cage = is_cage.then(|| summing_cage(equation, lowering)).flatten();
    cage.unwrap_or_else(|| Arc::new(Linear::new(equation, lowering.domains, lowering.cliques)))
}

/// For variables that differ.
pub(crate) fn summing_cage(equation: &Equation, lowering: &Lowering) -> Option<Handle> {
    let is_plain = equation.least == equation.most && equation.has_unit_weights();
    let cage = is_plain.then(|| Cage::summing(&equation.vars(), equation.least, lowering.domains));
    Some(fastest_cage(cage??, lowering))
}
