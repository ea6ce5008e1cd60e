//! The events of a search. They are read off the trail afterwards, so propagation pays nothing for them.

use super::fixpoint::Engine;
use super::observer::{Event, Reason};
use crate::csp::model::ConstraintId;
use crate::csp::store::Cause;
use crate::csp::value::Domain;

/// The events that an observer has not yet taken.
#[derive(Clone, Default)]
pub(super) struct Log {
    pub events: Vec<Event>,
    /// How much of the trail they cover.
    pub reported: usize,
}

impl Engine<'_> {
    pub fn start_log(&mut self) {
        self.log = Some(Log::default());
    }

    pub fn take_events(&mut self) -> Vec<Event> {
        self.report_removals();
        self.log.as_mut().map(|log| std::mem::take(&mut log.events)).unwrap_or_default()
    }

    #[inline]
    pub(super) fn report_removals(&mut self) {
        let Some(mut log) = self.log.take() else { return };
        for change in &self.domains.trail[log.reported..] {
            let (word, (constraint, reason)) = (change.word as usize, self.describe(change.cause));
            let var = self.domains.owner(word);
            log.events.push(if self.domains.is_bound(word) {
                let (least, most) = self.domains.bounds(var);
                Event::Narrow { var, values: Domain::between(least, most), constraint, reason }
            } else {
                let values = self.domains.values_in(word, change.removed).collect();
                Event::Remove { var, values, constraint, reason }
            });
        }
        log.reported = self.domains.mark();
        self.log = Some(log);
    }

    pub(super) fn describe(&self, cause: Cause) -> (Option<ConstraintId>, Reason) {
        let node = |index: u32| &self.network.nodes[index as usize];
        match cause {
            Cause::Node(index) => (Some(node(index).origin), node(index).reason),
            Cause::Hidden(index) if node(index).reason == Reason::NakedSingle => {
                (Some(node(index).origin), Reason::HiddenSingle)
            }
            Cause::Hidden(index) => (Some(node(index).origin), node(index).reason),
            Cause::Clause(_) => (None, Reason::Learned),
            Cause::Probe => (None, Reason::FailedProbe),
            Cause::Decision | Cause::Refutation => (None, Reason::Refuted),
        }
    }
}
