//! The events of a search. They are read off the trail afterwards, so propagation pays nothing for them.

use super::fixpoint::Engine;
use super::observer::{Event, Reason};
use crate::csp::constraints::AllDifferent;
use crate::csp::model::ConstraintId;
use crate::csp::store::{Cause, Domains};
use crate::csp::value::{Domain, Value, Var};
use rustc_hash::FxHashMap;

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

    /// Adds an event after the removals so far, if anyone listens.
    #[inline]
    pub fn record(&mut self, event: impl FnOnce(&Domains) -> Event) {
        self.report_removals();
        if let Some(log) = &mut self.log {
            log.events.push(event(&self.domains));
        }
    }

    #[inline]
    pub(super) fn report_removals(&mut self) {
        if let Some(log) = self.log.take() {
            self.log = Some(self.with_removals(log));
        }
    }

    #[cold]
    fn with_removals(&self, mut log: Log) -> Log {
        let (domains, changes) = (&self.domains, &self.domains.trail[log.reported..]);
        // For each mask, what it has yet to lose.
        let mut later: FxHashMap<usize, u64> = FxHashMap::default();
        changes.iter().for_each(|own| *later.entry(own.word as usize).or_default() ^= own.removed);
        for change in changes {
            let (word, (constraint, reason)) = (change.word as usize, self.describe(change.cause));
            let var = domains.owner(word);
            if domains.is_bound(word) {
                let (least, most) = domains.bounds(var);
                log.events.push(Event::Narrow {
                    var,
                    values: Domain::between(least, most),
                    constraint,
                    reason,
                });
                continue;
            }
            let then = |word: usize| domains.words()[word] ^ later.get(&word).copied().unwrap_or(0);
            let taker = |value| {
                self.taker(constraint.filter(|_| reason == Reason::NakedSingle)?, var, value, &then)
            };
            let lost = Vec::from_iter(
                domains.values_in(word, change.removed).map(|own| (taker(own), own)),
            );
            for run in lost.chunk_by(|a, b| a.0 == b.0) {
                let (values, peer) = (run.iter().map(|own| own.1).collect(), run[0].0);
                log.events.push(Event::Remove { var, values, constraint, reason, peer });
            }
            *later.entry(word).or_default() ^= change.removed;
        }
        Log { reported: domains.mark(), ..log }
    }

    /// The variable of an all-different that held a value of `var`, where the masks were `then`.
    fn taker(
        &self,
        id: ConstraintId,
        var: Var,
        value: Value,
        then: &impl Fn(usize) -> u64,
    ) -> Option<Var> {
        let (domains, distinct) =
            (&self.domains, self.network.constraints[id.index()].as_kind::<AllDifferent>()?);
        let taken = i64::from(value) + distinct.0.terms().find(|term| term.0 == var)?.1;
        distinct.0.terms().filter(|term| term.0 != var).find_map(|(peer, offset)| {
            let own = Value::try_from(taken - offset).ok()?;
            let held = match domains.is_interval(peer) {
                true => domains.value(peer) == Some(own),
                false => {
                    let (place, bit) = domains.locate(peer, own)?;
                    domains
                        .words_of(peer)
                        .all(|word| then(word) == if word == place { bit } else { 0 })
                }
            };
            held.then_some(peer)
        })
    }

    pub(super) fn describe(&self, cause: Cause) -> (Option<ConstraintId>, Reason) {
        let node = |index: u32| &self.network.nodes[index as usize];
        match cause {
            Cause::Node(index) | Cause::Revision(index) => {
                (Some(node(index).origin), node(index).reason)
            }
            Cause::Hidden(index) if node(index).reason == Reason::NakedSingle => {
                (Some(node(index).origin), Reason::HiddenSingle)
            }
            Cause::Hidden(index) => (Some(node(index).origin), node(index).reason),
            Cause::Clause(_) => (None, Reason::Learned),
            Cause::Path => (None, Reason::NoPath),
            Cause::Probe => (None, Reason::FailedProbe),
            Cause::Decision | Cause::Refutation => (None, Reason::Refuted),
        }
    }
}
