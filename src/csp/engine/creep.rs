//! Bounds that creep. Under `x < y` and `y < x`, each run moves a bound by one, and a wide range
//! would take billions of runs to fail.

use super::network::Network;
use crate::csp::propagator::Inequality;
use crate::csp::store::{Cause, Conflict, Domains, Pruned};

/// The changes in one propagation after which it is first looked at. Each look doubles that.
const FIRST_LOOK: usize = 1024;
/// How many of the latest changes a look takes in.
const LOOKED_AT: usize = 512;
/// The changes in one propagation after which they are merged, to keep the trail's memory bounded.
const MOST_CHANGES: usize = 1 << 21;

pub(crate) struct CreepWatch {
    /// Where on the trail the propagation started.
    start: usize,
    next_look: usize,
}

impl CreepWatch {
    #[inline]
    pub fn new(domains: &Domains) -> CreepWatch {
        CreepWatch { start: domains.mark(), next_look: FIRST_LOOK }
    }

    /// Fails if the inequalities that keep moving bounds cannot hold together.
    #[inline]
    pub fn inspect(&mut self, network: &Network, domains: &mut Domains) -> Pruned {
        let changes = domains.mark() - self.start;
        if changes < self.next_look || !domains.has_intervals() {
            return Ok(());
        } else if is_contradictory(network, domains) {
            domains.cause = Cause::Probe;
            return Err(Conflict);
        } else if changes > MOST_CHANGES {
            domains.compact(self.start);
        }
        self.next_look = FIRST_LOOK.max(2 * (domains.mark() - self.start));
        Ok(())
    }
}

/// Goes back along the trail, and adds each change's inequality to the sum so far, so that the
/// changed variable cancels. Around a cycle, all the variables do.
fn is_contradictory(network: &Network, domains: &Domains) -> bool {
    let mut sum: Option<Inequality> = None;
    for change in domains.trail.iter().rev().take(LOOKED_AT) {
        let (word, var) = (change.word as usize, domains.owner(change.word as usize));
        if let Cause::Node(node) = change.cause
            && domains.is_bound(word)
            && let Some(own) =
                network.nodes[node as usize].propagator.inequality(var, word % 2 == 1)
        {
            let next = match sum {
                Some(sum) => sum.eliminate(&own, var).unwrap_or(sum),
                None => own,
            };
            if next.is_violated(domains) {
                return true;
            }
            sum = Some(next);
        }
    }
    false
}
