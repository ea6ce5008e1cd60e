//! Conflict-driven clause learning, with restarts.
//!
//! After a solution, its decisions become a fixed path, and the search goes on in the branches
//! beside it. So enumeration needs no blocking clauses, and all that is learned stays true of the
//! whole model.

use super::branching::Preference;
use super::pace::Pace;
use super::path::{Branch, Path, Step, visible_values};
use super::plan::Guide;
use crate::csp::engine::{Engine, Event, survived};
use crate::csp::learn::{Activity, Analysis, Restarts, Scene};
use crate::csp::limits::Stopped;
use crate::csp::store::{Choice, Domains, History, Literal, Pruned, Sandboxes};
use crate::csp::value::{Value, Var};

/// The conflicts after which the longest descent is forgotten.
const TARGET_LIFE: u64 = 6000;
/// The clauses that are learned before the first reduction, and how many more before each next.
const FIRST_REDUCTION: usize = 2000;
const REDUCTION_STEP: usize = 100;

/// A streamliner may leave no solution and be slow to refute, so it is off for one turn in four, of
/// this many conflicts.
const STREAMLINER_TURN: u64 = 10_000;

/// A plan that is only advice decides after one restart in so many.
const GUIDED_ONE_IN: u64 = 8;

const GUESS_WORK: u64 = 60;
const NO_VALUE: Value = Value::MIN;

#[derive(Clone)]
pub(crate) struct Learner<'n> {
    pub engine: Engine<'n>,
    /// Each branch has a depth of its own, and no backjump goes above the last.
    pub path: Path,
    pub preference: Preference,
    pub guide: Option<Guide>,
    /// The decisions below the path.
    guesses: Vec<Choice>,
    /// Clauses on one variable, which hold at the root.
    facts: Vec<Vec<Literal>>,
    history: History,
    analysis: Analysis,
    root: Vec<u64>,
    /// Whether the whole model is known to have no solution.
    refuted: bool,
    activity: Activity,
    sandboxes: Sandboxes,
    /// The value that each variable had last.
    phases: Vec<Value>,
    /// The values in the longest recent descent, and its length. Going back there first finds
    /// solutions of large grids about twice as soon.
    targets: Vec<Value>,
    longest: usize,
    restarts: Restarts,
    /// The model's own, until a solution has been found.
    streamliner: Option<Var>,
    pub pace: Pace,
    clause_limit: usize,
    room: usize,
}

impl<'n> Learner<'n> {
    /// `engine` is at its root fixpoint. `blame` seeds the order of the variables.
    pub fn new(engine: Engine<'n>, blame: &[f32]) -> Learner<'n> {
        Learner {
            path: Path::default(),
            preference: Preference::Least,
            guide: None,
            guesses: Vec::new(),
            facts: Vec::new(),
            history: History::new(&engine.domains),
            analysis: Analysis::default(),
            root: engine.domains.words().to_vec(),
            refuted: false,
            activity: Activity::new(blame),
            sandboxes: Sandboxes::default(),
            phases: vec![NO_VALUE; blame.len()],
            targets: vec![NO_VALUE; blame.len()],
            longest: 0,
            restarts: Restarts::default(),
            streamliner: None,
            pace: Pace::default(),
            clause_limit: engine.clauses.len() + FIRST_REDUCTION,
            room: FIRST_REDUCTION / 2,
            engine,
        }
    }

    /// Starts on the assignments of `focus` that agree with `cube`.
    pub fn start(&mut self, cube: &[Choice], focus: &[Var]) {
        self.path.reset(cube);
        self.streamliner = self.engine.network.roles.streamliner.filter(|var| focus.contains(var));
        self.backtrack(0);
        self.activity.focus_on(focus.iter().copied().filter(|&var| self.engine.is_open(var)));
    }

    /// Makes a bound hold from the next start on, and first tries the values of `near`.
    pub fn restrict_root(&mut self, bound: Choice, near: &[Value]) {
        self.backtrack(0);
        let (mut fact, value) = (Vec::new(), i64::from(bound.value));
        let (least, most) = if bound.holds { (value + 1, i64::MAX) } else { (i64::MIN, value) };
        self.engine.domains.outside(bound.var, least, most, &mut fact);
        self.refuted |= fact.is_empty();
        self.facts.push(fact);
        self.targets.copy_from_slice(near);
        self.longest = usize::MAX;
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
                self.assert(&fact, 1)
            } else if let Some(branch) = self.path.branches.get(depth) {
                self.engine.open(branch.choice)
            } else if self.restarts.is_due() {
                self.restart();
                continue;
            } else if let Some(guess) = self.guess() {
                self.guesses.push(guess);
                self.engine.open(guess)
            } else {
                let guesses = self.guesses.drain(..).map(|choice| Branch { choice, open: true });
                self.path.branches.extend(guesses);
                (self.path.finished, self.streamliner) = (true, None);
                return Step::Solution;
            };
            if let Err(stopped) = self.settle(applied) {
                return Step::Stopped(stopped);
            }
        }
        Step::Paused
    }

    /// After a solution, puts choices on visible variables in the place of the hidden ones.
    pub fn project(&mut self, focus: &[Var]) -> Result<(), Stopped> {
        let Some(at) = self.path.first_hidden(&self.engine.network.roles) else { return Ok(()) };
        let values = visible_values(focus, &self.engine);
        self.path.branches.truncate(at);
        self.backtrack(at);
        for (var, value) in values {
            while self.engine.is_open(var) {
                let choice = Choice::toward(var, value, &self.engine.domains);
                self.path.branches.push(Branch { choice, open: true });
                survived(self.engine.decide(choice))?;
            }
        }
        Ok(())
    }

    fn assert(&mut self, literals: &[Literal], lbd: usize) -> Pruned {
        let Engine { clauses, domains, .. } = &mut self.engine;
        let clause = clauses.add(literals, lbd as u32, domains);
        clauses.assert(clause, domains)
    }

    fn leave_branch(&mut self) {
        self.backtrack(self.path.branches.len() - 1);
    }

    fn guess(&mut self) -> Option<Choice> {
        if let Some(var) = self.streamliner.filter(|&var| self.engine.is_open(var)) {
            let is_on = self.engine.stats.failures / STREAMLINER_TURN % 4 < 3;
            return Some(Choice::take(var, is_on.into()));
        }
        let is_guided = self.restarts.count.is_multiple_of(GUIDED_ONE_IN);
        let guide = self.guide.as_mut().filter(|own| is_guided || own.plan.is_binding);
        if let Some((choice, work)) =
            guide.and_then(|own| own.choose(&self.engine, self.activity.scores()))
        {
            self.engine.work += GUESS_WORK / 2 + work;
            return Some(choice);
        }
        let var = self.activity.choose(&self.engine)?;
        self.engine.work += GUESS_WORK;
        let domains = &self.engine.domains;
        let remembered = [self.targets[var.index()], self.phases[var.index()]];
        let value =
            remembered.into_iter().find(|&value| value != NO_VALUE && domains.contains(var, value));
        Some(match value.or_else(|| self.preference.value(var, domains)) {
            Some(value) => Choice::toward(var, value, domains),
            None => Choice::least(var, domains),
        })
    }

    /// Propagates and learns until there is no conflict, or the branch is finished.
    fn settle(&mut self, mut applied: Pruned) -> Result<(), Stopped> {
        while !survived(self.engine.follow(applied))? {
            match self.learn() {
                Some(asserted) => applied = asserted,
                None => return Ok(()),
            }
            self.engine.spend(0)?;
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
            let Learner { engine, history, sandboxes, root, analysis, .. } = self;
            let scene = Scene { engine, history, sandboxes, root, effort: 0.into() };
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
        self.activity.reward(&self.analysis.involved);
        self.analysis.used_clauses.iter().for_each(|&clause| self.engine.clauses.mark_used(clause));
        if self.engine.stats.failures.is_multiple_of(TARGET_LIFE) {
            self.longest = 0;
        }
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
        let subject = |literal: &Literal| self.engine.domains.subject(literal.word);
        let other = learned.iter().position(|literal| subject(literal) != subject(&learned[0]));
        let jump = other.map_or(0, |at| depths[at]);
        match other {
            Some(at) => learned.swap(1, at),
            None if floor > 0 => self.facts.push(learned.clone()),
            None => {}
        }
        depths.dedup();
        self.engine.work += 100 + 10 * self.analysis.involved.len() as u64;
        self.restarts.note_conflict(depths.len());
        self.pace.note_failure(depths.len());
        let (from, to) = (self.engine.depth(), jump.max(floor));
        self.engine.record(|domains| Event::Learn {
            clause: domains.alternatives(&learned),
            from,
            to,
        });
        // Where the reasons were all older than the conflict, the clause is still false after the
        // jump, and asserting it raises the conflict again at its own depth.
        self.backtrack(to);
        let asserted = self.assert(&learned, depths.len());
        (self.analysis.learned, self.analysis.depths) = (learned, depths);
        Some(asserted)
    }

    fn restart(&mut self) {
        self.restarts.note_restart();
        let is_crowded = self.engine.clauses.len() >= self.clause_limit;
        self.backtrack(if is_crowded || !self.facts.is_empty() {
            0
        } else {
            self.path.branches.len()
        });
        if is_crowded {
            let Engine { clauses, domains, .. } = &mut self.engine;
            clauses.reduce(domains);
            self.room += REDUCTION_STEP;
            self.clause_limit = clauses.len() + self.room;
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
        self.guesses.truncate(depth.saturating_sub(self.path.branches.len()));
        self.activity.backtrack(depth);
        self.guide.iter_mut().for_each(|guide| guide.backtrack(depth));
        self.engine.backtrack(depth);
    }

    /// What holds with no decision made.
    pub fn root(&mut self) -> &Domains {
        self.backtrack(0);
        &self.engine.domains
    }

    /// Forgets the values that variables had, so that the preference decides again.
    pub fn prefer(&mut self, preference: Preference) {
        self.backtrack(0);
        self.phases.fill(NO_VALUE);
        self.targets.fill(NO_VALUE);
        self.preference = preference;
    }
}
