//! Keeps the least value of each long sum up to date. A variable's rise is worked out once, and
//! added to all its sums, with no call to any of their propagators.

use super::network::Node;
use crate::csp::store::{Domains, Signed};
use crate::csp::value::Var;
use std::ops::Range;

/// One end of a variable.
struct End {
    of: Signed,
    first: i64,
    /// The slot of how far its sums know it to have risen.
    slot: usize,
    shares: Range<usize>,
}

/// Its part in one sum.
struct Share {
    weight: u64,
    slot: u32,
    node: u32,
    /// The sum's propagator has nothing to do until the sum has risen by more.
    quiet: i64,
}

#[derive(Default)]
pub(super) struct Totals {
    /// In order of variable.
    ends: Vec<End>,
    first_end: Vec<u32>,
    shares: Vec<Share>,
}

impl Totals {
    pub fn new(nodes: &[Node], start: &mut Domains) -> Totals {
        let mut all: Vec<(Signed, Share)> = Vec::new();
        for (total, node) in
            nodes.iter().zip(0..).filter_map(|own| Some((own.0.propagator.total()?, own.1)))
        {
            let (slot, quiet) = (total.slot as u32, total.quiet);
            all.extend(
                total
                    .terms
                    .iter()
                    .map(|&(weight, of)| (of, Share { weight: weight as u64, slot, node, quiet })),
            );
        }
        if all.is_empty() {
            return Totals::default();
        }
        let key = |own: &(Signed, Share)| (own.0.var, own.0.sign());
        all.sort_by_key(key);
        let mut ends: Vec<End> = Vec::new();
        for run in all.chunk_by(|a, b| key(a) == key(b)) {
            let (of, from) = (run[0].0, ends.last().map_or(0, |last| last.shares.end));
            ends.push(End {
                of,
                first: of.initial_least(start),
                slot: start.add_slots(1),
                shares: from..from + run.len(),
            });
        }
        let first = |var: usize| ends.partition_point(|end| end.of.var.index() < var) as u32;
        let first_end = (0..=start.vars().len()).map(first).collect();
        Totals { ends, first_end, shares: all.into_iter().map(|own| own.1).collect() }
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.ends.is_empty()
    }

    /// Takes in a change to `var`, tells `wake` of each node that may now have work, and returns how
    /// many sums it changed.
    #[inline]
    pub fn update(&self, var: Var, domains: &mut Domains, mut wake: impl FnMut(usize)) -> usize {
        let (start, mut changed) = (var.index(), 0);
        for end in &self.ends[self.first_end[start] as usize..self.first_end[start + 1] as usize] {
            let risen = (end.of.least(domains) - end.first) as u64;
            let more = risen - domains.state_bits(end.slot);
            if more == 0 {
                continue;
            }
            domains.set_state_bits(end.slot, risen);
            for share in &self.shares[end.shares.clone()] {
                let total = domains.state_bits(share.slot as usize) + share.weight * more;
                domains.set_state_bits(share.slot as usize, total);
                if total as i64 > share.quiet {
                    wake(share.node as usize);
                }
            }
            changed += end.shares.len();
        }
        changed
    }
}
