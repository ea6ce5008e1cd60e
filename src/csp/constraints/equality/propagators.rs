//! On masks, and on variables of any width.

use crate::csp::propagator::Propagator;
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, View, require};
use crate::csp::value::{Var, is_single, rebased};

/// What the literals of an `unless` leave to do.
enum Guard {
    Idle,
    /// All are false, so the rest must hold.
    Enforced,
    /// All but this one are false.
    Last(Literal),
}

#[inline]
fn guard(unless: &[Literal], domains: &Domains) -> Guard {
    let mut open = unless.iter().filter(|&&literal| domains.can(literal));
    match (open.next(), open.next()) {
        (None, _) => Guard::Enforced,
        (Some(&last), None) if !domains.must(last) => Guard::Last(last),
        _ => Guard::Idle,
    }
}

pub(super) struct EqualMasks {
    pub pair: [Var; 2],
    pub bases: [i64; 2],
    pub are_equal: bool,
    pub unless: Vec<Literal>,
    /// If the pair are low parts: the first one's bit that stands for all large values, and the
    /// whole variables.
    pub capped: Option<(u64, [Var; 2])>,
    /// Whether each of `unless` is false only once its variable is fixed.
    pub has_sharp_guards: bool,
}

impl EqualMasks {
    /// The values of one of the pair, as bits of the other.
    #[inline]
    fn across(&self, from: usize, bits: u64) -> u64 {
        rebased(bits, self.bases[from], self.bases[1 - from])
    }

    /// The bits of the other that one of the pair rules out, if it has these.
    #[inline]
    fn rules_out(&self, from: usize, bits: u64) -> u64 {
        if self.are_equal {
            return !self.across(from, bits);
        }
        let cap =
            self.capped.map_or(0, |own| if from == 1 { own.0 } else { self.across(0, own.0) });
        if is_single(bits) { self.across(from, bits) & !cap } else { 0 }
    }
}

impl Propagator for EqualMasks {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let [a, b] = self.pair;
        match guard(&self.unless, domains) {
            Guard::Last(last) if domains.bits(b) & !self.rules_out(0, domains.bits(a)) == 0 => {
                domains.make_true(last)
            }
            Guard::Enforced => {
                domains.keep_bits(b, !self.rules_out(0, domains.bits(a)))?;
                domains.keep_bits(a, !self.rules_out(1, domains.bits(b)))?;
                let wholes = self.capped.filter(|own| own.0 == domains.bits(a));
                let values = wholes.and_then(|(_, [a, b])| domains.value(a).zip(domains.value(b)));
                require(values.is_none_or(|(a, b)| (a == b) == self.are_equal))
            }
            _ => Ok(()),
        }
    }

    fn cost(&self) -> usize {
        8
    }

    fn waits_for_values(&self) -> bool {
        !self.are_equal && self.has_sharp_guards
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.suppose(removal, why, |view, why| {
            let masks = self.pair.map(|var| view.mask(var.index()));
            // The reason is about the values of the one that is supposed, or else has fewer.
            let from =
                match removal.and_then(|own| self.pair.iter().position(|&var| var == own.var)) {
                    Some(supposed) => supposed,
                    None => usize::from(masks[1].count_ones() < masks[0].count_ones()),
                };
            let allowed = !self.rules_out(from, masks[from]);
            why.extend(&self.unless);
            why.extend([
                Literal::of(self.pair[from], !masks[from]),
                Literal::of(self.pair[1 - from], allowed),
            ]);
            masks[1 - from] & allowed == 0 && !self.unless.iter().any(|&literal| view.can(literal))
        })
    }
}

pub(super) struct EqualBounds {
    pub pair: [Var; 2],
    pub are_equal: bool,
    pub unless: Vec<Literal>,
}

impl EqualBounds {
    fn enforce(&self, domains: &mut Domains) -> Pruned {
        let [a, b] = self.pair;
        [(a, b), (b, a)].into_iter().try_for_each(|(from, to)| match domains.value(from) {
            _ if self.are_equal && domains.is_interval(from) => {
                let (least, most) = domains.bounds(from);
                domains.clamp(to, least, most)
            }
            _ if self.are_equal => domains.keep(to, &domains.domain(from)),
            Some(value) => domains.remove(to, value),
            None => Ok(()),
        })
    }
}

impl Propagator for EqualBounds {
    fn run(&self, domains: &mut Domains) -> Pruned {
        match guard(&self.unless, domains) {
            Guard::Idle => Ok(()),
            Guard::Enforced => self.enforce(domains),
            Guard::Last(last) => {
                let mark = domains.mark();
                let fails = self.enforce(domains).is_err();
                domains.undo(mark);
                if fails { domains.make_true(last) } else { Ok(()) }
            }
        }
    }

    fn cost(&self) -> usize {
        30
    }
}
