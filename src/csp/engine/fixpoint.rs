//! Runs a network to its fixpoint, under a stack of decisions.

use super::forward_checking::ForwardChecking;
use super::network::Network;
use super::observer::{Event, Reason};
use super::queue::Queue;
use crate::csp::limits::{Limits, Stopped};
use crate::csp::model::{ConstraintId, Stats};
use crate::csp::propagator::Level;
use crate::csp::store::{Cause, Conflict, Domains, Pruned};
use crate::csp::value::{Value, Var, ones};

/// The work between two looks at the clock: a fraction of a millisecond.
const CLOCK_INTERVAL: u64 = 100_000;

/// "This variable takes this value", or that it does not.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Choice {
    pub var: Var,
    pub value: Value,
    pub takes: bool,
}

impl Choice {
    pub fn take(var: Var, value: Value) -> Choice {
        Choice { var, value, takes: true }
    }

    pub fn opposite(self) -> Choice {
        Choice { takes: !self.takes, ..self }
    }

    pub fn apply(self, domains: &mut Domains) -> Pruned {
        if self.takes {
            domains.assign(self.var, self.value)
        } else {
            domains.remove(self.var, self.value)
        }
    }
}

/// Why propagation ended short of a fixpoint.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Halt {
    /// `domains.cause` names the culprit.
    Conflict,
    Stopped(Stopped),
}

impl From<Conflict> for Halt {
    fn from(_: Conflict) -> Halt {
        Halt::Conflict
    }
}

/// The events that an observer has not yet taken.
#[derive(Clone, Default)]
struct Log {
    events: Vec<Event>,
    /// How much of the trail they cover.
    reported: usize,
}

/// One decision in force.
#[derive(Clone, Copy)]
struct Frame {
    mark: usize,
    /// The variable that it chose, under [`ForwardChecking`].
    chose: Option<Var>,
}

/// All that changes during a search.
#[derive(Clone)]
pub(crate) struct Engine<'n> {
    pub network: &'n Network,
    pub domains: Domains,
    pub stats: Stats,
    /// The summed cost of what has run: a measure of time that is the same on every machine.
    pub work: u64,
    next_look_at_clock: u64,
    queue: Queue,
    /// How much of the trail has woken its propagators.
    woken: usize,
    /// Where on the trail the root fixpoint ends.
    root: usize,
    frames: Vec<Frame>,
    forward_checking: Option<ForwardChecking>,
    log: Option<Log>,
}

impl<'n> Engine<'n> {
    /// An engine at depth 0 that has not yet propagated. `givens` stand as part of the domains.
    pub fn new(network: &'n Network, givens: &[Choice], limits: Limits) -> Engine<'n> {
        let mut domains = network.start.clone();
        domains.trail.reserve(4 * domains.words().len().min(256));
        // An emptied domain is found by `propagate_root`.
        givens.iter().for_each(|given| _ = given.apply(&mut domains));
        domains.trail.clear();
        domains.limits = limits;
        let forward_checking =
            matches!(network.level, Some(Level::None | Level::Forward)).then(|| {
                ForwardChecking::new(network.level == Some(Level::Forward), network, &domains)
            });
        Engine {
            network,
            domains,
            stats: Stats::default(),
            work: 0,
            next_look_at_clock: 0,
            queue: Queue::full(&network.schedule),
            woken: 0,
            root: 0,
            frames: Vec::new(),
            forward_checking,
            log: None,
        }
    }

    pub fn propagate_root(&mut self) -> Result<(), Halt> {
        let filled = self.domains.vars().try_for_each(|var| self.domains.check(var));
        let outcome = self.follow(filled);
        self.root = self.domains.mark();
        outcome
    }

    /// Returns to the root fixpoint. Unlike a backtrack, this also undoes refutations at depth 0.
    pub fn reset(&mut self) {
        self.backtrack(0);
        self.undo(self.root);
    }

    pub fn depth(&self) -> usize {
        self.frames.len()
    }

    /// Where on the trail the decision that opened `depth + 1` stands.
    pub fn end_of(&self, depth: usize) -> usize {
        self.frames.get(depth).map_or(self.domains.mark(), |frame| frame.mark)
    }

    /// The depth at which the change at `time` was made.
    pub fn depth_at(&self, time: usize) -> usize {
        self.frames.partition_point(|frame| frame.mark <= time)
    }

    /// Whether a variable with one value left can still be open.
    pub fn decides_on_singles(&self) -> bool {
        self.forward_checking.is_some()
    }

    /// Whether the search still has to decide on `var`.
    #[inline]
    pub fn is_open(&self, var: Var) -> bool {
        match &self.forward_checking {
            Some(forward_checking) => !forward_checking.chosen[var.index()],
            None => !self.domains.is_fixed(var),
        }
    }

    /// Opens a depth with a choice, and propagates.
    pub fn decide(&mut self, choice: Choice) -> Result<(), Halt> {
        let applied = self.open(choice);
        self.follow(applied)
    }

    /// Opens a depth with a choice.
    pub fn open(&mut self, choice: Choice) -> Pruned {
        self.report_removals();
        let Choice { var, value, takes } = choice;
        let chose = (takes && self.forward_checking.is_some() && self.is_open(var)).then_some(var);
        self.frames.push(Frame { mark: self.domains.mark(), chose });
        self.stats.nodes += 1;
        self.domains.cause = Cause::Decision;
        let applied = choice.apply(&mut self.domains);
        if let (Some(forward_checking), Some(var)) = (&mut self.forward_checking, chose) {
            forward_checking.choose(var, self.network);
        }
        if let Some(log) = &mut self.log {
            log.events.push(Event::Decide { var, value, depth: self.frames.len() });
            log.reported = self.domains.mark();
        }
        applied
    }

    /// Rules out a finished decision at the present depth, and propagates.
    pub fn refute(&mut self, finished: Choice) -> Result<(), Halt> {
        self.domains.cause = Cause::Refutation;
        let applied = finished.opposite().apply(&mut self.domains);
        self.follow(applied)
    }

    pub fn backtrack(&mut self, depth: usize) {
        if depth >= self.depth() {
            return;
        }
        self.report_removals();
        self.undo(self.end_of(depth));
        if let Some(forward_checking) = &mut self.forward_checking {
            self.frames[depth..]
                .iter()
                .filter_map(|frame| frame.chose)
                .for_each(|var| forward_checking.forget(var));
        }
        self.frames.truncate(depth);
        if let Some(log) = &mut self.log {
            log.events.push(Event::Backtrack { depth });
            log.reported = self.domains.mark();
        }
    }

    /// Propagates after a change that had the outcome `applied`, and records any failure.
    pub fn follow(&mut self, applied: Pruned) -> Result<(), Halt> {
        let mut outcome = applied.map_err(Halt::from).and_then(|()| self.fixpoint());
        if outcome.is_ok() && self.network.level == Some(Level::Singleton) {
            outcome = self.probe_all();
        }
        if outcome == Err(Halt::Conflict) {
            self.stats.failures += 1;
            self.report_removals();
            let constraint = self.describe(self.domains.cause).0;
            self.log.iter_mut().for_each(|log| log.events.push(Event::Conflict { constraint }));
        }
        outcome
    }

    /// Counts work, and looks at the clock now and then.
    #[inline]
    pub fn spend(&mut self, work: u64) -> Result<(), Stopped> {
        self.work += work;
        if self.work >= self.next_look_at_clock {
            self.next_look_at_clock = self.work + CLOCK_INTERVAL;
            self.domains.limits.check()?;
        }
        Ok(())
    }

    fn undo(&mut self, mark: usize) {
        self.domains.undo(mark);
        self.woken = self.woken.min(mark);
        self.queue.clear(&self.network.schedule);
    }

    fn fixpoint(&mut self) -> Result<(), Halt> {
        let network = self.network;
        if self.forward_checking.is_some() {
            while let Some(pruned) =
                self.forward_checking.as_mut().and_then(|l| l.step(network, &mut self.domains))
            {
                self.stats.propagations += 1;
                pruned?;
                self.work += 200;
                self.domains.limits.check().map_err(Halt::Stopped)?;
            }
            return Ok(());
        }
        self.wake();
        while let Some(batch) = self.queue.next(&network.schedule) {
            let slots = &network.schedule.node_at[64 * batch.word..][..64];
            for bit in ones(batch.bits) {
                let node = &network.nodes[slots[bit] as usize];
                self.spend(node.cost).map_err(Halt::Stopped)?;
                self.stats.propagations += 1;
                self.domains.cause = Cause::Node(slots[bit]);
                node.propagator.run(&mut self.domains)?;
                self.queue.dismiss(batch.word, 1 << bit);
                if self.woken < self.domains.mark() {
                    self.wake();
                    self.queue.dismiss(batch.word, u64::from(node.idempotent) << bit);
                    // The cheaper tiers now have work again.
                    if batch.tier > 1 {
                        self.queue.interrupt(batch, bit);
                        break;
                    }
                }
            }
        }
        self.domains.stopped.map_or(Ok(()), |stopped| Err(Halt::Stopped(stopped)))
    }

    #[inline]
    fn wake(&mut self) {
        for change in &self.domains.trail[self.woken..] {
            let var = self.domains.owner(change.word as usize);
            self.queue.wake(&self.network.schedule, var, self.domains.is_fixed(var));
        }
        self.woken = self.domains.mark();
    }

    /// Removes each value that fails when tried, until none does.
    fn probe_all(&mut self) -> Result<(), Halt> {
        loop {
            let start = self.domains.mark();
            for var in self.domains.vars() {
                for value in self.domains.domain(var).iter() {
                    if !self.domains.is_fixed(var) && self.domains.contains(var, value) {
                        self.probe(var, value)?;
                    }
                }
            }
            if self.domains.mark() == start {
                return Ok(());
            }
        }
    }

    fn probe(&mut self, var: Var, value: Value) -> Result<(), Halt> {
        let mark = self.domains.mark();
        self.domains.assign(var, value)?;
        let outcome = self.fixpoint();
        self.undo(mark);
        if outcome != Err(Halt::Conflict) {
            return outcome;
        }
        self.domains.cause = Cause::Probe;
        self.domains.remove(var, value)?;
        self.fixpoint()
    }
}

/// Events are read off the trail afterwards, so propagation pays nothing for them.
impl Engine<'_> {
    pub fn start_log(&mut self) {
        self.log = Some(Log::default());
    }

    pub fn take_events(&mut self) -> Vec<Event> {
        self.report_removals();
        self.log.as_mut().map(|log| std::mem::take(&mut log.events)).unwrap_or_default()
    }

    #[inline]
    fn report_removals(&mut self) {
        let Some(mut log) = self.log.take() else { return };
        for change in &self.domains.trail[log.reported..] {
            let (word, (constraint, reason)) = (change.word as usize, self.describe(change.cause));
            let values = self.domains.values_in(word, change.removed).collect();
            log.events.push(Event::Remove {
                var: self.domains.owner(word),
                values,
                constraint,
                reason,
            });
        }
        log.reported = self.domains.mark();
        self.log = Some(log);
    }

    fn describe(&self, cause: Cause) -> (Option<ConstraintId>, Reason) {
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
