//! AC-3 and domain splitting by hand: a student chooses each arc, and each split.

use super::ac3;
use super::arcs::{ArcId, Arcs};
use super::run::{Item, Run, describe};
use crate::csp::engine::fixpoint::{Engine, survived};
use crate::csp::engine::observer::{Event, QueueItem};
use crate::csp::limits::Stopped;
use crate::csp::model::Candidates;
use crate::csp::value::{Domain, Var};
use std::collections::VecDeque;

/// What a student may do.
pub(crate) enum Move {
    /// Revises an arc that is waiting.
    Revise(ArcId),
    /// Revises from the front of the queue, until an arc removes something.
    Advance,
    /// The same, until the queue is empty.
    Finish,
    /// Keeps these of a variable's values, and leaves the others for later.
    Split(Var, Domain),
    /// Goes to the other side of the latest split that still has one.
    Backtrack,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Standing {
    /// Arcs are waiting.
    Open,
    /// None is waiting, and some variable has several values.
    Consistent,
    Solved,
    /// A domain is empty.
    Failed,
}

/// A split that is in force.
pub(crate) struct Split {
    pub var: Var,
    pub kept: Domain,
    /// The other side, until it is taken.
    pub later: Option<Domain>,
    /// The length of the trail before it, and the arcs that were waiting.
    mark: usize,
    queue: VecDeque<ArcId>,
}

pub(crate) struct Exercise<'n> {
    engine: Engine<'n>,
    arcs: Arcs,
    queue: VecDeque<ArcId>,
    is_waiting: Vec<bool>,
    has_failed: bool,
    pub splits: Vec<Split>,
    /// The revisions of the latest move, as events.
    pub revisions: Vec<Event>,
}

impl<'n> Exercise<'n> {
    /// The network is that of `Level::Arc`, and has not yet run. Every arc is waiting.
    pub fn new(mut engine: Engine<'n>) -> Result<Exercise<'n>, Stopped> {
        let arcs = Arcs::new(engine.network)?;
        // A constraint on no variables has no arc.
        let mut constants = engine.network.constraints.iter().filter(|own| own.scope().is_empty());
        let has_failed =
            constants.any(|own| !own.is_satisfied(&[])) || engine.announce_root().is_err();
        engine.start_log();
        Ok(Exercise {
            queue: (0..arcs.all.len()).collect(),
            is_waiting: vec![true; arcs.all.len()],
            engine,
            arcs,
            has_failed,
            splits: Vec::new(),
            revisions: Vec::new(),
        })
    }

    /// Every variable's values, hidden ones included.
    pub fn domains(&self) -> Candidates {
        Candidates::read(&self.engine.domains)
    }

    /// The queue, from its front.
    pub fn waiting(&self) -> impl Iterator<Item = (ArcId, QueueItem)> {
        self.queue.iter().map(|&arc| (arc, describe(Item::Arc(arc), &self.arcs)))
    }

    pub fn standing(&self) -> Standing {
        let domains = &self.engine.domains;
        if self.has_failed {
            Standing::Failed
        } else if !self.queue.is_empty() {
            Standing::Open
        } else if domains.vars().all(|var| domains.is_fixed(var)) {
            Standing::Solved
        } else {
            Standing::Consistent
        }
    }

    /// Makes the move and returns true, unless it is not one that can be made now.
    pub fn make(&mut self, next: &Move) -> Result<bool, Stopped> {
        self.revisions.clear();
        match *next {
            Move::Backtrack => return Ok(self.backtrack()),
            _ if self.has_failed => return Ok(false),
            Move::Split(var, ref values) => return Ok(self.split(var, values)),
            Move::Revise(arc) => {
                let Some(at) = self.queue.iter().position(|&own| own == arc) else {
                    return Ok(false);
                };
                self.revise(at)?;
            }
            Move::Advance => while !self.queue.is_empty() && !self.revise(0)? {},
            Move::Finish => {
                while self.standing() == Standing::Open {
                    self.revise(0)?;
                }
            }
        }
        Ok(!self.revisions.is_empty())
    }

    /// Revises the arc at a position in the queue, and returns whether that removed anything.
    fn revise(&mut self, position: usize) -> Result<bool, Stopped> {
        let Some(arc) = self.queue.remove(position) else { return Ok(false) };
        self.is_waiting[arc] = false;
        let outcome = ac3::revise(&mut Run::new(&mut self.engine, &self.arcs, false), arc);
        self.has_failed = !survived(outcome.map(drop))?;
        // A wide constraint's propagator that was stopped has kept values that it should not have.
        self.engine.domains.stopped.map_or(Ok(()), Err)?;
        let events = self.engine.take_events().into_iter();
        self.revisions.extend(events.filter(|event| matches!(event, Event::Revise { .. })));
        if outcome == Ok(true) {
            self.enqueue_towards(self.arcs.all[arc].var, Some(arc));
        }
        Ok(outcome != Ok(false))
    }

    fn enqueue_towards(&mut self, var: Var, except: Option<ArcId>) {
        for arc in self.arcs.towards(var, except) {
            if !std::mem::replace(&mut self.is_waiting[arc], true) {
                self.queue.push_back(arc);
            }
        }
    }

    fn split(&mut self, var: Var, values: &Domain) -> bool {
        let domains = &self.engine.domains;
        if var.index() >= domains.vars().len() {
            return false;
        }
        let all = domains.domain(var);
        let (kept, later) = (all.intersection(values), all.without(values));
        // An interval can lose values only at its ends.
        let are_apart = kept.max() < later.min() || later.max() < kept.min();
        if kept.is_empty() || later.is_empty() || (domains.is_interval(var) && !are_apart) {
            return false;
        }
        let (mark, queue) = (domains.mark(), self.queue.clone());
        self.enter(Split { var, kept, later: Some(later), mark, queue });
        true
    }

    fn backtrack(&mut self) -> bool {
        let Some(at) = self.splits.iter().rposition(|split| split.later.is_some()) else {
            return false;
        };
        let mut split = self.splits.swap_remove(at);
        self.splits.truncate(at);
        self.engine.undo(split.mark);
        self.engine.log.iter_mut().for_each(|log| log.reported = split.mark);
        self.queue = std::mem::take(&mut split.queue);
        self.is_waiting.fill(false);
        self.queue.iter().for_each(|&arc| self.is_waiting[arc] = true);
        split.kept = split.later.take().unwrap_or_default();
        self.enter(split);
        true
    }

    fn enter(&mut self, split: Split) {
        self.has_failed = self.engine.domains.keep(split.var, &split.kept).is_err();
        self.enqueue_towards(split.var, None);
        self.splits.push(split);
    }
}
