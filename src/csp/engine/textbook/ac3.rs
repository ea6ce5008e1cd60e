//! AC-3: when a variable loses values, revise the arcs that look to it for support.

use super::arcs::{Arc, ArcId};
use super::run::{Item, Run};
use crate::csp::engine::fixpoint::Halt;

pub(super) fn ac3(
    run: &mut Run,
    mut revise: impl FnMut(&mut Run, ArcId) -> Result<bool, Halt>,
) -> Result<(), Halt> {
    let (arcs, first) = (run.arcs, first_arcs(run));
    run.fill(first);
    while let Some(Item::Arc(arc)) = run.pop() {
        if revise(run, arc)? {
            run.requeue(arcs.towards(arcs.all[arc].var, Some(arc)).map(Item::Arc));
        }
    }
    Ok(())
}

/// All arcs at the start, and during a search those towards a variable that it has changed.
pub(super) fn first_arcs(run: &mut Run) -> Vec<Item> {
    if run.is_first {
        return run.all_arcs().collect();
    }
    let changes = run.changes().into_iter();
    changes.flat_map(|(var, _)| run.arcs.towards(var, None)).map(Item::Arc).collect()
}

/// Removes each value that no value of the other variable supports, and says whether there was any.
pub(super) fn revise(run: &mut Run, arc: ArcId) -> Result<bool, Halt> {
    let Arc { var, other: Some(other), .. } = run.arcs.all[arc] else {
        return run.revise_wide(arc);
    };
    let (others, mut lost) = (run.values(other), Vec::new());
    for a in run.values(var) {
        let support = others.iter().copied().find(|&b| run.check(arc, a, b));
        if !run.note(a, support)? {
            lost.push(a);
        }
    }
    run.remove(arc, &lost)
}
