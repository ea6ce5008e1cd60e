//! Régin's propagator, for an all-different whose values fit one word.

use super::matching::blame_hall_set;
use crate::csp::propagator::Propagator;
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{Var, is_single, ones};

/// At most 64 variables, each once.
pub struct WordMatching(pub Vec<Var>);

/// Variables matched to values, by the values' bits.
struct Holders {
    held: u64,
    /// For each held value, its variable and all the values that this could take.
    vars: [Var; 64],
    options: [u64; 64],
}

impl Holders {
    /// Gives `var` one of `options`, by moving others on if need be.
    fn seat(&mut self, var: Var, options: u64, tried: &mut u64) -> bool {
        let seat = ones(options & !self.held).next().or_else(|| {
            let untried = options & !*tried;
            *tried |= untried;
            ones(untried).find(|&bit| self.seat(self.vars[bit], self.options[bit], tried))
        });
        let Some(bit) = seat else { return false };
        (self.vars[bit], self.options[bit]) = (var, options);
        self.held |= 1 << bit;
        true
    }
}

impl Propagator for WordMatching {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let mut taken = 0;
        for bits in self.0.iter().map(|&var| domains.bits(var)).filter(|&bits| is_single(bits)) {
            require(taken & bits == 0)?;
            taken |= bits;
        }
        let mut holders = Holders { held: 0, vars: [Var(0); 64], options: [0; 64] };
        for &var in self.0.iter().filter(|&&var| !is_single(domains.bits(var))) {
            require(holders.seat(var, domains.bits(var) & !taken, &mut 0))?;
        }
        // Where a chain of moves can end, once a value's holder gives it up.
        let Holders { held, vars, options } = &holders;
        let mut ends = *options;
        for via in ones(*held) {
            let onward = ends[via];
            ones(*held).for_each(|from| ends[from] |= onward * (ends[from] >> via & 1));
        }
        // A variable can take another's value if a chain then ends on a free one, or on its own.
        ones(*held).try_for_each(|own| {
            let is_dead_end = |&bit: &usize| ends[bit] & (!held | 1 << own) == 0;
            let lost: u64 = ones(options[own] & held).filter(is_dead_end).map(|bit| 1 << bit).sum();
            domains.keep_bits(vars[own], options[own] & !lost)
        })
    }

    fn cost(&self) -> usize {
        20 * self.0.len().pow(2)
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.explain_by(&self.0, removal, why, |why| {
            blame_hall_set(self.0.iter().map(|&var| (var, 0)), why)
        })
    }
}
