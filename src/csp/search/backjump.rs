//! Conflict-directed backjumping (Prosser, 1993). A dead end has a conflict set: the decisions that
//! had a part in it. The search goes back to the latest of them, which inherits the rest.

use crate::csp::engine::Engine;
use crate::csp::learn::Scene;
use crate::csp::store::{Cause, History, Literal, Sandboxes};
use std::collections::BTreeSet;

/// The depths of some decisions.
type ConflictSet = BTreeSet<usize>;

#[derive(Clone, Default)]
pub(super) struct Backjumper {
    /// That of the present dead end. With none, as after a solution, it is all of them.
    latest: Option<ConflictSet>,
    /// For each refuted decision that still stands, its time on the trail and its set.
    refutations: Vec<(usize, ConflictSet)>,
    sandboxes: Sandboxes,
}

impl Backjumper {
    /// Traces the engine's conflict back to decisions, and returns the depth of the latest.
    pub fn note_conflict(&mut self, engine: &mut Engine) -> usize {
        let (domains, mut history) = (&engine.domains, History::new(&engine.domains));
        history.catch_up(domains);
        let (sandboxes, root) = (&self.sandboxes, domains.words());
        let scene = Scene { engine, history: &history, sandboxes, root, effort: 0.into() };
        let (mut why, mut set, mut traced) =
            (Vec::new(), ConflictSet::new(), vec![0; domains.mark()]);
        scene.explain_conflict(&mut why);
        while let Some(literal @ Literal { word, .. }) = why.pop() {
            let mut content = domains.words()[word];
            for time in history.changes_to(word).take_while(|&time| time >= engine.end_of(0)) {
                let (change, after) = (domains.trail[time], content);
                content ^= change.removed;
                let bits = match domains.is_bound(word) {
                    true if (after + 1..=content).contains(&literal.bits) && traced[time] == 0 => {
                        after + 1
                    }
                    true => 0,
                    false => change.removed & literal.bits & !traced[time],
                };
                traced[time] |= bits;
                match change.cause {
                    _ if bits == 0 => {}
                    Cause::Decision => _ = set.insert(engine.depth_at(time)),
                    Cause::Refutation => {
                        let own = self.refutations.iter().rfind(|own| own.0 <= time);
                        set.extend(own.into_iter().flat_map(|own| &own.1));
                    }
                    cause => _ = scene.explain(cause, time, Some(Literal { word, bits }), &mut why),
                }
            }
        }
        engine.work += scene.effort.get() + traced.len() as u64;
        self.latest.insert(set).last().copied().unwrap_or(0)
    }

    /// To be called when the engine has gone back, and is about to refute the decision that it undid.
    pub fn note_refutation(&mut self, engine: &Engine) {
        let (time, undone) = (engine.domains.mark(), engine.depth() + 1);
        let inherited =
            self.latest.take().and_then(|mut set| (set.pop_last() == Some(undone)).then_some(set));
        self.forget_from(time);
        self.refutations.push((time, inherited.unwrap_or_else(|| (1..undone).collect())));
    }

    /// To be called when the trail is undone to this time. A refutation that is made again after
    /// that comes back as a decision, which needs no set.
    pub fn forget_from(&mut self, time: usize) {
        self.latest = None;
        self.refutations.truncate(self.refutations.partition_point(|own| own.0 < time));
    }
}
