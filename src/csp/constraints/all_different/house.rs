//! All-different, by naked and hidden singles.

use crate::csp::propagator::{Handle, Propagator};
use crate::csp::store::{Cause, Domains, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{Var, is_single, ones};
use std::hint::select_unpredictable;
use std::sync::Arc;

/// Which values some variables can take, and how often.
#[derive(Default)]
pub(crate) struct Census {
    pub once: u64,
    pub twice: u64,
    pub fixed: u64,
    /// Values fixed in two places.
    pub clashes: u64,
}

impl Census {
    #[inline]
    pub fn of(words: impl Iterator<Item = u64>) -> Census {
        let mut census = Census::default();
        for bits in words {
            let fixed = select_unpredictable(is_single(bits), bits, 0);
            census.twice |= census.once & bits;
            census.once |= bits;
            census.clashes |= census.fixed & fixed;
            census.fixed |= fixed;
        }
        census
    }
}

/// The positions, as bits, of the variables that are open and can take one of `values`. It has no
/// branches to mispredict.
#[inline]
pub(crate) fn open_places(vars: &[Var], values: u64, domains: &Domains) -> u64 {
    vars.iter().rev().fold(0, |places, &var| {
        let bits = domains.bits(var);
        places << 1 | u64::from((bits & values != 0) & !is_single(bits))
    })
}

/// At most 64 variables, each once. Where they are in an array, the loops over them are unrolled.
struct House<Vars> {
    vars: Vars,
    hidden_singles: bool,
    /// The values, if there were as many as variables from the start; else 0.
    full: u64,
}

/// The fastest propagator for these variables.
pub fn fastest_house(vars: &[Var], hidden_singles: bool, domains: &Domains) -> Handle {
    let union = domains.union(vars);
    let full = if union.count_ones() as usize == vars.len() { union } else { 0 };
    if let [a, b] = *vars {
        Arc::new(Differ([a, b]))
    } else if let Ok(vars) = <[Var; 9]>::try_from(vars) {
        Arc::new(House { vars, hidden_singles, full })
    } else {
        Arc::new(House { vars: vars.to_vec(), hidden_singles, full })
    }
}

impl<Vars: AsRef<[Var]>> House<Vars> {
    #[inline]
    fn vars(&self) -> &[Var] {
        self.vars.as_ref()
    }

    fn holder(&self, bit: u64, except: Option<Var>, past: &Past) -> Option<Var> {
        self.vars().iter().copied().find(|&var| past.held(var, bit) && Some(var) != except)
    }

    fn explain_failure(&self, past: &Past, why: &mut Vec<Literal>) -> Option<u64> {
        let census = Census::of(self.vars().iter().map(|&var| past.bits(var)));
        if let Some(bit) = ones(census.clashes).next().map(|bit| 1 << bit) {
            let first = self.holder(bit, None, past)?;
            why.extend(
                [first, self.holder(bit, Some(first), past)?].map(|var| Literal::of(var, !bit)),
            );
        } else {
            let bit = 1 << ones(self.full & !census.once).next()?;
            why.extend(self.vars().iter().map(|&var| Literal::of(var, bit)));
        }
        Some(0)
    }
}

impl<Vars: AsRef<[Var]> + Send + Sync> Propagator for House<Vars> {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let (Cause::Node(node) | Cause::Hidden(node)) = domains.cause else {
            unreachable!("the engine names a propagator before it runs it");
        };
        loop {
            let Census { once, twice, fixed, clashes } =
                Census::of(self.vars().iter().map(|&var| domains.bits(var)));
            let mut hidden = 0;
            if self.hidden_singles {
                let values =
                    if once == self.full { self.vars().len() } else { once.count_ones() as usize };
                require(values >= self.vars().len())?;
                hidden = if values == self.vars().len() { once & !twice & !fixed } else { 0 };
            }
            if (twice & fixed) | hidden == 0 {
                return Ok(());
            }
            require(clashes == 0)?;
            let mut settled = true;
            for at in ones(open_places(self.vars(), fixed | hidden, domains)) {
                let (var, bits) = (self.vars()[at], domains.bits(self.vars()[at]));
                // Of two hidden singles in one place, the next pass misses the second.
                let single = bits & hidden & (bits & hidden).wrapping_neg();
                let kept = select_unpredictable(single != 0, single, bits & !fixed);
                domains.cause = if single != 0 { Cause::Hidden(node) } else { Cause::Node(node) };
                domains.keep_bits(var, kept)?;
                settled &= !is_single(kept);
            }
            domains.cause = Cause::Node(node);
            if settled {
                return Ok(());
            }
        }
    }

    fn cost(&self) -> usize {
        self.vars().len()
    }

    fn is_idempotent(&self) -> bool {
        true
    }

    fn is_house(&self) -> bool {
        self.full != 0
    }

    fn waits_for_values(&self) -> bool {
        !self.hidden_singles
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let Some(Removal { var, bits, by_hidden_single, .. }) = removal else {
            return self.explain_failure(past, why);
        };
        if by_hidden_single {
            let placed = past.bits(var) & !past.now.trail[past.time].removed;
            why.extend(
                self.vars()
                    .iter()
                    .filter(|&&other| other != var)
                    .map(|&other| Literal::of(other, placed)),
            );
            return (self.full != 0).then_some(!placed);
        }
        for bit in ones(bits).map(|bit| 1 << bit) {
            why.push(Literal::of(self.holder(bit, Some(var), past)?, !bit));
        }
        Some(bits)
    }
}

/// All-different on two variables.
struct Differ([Var; 2]);

impl Propagator for Differ {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let [a, b] = self.0;
        let taken = |bits: u64| select_unpredictable(is_single(bits), bits, 0);
        domains.keep_bits(b, !taken(domains.bits(a)))?;
        domains.keep_bits(a, !taken(domains.bits(b)))
    }

    fn cost(&self) -> usize {
        3
    }

    fn is_idempotent(&self) -> bool {
        true
    }

    fn waits_for_values(&self) -> bool {
        true
    }

    fn explain(
        &self,
        _past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let Removal { var, bits, .. } = removal?;
        why.push(Literal::of(self.0[usize::from(var == self.0[0])], !bits));
        Some(bits)
    }
}
