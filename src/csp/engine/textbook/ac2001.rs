//! AC-2001: AC-3, with a revision that goes on from each value's last support.

use super::arcs::{Arc, ArcId, Arcs, ValueSlots};
use super::run::Run;
use crate::csp::engine::fixpoint::Halt;
use crate::csp::limits::Stopped;
use crate::csp::store::Domains;
use crate::csp::value::Value;

/// For each arc and value, the least support that it had when it was last revised.
#[derive(Clone)]
pub(super) struct Last(ValueSlots);

/// Marks a slot that holds a support, since slots start as 0.
const KNOWN: u64 = 1 << 32;

impl Last {
    pub fn new(arcs: &Arcs, domains: &mut Domains) -> Result<Last, Stopped> {
        arcs.slots(domains).map(Last)
    }

    fn get(&self, arc: ArcId, value: Value, domains: &Domains) -> Option<Value> {
        Some(domains.state_bits(self.0.of(arc, value)))
            .filter(|&own| own != 0)
            .map(|own| own as Value)
    }

    fn set(&self, arc: ArcId, value: Value, support: Value, domains: &mut Domains) {
        domains.set_state_bits(self.0.of(arc, value), KNOWN | u64::from(support as u32));
    }
}

pub(super) fn revise(run: &mut Run, arc: ArcId, last: &Last) -> Result<bool, Halt> {
    let Arc { var, other: Some(other), .. } = run.arcs.all[arc] else {
        return run.revise_wide(arc);
    };
    let (others, mut lost) = (run.values(other), Vec::new());
    for a in run.values(var) {
        let old = last.get(arc, a, &run.engine.domains);
        let support = old.filter(|&b| run.engine.domains.contains(other, b)).or_else(|| {
            let later = &others[others.partition_point(|&b| Some(b) <= old)..];
            let new = later.iter().copied().find(|&b| run.check(arc, a, b))?;
            last.set(arc, a, new, &mut run.engine.domains);
            Some(new)
        });
        if !run.note(a, support)? {
            lost.push(a);
        }
    }
    run.remove(arc, &lost)
}
