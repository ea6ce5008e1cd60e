//! Runs a network to its fixpoint, under a stack of decisions.

use super::clauses::Clauses;
use super::creep::CreepWatch;
use super::forward_checking::ForwardChecking;
use super::log::Log;
use super::network::Network;
use super::observer::Event;
use super::queue::Queue;
use super::rest::Rest;
use super::textbook::Textbook;
use crate::csp::limits::{Headway, Limits, Stopped};
use crate::csp::model::Stats;
use crate::csp::propagator::Level;
use crate::csp::store::{Cause, Choice, Conflict, Domains, Literal, Pruned};
use crate::csp::value::{Var, ones};

/// The work between two looks at the clock: a fraction of a millisecond.
const CLOCK_INTERVAL: u64 = 100_000;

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

/// Whether propagation reached its fixpoint, unless it was stopped.
pub(crate) fn survived(outcome: Result<(), Halt>) -> Result<bool, Stopped> {
    match outcome {
        Err(Halt::Stopped(stopped)) => Err(stopped),
        outcome => Ok(outcome.is_ok()),
    }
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
    /// How much of the work the budget has been charged for.
    charged: u64,
    queue: Queue,
    rest: Rest,
    /// The model's own clauses, and those that were learned.
    pub clauses: Clauses,
    /// How much of the trail has woken its propagators.
    pub(super) woken: usize,
    /// Where on the trail the root fixpoint ends.
    root: usize,
    frames: Vec<Frame>,
    pub(super) forward_checking: Option<ForwardChecking>,
    pub(super) textbook: Option<Box<Textbook>>,
    pub(super) log: Option<Log>,
}

impl<'n> Engine<'n> {
    /// An engine at depth 0 that has not yet propagated. `givens` stand as part of the domains.
    pub fn new(network: &'n Network, givens: &[Choice], limits: Limits) -> Engine<'n> {
        let mut domains = network.start.clone();
        domains.trail.reserve(4 * domains.words().len().min(256));
        // An emptied domain is found by `propagate_root`.
        for given in givens {
            _ = if given.holds {
                given.apply(&mut domains)
            } else {
                domains.forbid(given.var, given.value)
            };
        }
        domains.trail.clear();
        domains.limits = limits;
        let forward_checking =
            matches!(network.level, Some(Level::None | Level::Forward)).then(|| {
                ForwardChecking::new(network.level == Some(Level::Forward), network, &domains)
            });
        let (mut clauses, mut open) = (Clauses::default(), Vec::<Literal>::new());
        for literals in network.clauses().filter(|own| !own.iter().any(|&l| domains.is_true(l))) {
            open.clear();
            open.extend(literals.iter().filter(|&&literal| !domains.is_false(literal)));
            // A shorter one is settled when its propagator runs, once, at the root.
            if open.len() > 1 {
                clauses.add(&open, 0, &domains);
            }
        }
        Engine {
            network,
            clauses,
            charged: 0,
            domains,
            stats: Stats::default(),
            work: 0,
            next_look_at_clock: 0,
            queue: Queue::full(&network.schedule),
            rest: Rest::new(network.schedule.node_at.len() / 64),
            woken: 0,
            root: 0,
            frames: Vec::new(),
            forward_checking,
            textbook: None,
            log: None,
        }
    }

    /// Tells the propagators that keep state what the root's domains are. It fails if one is empty.
    pub(super) fn announce_root(&mut self) -> Pruned {
        let filled = self.domains.vars().try_for_each(|var| self.domains.check(var));
        for &(node, position) in self.network.schedule.listeners.iter().filter(|_| filled.is_ok()) {
            self.network.nodes[node as usize]
                .propagator
                .notify(position as usize, &mut self.domains);
        }
        if filled.is_ok() && !self.network.totals.is_empty() {
            self.domains
                .vars()
                .for_each(|var| _ = self.network.totals.update(var, &mut self.domains, drop));
        }
        filled
    }

    pub fn propagate_root(&mut self) -> Result<(), Halt> {
        let filled = self.announce_root();
        let outcome = self.follow(filled);
        self.root = self.domains.mark();
        outcome
    }

    /// Makes a choice part of the root.
    pub fn restrict_root(&mut self, choice: Choice) -> Result<(), Halt> {
        self.reset();
        self.refute(choice.opposite())?;
        self.root = self.domains.mark();
        Ok(())
    }

    /// An engine at the same root that has done no work yet.
    pub fn fork(&self) -> Engine<'n> {
        let mut fork = Engine { work: 0, charged: 0, next_look_at_clock: 0, ..self.clone() };
        fork.reset();
        fork.stats = Stats::default();
        fork
    }

    /// Returns to the root fixpoint. Unlike a backtrack, this also undoes refutations at depth 0.
    pub fn reset(&mut self) {
        self.backtrack(0);
        self.undo(self.root);
    }

    /// Does a job in which every propagator runs, so that no fixpoint depends on what came before.
    pub fn without_rest<T>(&mut self, job: impl FnOnce(&mut Self) -> T) -> T {
        self.rest.is_allowed = false;
        let result = job(self);
        self.rest.is_allowed = true;
        result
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

    /// The independent parts of the model that have something left to decide.
    pub fn open_components(&self) -> Vec<&'n [Var]> {
        let components = self.network.components().iter().map(Vec::as_slice);
        components.filter(|vars| vars.iter().any(|&var| self.is_open(var))).collect()
    }

    /// Opens a depth with a choice, and propagates.
    pub fn decide(&mut self, choice: Choice) -> Result<(), Halt> {
        let applied = self.open(choice);
        self.follow(applied)
    }

    /// Opens a depth with a choice.
    pub fn open(&mut self, choice: Choice) -> Pruned {
        self.report_removals();
        let (Choice { var, value, .. }, mark) = (choice, self.domains.mark());
        self.stats.nodes += 1;
        (self.domains.cause, self.domains.has_decisions) = (Cause::Decision, true);
        let applied = choice.apply(&mut self.domains);
        let chose = (self.forward_checking.is_some() && self.is_open(var))
            .then_some(var)
            .filter(|_| if choice.is_bound { self.domains.is_fixed(var) } else { choice.holds });
        self.frames.push(Frame { mark, chose });
        if let (Some(forward_checking), Some(var)) = (&mut self.forward_checking, chose) {
            forward_checking.choose(var, self.network);
        }
        if let Some(log) = &mut self.log {
            let depth = self.frames.len();
            log.events.push(match choice {
                Choice { is_bound: false, holds: true, .. } => Event::Decide { var, value, depth },
                _ => Event::Split { var, values: self.domains.domain(var), depth },
            });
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
        self.domains.has_decisions = depth > 0;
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
            self.look_at_clock()?;
        }
        Ok(())
    }

    #[cold]
    pub(super) fn look_at_clock(&mut self) -> Result<(), Stopped> {
        let unpaid = self.work - std::mem::replace(&mut self.charged, self.work);
        self.domains.limits.tell(Headway::Work(unpaid));
        let left = self.domains.limits.draw(unpaid)?;
        self.next_look_at_clock = self.work + left.clamp(1, CLOCK_INTERVAL);
        self.domains.limits.check()
    }

    pub(super) fn undo(&mut self, mark: usize) {
        self.domains.undo(mark);
        self.woken = self.woken.min(mark);
        self.clauses.rewind(mark);
        self.queue.clear(&self.network.schedule);
    }

    pub(super) fn fixpoint(&mut self) -> Result<(), Halt> {
        let network = self.network;
        if self.forward_checking.is_some() {
            return self.check_forward();
        } else if let Some(textbook) = self.textbook.take() {
            return self.run_algorithm(textbook);
        }
        let mut watch = CreepWatch::new(&self.domains);
        let is_plain = self.clauses.is_empty() && !self.domains.has_intervals();
        self.settle_clauses()?;
        let is_restful = self.domains.has_decisions && self.rest.begin();
        while let Some(mut batch) = self.queue.next(&network.schedule) {
            let resting = if is_restful { self.rest.resting(batch.word) } else { 0 };
            self.queue.dismiss(batch.word, resting);
            batch.bits &= !resting;
            let slots = &network.schedule.node_at[64 * batch.word..][..64];
            for bit in ones(batch.bits) {
                let node = &network.nodes[slots[bit] as usize];
                self.spend(node.cost).map_err(Halt::Stopped)?;
                self.stats.propagations += 1;
                self.domains.cause = Cause::Node(slots[bit]);
                let outcome = node.propagator.run(&mut self.domains);
                if node.may_rest {
                    let has_pruned = self.woken < self.domains.mark();
                    self.rest.note_run(batch.word, bit, has_pruned, outcome.is_err());
                }
                outcome?;
                self.queue.dismiss(batch.word, 1 << bit);
                if self.woken < self.domains.mark() {
                    self.wake();
                    self.queue.dismiss(batch.word, u64::from(node.idempotent) << bit);
                    if !is_plain {
                        self.settle_clauses()?;
                        watch.inspect(network, &mut self.domains)?;
                        self.woken = self.domains.mark();
                        self.clauses.rewind(self.woken);
                    }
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

    /// Clauses are the cheapest propagators, so they go before all others.
    #[inline]
    fn settle_clauses(&mut self) -> Pruned {
        if !self.clauses.is_empty() {
            let outcome = self.clauses.propagate(&mut self.domains);
            self.work += std::mem::take(&mut self.clauses.effort);
            outcome?;
        }
        self.wake();
        Ok(())
    }

    #[inline]
    fn wake(&mut self) {
        let (schedule, domains) = (&self.network.schedule, &self.domains);
        for change in &domains.trail[self.woken..] {
            let var = domains.owner(change.word as usize);
            self.queue.wake(schedule, domains.subject(change.word as usize), domains.is_fixed(var));
        }
        if !schedule.listeners.is_empty() {
            self.notify();
        }
        if !self.network.totals.is_empty() {
            self.update_totals();
        }
        self.woken = self.domains.mark();
    }

    fn update_totals(&mut self) {
        let Network { schedule, totals, .. } = self.network;
        for time in self.woken..self.domains.mark() {
            let var = self.domains.owner(self.domains.trail[time].word as usize);
            self.work +=
                totals.update(var, &mut self.domains, |node| self.queue.add(schedule, node)) as u64;
        }
    }

    /// Tells each propagator that keeps state of the changes to its variables.
    fn notify(&mut self) {
        let Network { schedule, nodes, .. } = self.network;
        for time in self.woken..self.domains.mark() {
            let listeners =
                schedule.listening_to(self.domains.owner(self.domains.trail[time].word as usize));
            self.work += listeners.len() as u64;
            for &(node, position) in listeners {
                if nodes[node as usize].propagator.notify(position as usize, &mut self.domains) {
                    self.queue.add(schedule, node as usize);
                }
            }
        }
    }
}
