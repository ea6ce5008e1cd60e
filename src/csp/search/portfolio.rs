//! The search that a solver runs: backtracking, learning, or the two in turns.
//!
//! Neither wins everywhere. Learning is far ahead on large grids and proofs of impossibility, and
//! far behind on sums. Turns are measured in work, not time, so a run can be repeated exactly.

use super::backtrack::Backtracker;
use super::branching::{Brancher, Preference, Strategy};
use super::learning::Learner;
use super::least_constraining::Neighbourhoods;
use super::order::Search;
use super::pace::learner_share;
use super::path::{Path, Share, Step};
use super::plan::Guide;
use crate::csp::engine::{Engine, Halt, survived};
use crate::csp::limits::Stopped;
use crate::csp::model::{Solution, Stats};
use crate::csp::random::Random;
use crate::csp::store::{Choice, Domains};
use crate::csp::value::{Value, Var};

/// The work that backtracking does alone, before it is worth setting up a learner.
const HEAD_START: u64 = 100_000;
/// The work in one round of turns.
const ROUND: u64 = 200_000;
/// The part of its tree that backtracking has closed, below which it may start again.
const RESTART_BELOW: f64 = 0.2;

#[derive(Clone, Copy, PartialEq)]
enum Runner {
    Backtracker,
    Learner,
}

#[derive(Clone)]
pub(crate) struct Portfolio<'n> {
    backtracker: Backtracker<'n>,
    learner: Option<Box<Learner<'n>>>,
    /// The one runner, or `None` for turns.
    only: Option<Runner>,
    running: Runner,
    /// The runner's own work at which its turn ends.
    turn_ends: u64,
    cube: Vec<Choice>,
    /// Where learners stood when the search was split. What they were done with is not given again.
    passed: Vec<Path>,
    focus: &'n [Var],
    /// Whether the learner has been started on this cube, and has found a solution in it.
    learner_started: bool,
    learner_scored: bool,
    /// The solutions that backtracking found in its last turn.
    recent_solutions: u64,
    /// Whether backtracking has found a solution in this cube, or given part of it away.
    committed: bool,
    /// The backtracker's work when it last started, and how much more it does before it may again.
    started_at: u64,
    patience: u64,
    enumerates: bool,
    /// How it ended, once it has.
    end: Option<Step>,
}

impl<'n> Portfolio<'n> {
    /// `engine` is at its root fixpoint.
    pub fn new(engine: Engine<'n>, strategy: Strategy) -> Portfolio<'n> {
        let only = match &strategy {
            Strategy::Planned(plan) => plan.is_binding.then_some(Runner::Learner),
            Strategy::Named(Search::Auto) => None,
            Strategy::Named(Search::Learning) => Some(Runner::Learner),
            _ => Some(Runner::Backtracker),
        };
        let brancher = Brancher::new(strategy, &engine);
        Portfolio {
            backtracker: Backtracker::new(engine, brancher),
            learner: None,
            only,
            running: Runner::Backtracker,
            turn_ends: 0,
            cube: Vec::new(),
            passed: Vec::new(),
            focus: &[],
            learner_started: false,
            learner_scored: false,
            recent_solutions: 0,
            committed: false,
            started_at: 0,
            patience: 0,
            enumerates: true,
            end: Some(Step::Exhausted),
        }
    }

    /// Keeps to one runner, so that there is one story for an observer to follow.
    pub fn without_turns(mut self) -> Portfolio<'n> {
        self.only = self.only.or(Some(Runner::Backtracker));
        self
    }

    /// Starts on the assignments of `focus` that agree with `cube`. What was learned is kept.
    pub fn start(&mut self, cube: &[Choice], focus: &'n [Var]) {
        self.cube.clear();
        self.cube.extend(cube);
        self.passed.clear();
        (self.focus, self.learner_started, self.learner_scored) = (focus, false, false);
        self.running = self.only.unwrap_or(Runner::Backtracker);
        self.end = None;
        if self.running == Runner::Backtracker {
            self.start_backtracker();
        }
        (self.committed, self.patience) = (false, HEAD_START);
        let head_start = if self.learner.is_some() { HEAD_START / 8 } else { HEAD_START };
        self.turn_ends =
            if self.only.is_some() { u64::MAX } else { self.backtracker.engine.work + head_start };
    }

    /// Starts on what another portfolio has given up.
    pub fn take_over(&mut self, share: Share, focus: &'n [Var]) {
        self.start(&share.cube, focus);
        self.passed = share.passed;
    }

    fn start_backtracker(&mut self) {
        self.started_at = self.backtracker.engine.work;
        self.end = self.backtracker.start(&self.cube, self.focus).err().map(|halt| match halt {
            Halt::Conflict => Step::Exhausted,
            Halt::Stopped(stopped) => Step::Stopped(stopped),
        });
    }

    /// Searches until [`Portfolio::work`] reaches `until`.
    pub fn resume(&mut self, until: u64) -> Step {
        loop {
            if let Some(end) = self.end {
                return end;
            }
            let Some(allowed) = until.checked_sub(self.work()).filter(|&work| work > 0) else {
                return Step::Paused;
            };
            let turn_ends = self.turn_ends;
            let limit = |engine: &Engine| engine.work.saturating_add(allowed).min(turn_ends);
            let step = match self.running {
                Runner::Backtracker => self.backtracker.resume(limit(&self.backtracker.engine)),
                Runner::Learner => {
                    let learner = self.ready_learner();
                    learner.resume(limit(&learner.engine))
                }
            };
            match step {
                Step::Solution => match self.project() {
                    Ok(()) if self.claim_solution() => return step,
                    Ok(()) => {}
                    Err(stopped) => self.end = Some(Step::Stopped(stopped)),
                },
                Step::Paused if self.engine().work >= turn_ends => self.change_turn(),
                Step::Paused => {}
                Step::Exhausted | Step::Stopped(_) => self.end = Some(step),
            }
        }
    }

    /// Runs to the next solution, and says whether there was one.
    pub fn advance(&mut self) -> Result<bool, Stopped> {
        match self.resume(u64::MAX) {
            Step::Stopped(stopped) => Err(stopped),
            step => Ok(step == Step::Solution),
        }
    }

    fn project(&mut self) -> Result<(), Stopped> {
        match (&mut self.learner, self.running) {
            _ if !self.enumerates => Ok(()),
            (Some(learner), Runner::Learner) => learner.project(self.focus),
            _ => self.backtracker.project(self.focus),
        }
    }

    /// Promises to ask for one solution from each start. Its hidden variables then keep their values.
    pub fn one_at_a_time(&mut self) {
        self.enumerates = false;
    }

    /// Makes a bound hold from the next start on, and says whether it can. The learner first tries
    /// the values of `near`.
    pub fn restrict_root(&mut self, bound: Choice, near: &[Value]) -> Result<bool, Stopped> {
        self.end = Some(Step::Exhausted);
        self.learner.iter_mut().for_each(|learner| learner.restrict_root(bound, near));
        survived(self.backtracker.engine.restrict_root(bound))
    }

    /// Whether it must decide as a plan says.
    pub fn is_bound_by_plan(&self) -> bool {
        self.backtracker.brancher.plan().is_some_and(|plan| plan.is_binding)
    }

    /// The solution that the last step found.
    pub fn solution(&self) -> Solution {
        self.engine().network.roles.solution(&self.engine().domains)
    }

    /// Whether the runner's solution is one that the other has not already passed.
    fn claim_solution(&mut self) -> bool {
        self.committed |= self.running == Runner::Backtracker;
        if self.passed.iter().any(|path| path.is_done_with(self.engine())) {
            return false;
        }
        let Some(learner) =
            self.learner.as_ref().filter(|_| self.learner_started && self.only.is_none())
        else {
            self.recent_solutions += 1;
            return true;
        };
        if self.running == Runner::Learner {
            self.learner_scored = true;
            return !self.backtracker.path.is_done_with(&learner.engine);
        }
        self.recent_solutions += 1;
        !self.learner_scored || !learner.path.is_done_with(&self.backtracker.engine)
    }

    fn change_turn(&mut self) {
        let share = self.learner_share();
        // The first decisions were made before any failure, and may well be poor.
        let is_due = self.backtracker.engine.work - self.started_at >= self.patience;
        if is_due && !self.committed && self.backtracker.progress(self.cube.len()) < RESTART_BELOW {
            self.patience *= 2;
            self.start_backtracker();
        }
        // While solutions come thick and fast, there is nothing to learn.
        let is_enumerating = std::mem::take(&mut self.recent_solutions) > 8;
        if self.running == Runner::Backtracker && !is_enumerating {
            self.running = Runner::Learner;
            self.turn_ends = self.ready_learner().engine.work + ROUND * share / 100;
        } else {
            self.running = Runner::Backtracker;
            self.turn_ends = self.backtracker.engine.work + ROUND * (100 - share) / 100;
        }
    }

    /// The learner's part of each round, in percent.
    fn learner_share(&self) -> u64 {
        let Backtracker { pace, engine, .. } = &self.backtracker;
        let learner = self.learner.as_ref().map(|own| (own.pace, own.engine.work));
        learner_share(
            (*pace, engine.work),
            learner.unwrap_or_default(),
            engine.network.is_clausal(),
        )
    }

    fn ready_learner(&mut self) -> &mut Learner<'n> {
        let backtracker = &mut self.backtracker;
        let learner = self.learner.get_or_insert_with(|| {
            let engine = backtracker.engine.fork();
            let mut learner = Box::new(Learner::new(engine, &backtracker.brancher.blame.of_vars));
            learner.preference = backtracker.brancher.preference.clone();
            learner.guide = backtracker.brancher.plan().cloned().map(Guide::new);
            learner
        });
        if !std::mem::replace(&mut self.learner_started, true) {
            learner.start(&self.cube, self.focus);
        }
        learner
    }

    /// Gives up part of what is left to search, if it can.
    pub fn split(&mut self) -> Option<Share> {
        if self.end.is_some() || !self.can_split() {
            return None;
        }
        let (kept, given) = self.backtracker.split()?;
        if std::mem::take(&mut self.learner_scored) {
            self.passed.extend(self.learner.as_ref().map(|learner| learner.path.clone()));
        }
        (self.cube, self.learner_started, self.committed) = (kept, false, true);
        Some(Share { cube: given, passed: self.passed.clone() })
    }

    /// Whether [`Portfolio::split`] ever gives anything.
    pub fn can_split(&self) -> bool {
        self.only != Some(Runner::Learner)
    }

    /// The engine that ran last. After [`Step::Solution`], its domains hold the solution.
    pub fn engine(&self) -> &Engine<'n> {
        match (&self.learner, self.running) {
            (Some(learner), Runner::Learner) => &learner.engine,
            _ => &self.backtracker.engine,
        }
    }

    pub fn engine_mut(&mut self) -> &mut Engine<'n> {
        match (&mut self.learner, self.running) {
            (Some(learner), Runner::Learner) => &mut learner.engine,
            _ => &mut self.backtracker.engine,
        }
    }

    /// The backtracker's engine, at its root fixpoint. This ends the present search.
    pub fn root(&mut self) -> &mut Engine<'n> {
        self.end = Some(Step::Exhausted);
        self.backtracker.engine.reset();
        &mut self.backtracker.engine
    }

    /// The root's domains, less all that has been learned to hold there. This ends the present search.
    pub fn learned_root(&mut self) -> &Domains {
        self.root();
        self.learner.as_mut().map_or(&self.backtracker.engine.domains, |learner| learner.root())
    }

    pub fn work(&self) -> u64 {
        self.backtracker.engine.work
            + self.learner.as_ref().map_or(0, |learner| learner.engine.work)
    }

    pub fn stats(&self) -> Stats {
        let mut stats = self.backtracker.engine.stats;
        self.learner.iter().for_each(|learner| stats += learner.engine.stats);
        stats
    }

    /// Returns the statistics so far, and counts from zero again.
    pub fn take_stats(&mut self) -> Stats {
        let stats = self.stats();
        self.backtracker.engine.stats = Stats::default();
        self.learner.iter_mut().for_each(|learner| learner.engine.stats = Stats::default());
        stats
    }

    /// From the next start on, tries values in random order.
    pub fn shuffle(&mut self, random: Random) {
        self.prefer(Preference::Random(Box::new(random)));
    }

    /// From the next start on, first tries the value that leaves a variable's peers the most.
    pub fn spare_peers(&mut self) {
        let network = self.backtracker.engine.network;
        let peers = Neighbourhoods::new(network.vars.len(), &network.constraints);
        self.prefer(Preference::LeastConstraining(peers.into()));
    }

    /// From the next start on, first tries the values that `wanted` holds.
    pub fn seek(&mut self, wanted: Domains) {
        self.prefer(Preference::Among(Box::new(wanted)));
    }

    fn prefer(&mut self, preference: Preference) {
        self.learner.iter_mut().for_each(|learner| learner.prefer(preference.clone()));
        self.backtracker.brancher.preference = preference;
    }
}
