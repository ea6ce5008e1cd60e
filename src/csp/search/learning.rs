//! Conflict-driven clause learning, with restarts.
//!
//! After a solution, its decisions become a fixed path, and the search goes on in the branches
//! beside it. So enumeration needs no blocking clauses, and all that is learned stays true of the
//! whole model.

use super::branching::{Agenda, Preference};
use super::failure_scores::{WINDOW, best_ratio};
use super::path::{Branch, Path, Step};
use crate::csp::engine::{Choice, Clauses, Engine, Halt};
use crate::csp::learn::{Analysis, Scene};
use crate::csp::limits::Stopped;
use crate::csp::store::{History, Literal, Pruned};
use crate::csp::value::{Value, Var};

const ACTIVITY_DECAY: f32 = 0.95;
const RESTART_UNIT: u64 = 200;
const RESTARTS_PER_TARGET: u64 = 16;
const FIRST_REDUCTION: usize = 2000;
const REDUCTION_STEP: usize = 100;

#[derive(Clone)]
pub(crate) struct Learner<'n> {
    pub engine: Engine<'n>,
    /// Each branch has a depth of its own, and no backjump goes above the last.
    pub path: Path,
    pub preference: Preference,
    /// The decisions below the path.
    guesses: Vec<Choice>,
    agenda: Agenda,
    clauses: Clauses,
    /// Clauses on one variable, which hold at the root.
    facts: Vec<Vec<Literal>>,
    history: History,
    analysis: Analysis,
    root: Vec<u64>,
    /// Whether the whole model is known to have no solution.
    refuted: bool,
    activity: Vec<f32>,
    bump: f32,
    /// The value that each variable had last.
    phases: Vec<Value>,
    /// The values in the longest recent descent, and its length. Going back there first finds
    /// solutions of large grids about twice as soon.
    targets: Vec<Value>,
    longest: usize,
    restarts: u64,
    conflicts_to_restart: u64,
    clause_limit: usize,
}

impl<'n> Learner<'n> {
    /// `engine` is at its root fixpoint. `blame` seeds the order of the variables.
    pub fn new(engine: Engine<'n>, blame: &[f32]) -> Learner<'n> {
        let most = blame.iter().copied().fold(f32::MIN_POSITIVE, f32::max);
        Learner {
            path: Path::default(),
            preference: Preference::Least,
            guesses: Vec::new(),
            agenda: Agenda::default(),
            clauses: Clauses::new(&engine.domains),
            facts: Vec::new(),
            history: History::new(&engine.domains),
            analysis: Analysis::default(),
            root: engine.domains.words().to_vec(),
            refuted: false,
            activity: blame.iter().map(|blame| blame / most).collect(),
            bump: 1.0,
            phases: vec![Value::MIN; blame.len()],
            targets: vec![Value::MIN; blame.len()],
            longest: 0,
            restarts: 0,
            conflicts_to_restart: RESTART_UNIT,
            clause_limit: FIRST_REDUCTION,
            engine,
        }
    }

    /// Starts on the assignments of `focus` that agree with `cube`.
    pub fn start(&mut self, cube: &[Choice], focus: &[Var]) {
        self.path.reset(cube);
        self.backtrack(0);
        self.agenda.reset(focus, &self.engine);
    }

    /// Searches until the engine's work reaches `until`.
    pub fn resume(&mut self, until: u64) -> Step {
        while self.engine.work < until {
            if self.refuted
                || (self.path.finished && self.path.turn().map(|_| self.leave_branch()).is_none())
            {
                return Step::Exhausted;
            }
            let depth = self.engine.depth();
            let applied = if let Some(fact) = self.facts.pop_if(|_| depth == 0) {
                let clause = self.clauses.add(&fact, 1);
                self.clauses.assert(clause, &mut self.engine.domains)
            } else if let Some(branch) = self.path.branches.get(depth) {
                self.engine.open(branch.choice)
            } else if self.conflicts_to_restart == 0 {
                self.restart();
                continue;
            } else if let Some(guess) = self.guess() {
                self.guesses.push(guess);
                self.engine.open(guess)
            } else {
                let guesses = self.guesses.drain(..).map(|choice| Branch { choice, open: true });
                self.path.branches.extend(guesses);
                self.path.finished = true;
                return Step::Solution;
            };
            if let Err(stopped) = self.settle(applied) {
                return Step::Stopped(stopped);
            }
        }
        Step::Paused
    }

    fn leave_branch(&mut self) {
        self.backtrack(self.path.branches.len() - 1);
    }

    fn guess(&mut self) -> Option<Choice> {
        let vars = self.agenda.rest(&self.engine)?;
        let (var, domains) = (
            best_ratio(
                &vars[..vars.len().min(WINDOW)],
                |var| self.activity[var.index()],
                &self.engine,
            )
            .0,
            &self.engine.domains,
        );
        let remembered = [self.targets[var.index()], self.phases[var.index()]]
            .into_iter()
            .find(|&value| domains.contains(var, value));
        let value = remembered
            .or_else(|| self.preference.value(var, domains))
            .unwrap_or_else(|| domains.min(var));
        self.engine.work += 20 + vars.len().min(1000) as u64 / 4;
        Some(Choice::take(var, value))
    }

    /// Propagates and learns until there is no conflict, or the branch is finished.
    fn settle(&mut self, mut applied: Pruned) -> Result<(), Stopped> {
        loop {
            let outcome = applied.and_then(|()| self.clauses.propagate(&mut self.engine.domains));
            self.engine.spend(std::mem::take(&mut self.clauses.effort))?;
            applied = match self.engine.follow(outcome) {
                Err(Halt::Stopped(stopped)) => return Err(stopped),
                Err(Halt::Conflict) => match self.learn() {
                    Some(asserted) => asserted,
                    None => return Ok(()),
                },
                Ok(()) if self.clauses.is_up_to_date(&self.engine.domains) => break,
                Ok(()) => Ok(()),
            };
        }
        if self.engine.depth() == 0 {
            self.root.copy_from_slice(self.engine.domains.words());
        }
        Ok(())
    }

    /// Learns a clause, jumps back and asserts it; or finishes the branch, if the path is to blame.
    fn learn(&mut self) -> Option<Pruned> {
        let floor = self.path.branches.len().min(self.engine.depth());
        let mut depth = self.engine.depth();
        if depth > floor {
            self.history.catch_up(&self.engine.domains);
            let Learner { engine, history, clauses, root, analysis, .. } = self;
            let scene = Scene { engine, history, clauses, root, effort: 0.into() };
            depth = analysis.run(&scene, floor);
            engine.work += 2 * scene.effort.get();
        }
        let depth =
            if depth > floor { self.analysis.depths.first().copied().unwrap_or(0) } else { depth };
        if depth <= floor {
            self.refuted = depth == 0;
            self.path.branches.truncate(depth);
            self.path.finished = true;
            return None;
        }
        self.reward();
        if self.engine.domains.mark() > self.longest {
            let domains = &self.engine.domains;
            self.longest = domains.mark();
            let changed = domains.trail.iter().map(|change| domains.owner(change.word as usize));
            changed
                .filter(|&var| domains.is_fixed(var))
                .for_each(|var| self.targets[var.index()] = domains.min(var));
        }
        let (mut learned, mut depths) =
            (std::mem::take(&mut self.analysis.learned), std::mem::take(&mut self.analysis.depths));
        let owner = |literal: &Literal| self.engine.domains.owner(literal.word);
        let other = learned.iter().position(|literal| owner(literal) != owner(&learned[0]));
        let jump = other.map_or(0, |at| depths[at]);
        match other {
            Some(at) => learned.swap(1, at),
            None if floor > 0 => self.facts.push(learned.clone()),
            None => {}
        }
        depths.dedup();
        self.engine.work += 100 + 10 * self.analysis.involved.len() as u64;
        self.conflicts_to_restart = self.conflicts_to_restart.saturating_sub(1);
        // Where the reasons were all older than the conflict, the clause is still false after the
        // jump, and asserting it raises the conflict again at its own depth.
        self.backtrack(jump.max(floor));
        let clause = self.clauses.add(&learned, depths.len() as u32);
        (self.analysis.learned, self.analysis.depths) = (learned, depths);
        Some(self.clauses.assert(clause, &mut self.engine.domains))
    }

    fn reward(&mut self) {
        self.analysis.involved.iter().for_each(|var| self.activity[var.index()] += self.bump);
        self.analysis.used_clauses.iter().for_each(|&clause| self.clauses.mark_used(clause));
        self.bump /= ACTIVITY_DECAY;
        if self.bump > 1e20 {
            // The floor keeps the scores clear of subnormal numbers, which are slow.
            self.activity.iter_mut().for_each(|activity| *activity = (*activity / 1e20).max(1e-20));
            self.bump /= 1e20;
        }
    }

    fn restart(&mut self) {
        self.restarts += 1;
        if self.restarts.is_multiple_of(RESTARTS_PER_TARGET) {
            self.longest = 0;
        }
        self.conflicts_to_restart = RESTART_UNIT * luby(self.restarts);
        let crowded = self.clauses.len() >= self.clause_limit;
        self.backtrack(if crowded || !self.facts.is_empty() {
            0
        } else {
            self.path.branches.len()
        });
        if crowded {
            self.clauses.reduce();
            self.clause_limit =
                (self.clause_limit + REDUCTION_STEP).max(self.clauses.len() * 3 / 2);
        }
    }

    fn backtrack(&mut self, depth: usize) {
        let (mark, domains) = (self.engine.end_of(depth), &self.engine.domains);
        for change in &domains.trail[mark..] {
            let var = domains.owner(change.word as usize);
            if let Some(value) = domains.value(var) {
                self.phases[var.index()] = value;
            }
        }
        self.history.rewind(domains, mark);
        self.clauses.rewind(mark);
        self.guesses.truncate(depth.saturating_sub(self.path.branches.len()));
        self.agenda.backtrack(depth);
        self.engine.backtrack(depth);
    }

    /// Forgets the values that variables had, so that the preference decides again.
    pub fn prefer(&mut self, preference: Preference) {
        self.backtrack(0);
        self.phases.fill(Value::MIN);
        self.targets.fill(Value::MIN);
        self.preference = preference;
    }
}

/// The sequence 1, 1, 2, 1, 1, 2, 4, ..., from position 1.
fn luby(mut position: u64) -> u64 {
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}
