//! A cage of few variables and at most 16 values, which tries eight of its sets at once.

use super::cage::Cage;
use crate::csp::propagator::{Handle, Lowering, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{Var, is_single};
use std::array::from_fn;
use std::hint::select_unpredictable;
use std::sync::Arc;
use wide::u16x8;

struct SmallCage<const N: usize> {
    vars: [Var; N],
    /// The spare lanes hold the empty set, which never fits.
    sets: Vec<u16x8>,
    cage: Cage,
}

/// The fastest propagator that does what `cage` does.
pub fn fastest_cage(cage: Cage, lowering: &Lowering) -> Handle {
    let domains = lowering.domains;
    let cage = if lowering.is_nested { cage } else { cage.crossed_by(lowering.cliques) };
    let values = cage.crossings.iter().map(|crossing| crossing.values).chain(cage.sets.clone());
    if values.fold(domains.union(&cage.vars), |all, values| all | values) > u16::MAX.into() {
        return Arc::new(cage);
    }
    match cage.vars.len() {
        2 => SmallCage::<2>::of(cage),
        3 => SmallCage::<3>::of(cage),
        4 => SmallCage::<4>::of(cage),
        5 => SmallCage::<5>::of(cage),
        6 => SmallCage::<6>::of(cage),
        7 => SmallCage::<7>::of(cage),
        8 => SmallCage::<8>::of(cage),
        _ => Arc::new(cage),
    }
}

#[inline]
fn empty_lanes(lanes: u16x8) -> u16x8 {
    lanes.simd_eq(u16x8::ZERO)
}

#[inline]
fn single_lanes(lanes: u16x8) -> u16x8 {
    empty_lanes(lanes & (lanes - u16x8::ONE))
}

#[inline]
fn union_of_lanes(lanes: u16x8) -> u16 {
    lanes.to_array().into_iter().fold(0, |union, lane| union | lane)
}

impl<const N: usize> SmallCage<N> {
    fn of(cage: Cage) -> Handle {
        let lanes = |sets: &[u64]| from_fn(|lane| sets.get(lane).map_or(0, |&set| set as u16));
        let sets = cage.sets.chunks(8).map(|sets| u16x8::from(lanes(sets))).collect();
        Arc::new(SmallCage::<N> { vars: from_fn(|at| cage.vars[at]), sets, cage })
    }

    /// What each variable keeps after one round of singles within each set that holds `wanted`,
    /// and the values, not yet placed, that every set that fits holds.
    #[inline]
    fn fit(&self, bits: [u16; N], wanted: u16) -> ([u16; N], u16) {
        let own = bits.map(|bits| select_unpredictable(is_single(bits.into()), bits, 0));
        let fixed = own.iter().fold(0, |fixed, own| fixed | own);
        let open: [u16x8; N] = from_fn(|at| u16x8::splat(own[at] | (bits[at] & !fixed)));
        let (mut supported, mut spared) = ([u16x8::ZERO; N], u16x8::ZERO);
        for &sets in &self.sets {
            let within = open.map(|open| open & sets);
            let [mut once, mut twice, mut taken] = [u16x8::ZERO; 3];
            let mut faults = u16x8::splat(wanted) & !sets;
            for bits in within {
                let single = bits & single_lanes(bits);
                (faults, taken) = (faults | (taken & single), taken | single);
                (once, twice) = (once | bits, twice | (once & bits));
            }
            let left = within.map(|bits| {
                let (hidden, shared) = (bits & !twice, bits & (single_lanes(bits) | !taken));
                (empty_lanes(hidden) & shared) | (single_lanes(hidden) & hidden)
            });
            let sound = empty_lanes(faults | (sets ^ once));
            let fits = left.iter().fold(sound, |fits, &left| fits & !empty_lanes(left));
            supported = from_fn(|at| supported[at] | (left[at] & fits));
            spared |= fits & !sets;
        }
        (supported.map(union_of_lanes), !(union_of_lanes(spared) | fixed))
    }
}

impl<const N: usize> Propagator for SmallCage<N> {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let before = self.vars.map(|var| domains.bits(var) as u16);
        let (kept, required) = self.fit(before, self.cage.wanted(domains) as u16);
        if kept != before {
            // With no set that fits, they are all empty.
            require(kept[0] != 0)?;
            domains.keep_each(self.vars, kept.map(u64::from))?;
        }
        let elsewhere = |outside: u64| {
            let own = |at: usize| u64::from(kept[at]) & (outside >> at & 1).wrapping_neg();
            (0..N).fold(0, |union, at| union | own(at))
        };
        self.cage.lock(required.into(), elsewhere, domains)
    }

    fn cost(&self) -> usize {
        10 + N * (4 + 3 * self.sets.len())
    }

    fn is_idempotent(&self) -> bool {
        self.cage.is_idempotent()
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        self.cage.explain(past, removal, why)
    }
}
