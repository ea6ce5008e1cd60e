//! Depth-first search: try a value, and when that is finished, rule it out.

use super::backjump::Backjumper;
use super::branching::{Agenda, Brancher};
use super::failure_scores::WINDOW;
use super::pace::Pace;
use super::path::{Branch, Path, Step, visible_values};
use crate::csp::engine::{Engine, Halt, survived};
use crate::csp::limits::Stopped;
use crate::csp::store::Choice;
use crate::csp::value::Var;

#[derive(Clone)]
pub(crate) struct Backtracker<'n> {
    pub engine: Engine<'n>,
    pub brancher: Brancher,
    pub path: Path,
    pub pace: Pace,
    agenda: Agenda,
    backjumper: Option<Box<Backjumper>>,
    /// For each open branch, the depth above it.
    depths: Vec<usize>,
}

impl<'n> Backtracker<'n> {
    /// `engine` is at its root fixpoint.
    pub fn new(engine: Engine<'n>, brancher: Brancher) -> Backtracker<'n> {
        Backtracker {
            backjumper: brancher.jumps_back().then(Box::default),
            engine,
            brancher,
            path: Path::default(),
            pace: Pace::default(),
            agenda: Agenda::default(),
            depths: Vec::new(),
        }
    }

    /// Starts on the assignments of `focus` that agree with `cube`.
    pub fn start(&mut self, cube: &[Choice], focus: &[Var]) -> Result<(), Halt> {
        self.engine.reset();
        self.depths.clear();
        self.backjumper.iter_mut().for_each(|own| own.forget_from(0));
        self.path.reset(cube);
        cube.iter().try_for_each(|&choice| self.engine.decide(choice))?;
        self.agenda.reset(focus, &self.engine);
        Ok(())
    }

    /// Searches until the engine's work reaches `until`.
    pub fn resume(&mut self, until: u64) -> Step {
        while self.engine.work < until {
            let (choice, outcome) = if self.path.finished {
                let (Some(finished), Some(depth)) = (self.path.turn(), self.depths.pop()) else {
                    return Step::Exhausted;
                };
                self.engine.backtrack(depth);
                self.backjumper.iter_mut().for_each(|own| own.note_refutation(&self.engine));
                (finished.opposite(), self.engine.refute(finished))
            } else {
                let Some(vars) = self.agenda.rest(&self.engine) else {
                    self.path.finished = true;
                    return Step::Solution;
                };
                let (choice, looked_at) = (self.brancher.choose(vars, &self.engine), vars.len());
                if let Err(stopped) = self.engine.spend(20 + looked_at.min(WINDOW) as u64 / 2) {
                    return Step::Stopped(stopped);
                }
                (choice, self.descend(Branch { choice, open: true }))
            };
            match outcome {
                Ok(()) => {}
                Err(Halt::Stopped(stopped)) => return Step::Stopped(stopped),
                Err(Halt::Conflict) => {
                    self.pace.note_failure(self.depths.len());
                    self.brancher.note_failure(choice, &self.engine);
                    self.path.finished = true;
                    self.jump_back();
                }
            }
        }
        Step::Paused
    }

    /// Drops the open branches that had no part in the conflict and came after all that had.
    #[inline]
    fn jump_back(&mut self) {
        let Some(backjumper) = &mut self.backjumper else { return };
        let culprit = backjumper.note_conflict(&mut self.engine);
        while self.depths.pop_if(|above| *above >= culprit).is_some() {
            while self.path.branches.pop().is_some_and(|branch| !branch.open) {}
        }
    }

    /// After a solution, puts choices on visible variables in the place of the hidden ones, so that
    /// it is not found again (Gebser, Kaufmann and Schaub, 2009).
    pub fn project(&mut self, focus: &[Var]) -> Result<(), Stopped> {
        let Some(hidden) = self.path.first_hidden(&self.engine.network.roles) else {
            return Ok(());
        };
        let (values, branches) = (visible_values(focus, &self.engine), &mut self.path.branches);
        // A closed branch has no depth of its own, so it goes back to an open one.
        let last_open = branches[..hidden].iter().rposition(|branch| branch.open);
        let open_above = branches[..last_open.unwrap_or(0)].iter().filter(|own| own.open).count();
        match last_open {
            Some(_) => self.engine.backtrack(self.depths[open_above]),
            None => self.engine.reset(),
        }
        self.agenda.backtrack(self.engine.depth());
        self.depths.truncate(open_above);
        self.backjumper.iter_mut().for_each(|own| own.forget_from(self.engine.domains.mark()));
        let again: Vec<Branch> = branches[last_open.unwrap_or(0)..hidden].to_vec();
        branches.truncate(last_open.unwrap_or(0));
        again.into_iter().try_for_each(|branch| survived(self.descend(branch)).map(drop))?;
        for (var, value) in values {
            while self.engine.is_open(var) {
                let choice = Choice::toward(var, value, &self.engine.domains);
                survived(self.descend(Branch { choice, open: true }))?;
            }
        }
        Ok(())
    }

    #[inline]
    fn descend(&mut self, branch: Branch) -> Result<(), Halt> {
        self.path.branches.push(branch);
        if branch.open {
            self.depths.push(self.engine.depth());
        }
        self.engine.decide(branch.choice)
    }

    /// A guess at the part of its cube, of `given` choices, that is done, as if the tree were even.
    pub fn progress(&self, given: usize) -> f64 {
        let branches = self.path.branches[given..].iter().take(64).zip(1..);
        branches.filter(|(branch, _)| !branch.open).map(|(_, depth)| 0.5f64.powi(depth)).sum()
    }

    /// Gives up the largest part that is left, and returns the cubes of what it keeps and gives.
    pub fn split(&mut self) -> Option<(Vec<Choice>, Vec<Choice>)> {
        let at = self.path.branches.iter().position(|branch| branch.open)?;
        if self.path.first_hidden(&self.engine.network.roles).is_some_and(|hidden| hidden <= at) {
            return None;
        }
        self.path.branches[at].open = false;
        self.depths.remove(0);
        let kept: Vec<Choice> =
            self.path.branches[..=at].iter().map(|branch| branch.choice).collect();
        let given = [&kept[..at], &[kept[at].opposite()]].concat();
        Some((kept, given))
    }
}
