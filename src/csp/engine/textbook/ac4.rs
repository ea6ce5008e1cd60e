//! AC-4: check every pair once, and count each value's supports. A deleted value then takes one
//! from the count of each value that it supported.

use super::arcs::{Arc, ArcId, Arcs, ValueSlots};
use super::check_size;
use super::run::{Item, Run};
use crate::csp::engine::fixpoint::Halt;
use crate::csp::limits::Stopped;
use crate::csp::store::Domains;
use crate::csp::value::{Value, Var};
use rustc_hash::FxHashMap;

#[derive(Clone)]
pub(super) struct Supports {
    counters: ValueSlots,
    /// For an arc and a value of its other variable, the values that it supports.
    supported: FxHashMap<(ArcId, Value), Vec<Value>>,
}

impl Supports {
    pub fn new(arcs: &Arcs, domains: &mut Domains) -> Result<Supports, Stopped> {
        let pairs =
            |arc: &Arc| Some(domains.size(arc.var).saturating_mul(domains.size(arc.other?)));
        check_size(arcs.all.iter().filter_map(pairs).fold(0, usize::saturating_add) / 4)?;
        Ok(Supports { counters: arcs.slots(domains)?, supported: FxHashMap::default() })
    }
}

pub(super) fn ac4(run: &mut Run, supports: &mut Supports) -> Result<(), Halt> {
    let (arcs, news) = (run.arcs, deletions(run));
    run.fill(if run.is_first { run.all_arcs().collect() } else { news });
    while let Some(item) = run.pop() {
        match item {
            Item::Arc(arc) => count(run, arc, supports)?,
            Item::Deletion(var, value) => {
                arcs.towards(var, None).try_for_each(|arc| count_down(run, arc, value, supports))?
            }
            Item::Path(..) => {}
        }
    }
    Ok(())
}

fn count(run: &mut Run, arc: ArcId, supports: &mut Supports) -> Result<(), Halt> {
    let Arc { var, other: Some(other), .. } = run.arcs.all[arc] else {
        return run.revise_wide(arc).map(|_| queue_deletions(run));
    };
    let (others, mut lost) = (run.values(other), Vec::new());
    for a in run.values(var) {
        let found = Vec::from_iter(others.iter().copied().filter(|&b| run.check(arc, a, b)));
        found.iter().for_each(|&b| supports.supported.entry((arc, b)).or_default().push(a));
        run.engine.domains.set_state(supports.counters.of(arc, a), found.len());
        if !run.note(a, found.first().copied())? {
            lost.push(a);
        }
    }
    run.remove(arc, &lost).map(|_| queue_deletions(run))
}

fn count_down(run: &mut Run, arc: ArcId, deleted: Value, supports: &Supports) -> Result<(), Halt> {
    let Some(supported) = supports.supported.get(&(arc, deleted)) else { return Ok(()) };
    let (var, domains, mut lost): (Var, _, _) =
        (run.arcs.all[arc].var, &mut run.engine.domains, Vec::new());
    for &a in supported {
        let counter = supports.counters.of(arc, a);
        domains.set_state(counter, domains.state(counter) - 1);
        if domains.state(counter) == 0 && domains.contains(var, a) {
            lost.push(a);
        }
    }
    run.remove(arc, &lost).map(|_| queue_deletions(run))
}

fn queue_deletions(run: &mut Run) {
    let news = deletions(run);
    run.requeue(news);
}

/// The values that have just gone, and the wider arcs that they bear on, which have no counters.
fn deletions(run: &mut Run) -> Vec<Item> {
    let (changes, mut items) = (run.changes(), Vec::new());
    let (domains, arcs) = (&run.engine.domains, run.arcs);
    for (var, change) in changes {
        let removed = if domains.is_interval(var) { 0 } else { change.removed };
        items.extend(
            domains.values_in(change.word as usize, removed).map(|own| Item::Deletion(var, own)),
        );
        items.extend(
            arcs.towards(var, None).filter(|&arc| arcs.all[arc].other.is_none()).map(Item::Arc),
        );
    }
    items
}
