//! Depth-first search: try a value, and when that is finished, rule it out.

use super::branching::{Agenda, Brancher};
use super::path::{Branch, Path, Step};
use crate::csp::engine::{Choice, Engine, Halt};
use crate::csp::value::Var;

#[derive(Clone)]
pub(crate) struct Backtracker<'n> {
    pub engine: Engine<'n>,
    pub brancher: Brancher,
    pub path: Path,
    agenda: Agenda,
    /// For each open branch, the depth above it.
    depths: Vec<usize>,
}

impl<'n> Backtracker<'n> {
    /// `engine` is at its root fixpoint.
    pub fn new(engine: Engine<'n>, brancher: Brancher) -> Backtracker<'n> {
        Backtracker {
            engine,
            brancher,
            path: Path::default(),
            agenda: Agenda::default(),
            depths: Vec::new(),
        }
    }

    /// Starts on the assignments of `focus` that agree with `cube`.
    pub fn start(&mut self, cube: &[Choice], focus: &[Var]) -> Result<(), Halt> {
        self.engine.reset();
        self.depths.clear();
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
                (finished.opposite(), self.engine.refute(finished))
            } else {
                let Some(vars) = self.agenda.rest(&self.engine) else {
                    self.path.finished = true;
                    return Step::Solution;
                };
                let (choice, looked_at) = (self.brancher.choose(vars, &self.engine), vars.len());
                if let Err(stopped) = self.engine.spend(20 + looked_at.min(1000) as u64 / 4) {
                    return Step::Stopped(stopped);
                }
                self.path.branches.push(Branch { choice, open: true });
                self.depths.push(self.engine.depth());
                (choice, self.engine.decide(choice))
            };
            match outcome {
                Ok(()) => {}
                Err(Halt::Stopped(stopped)) => return Step::Stopped(stopped),
                Err(Halt::Conflict) => {
                    self.brancher.note_failure(choice, &self.engine);
                    self.path.finished = true;
                }
            }
        }
        Step::Paused
    }

    /// A guess at the part of its cube, of `given` choices, that is done, as if the tree were even.
    pub fn progress(&self, given: usize) -> f64 {
        let branches = self.path.branches[given..].iter().take(64).zip(1..);
        branches.filter(|(branch, _)| !branch.open).map(|(_, depth)| 0.5f64.powi(depth)).sum()
    }

    /// Gives up the largest part that is left, and returns the cubes of what it keeps and gives.
    pub fn split(&mut self) -> Option<(Vec<Choice>, Vec<Choice>)> {
        let at = self.path.branches.iter().position(|branch| branch.open)?;
        self.path.branches[at].open = false;
        self.depths.remove(0);
        let kept: Vec<Choice> =
            self.path.branches[..=at].iter().map(|branch| branch.choice).collect();
        let given = [&kept[..at], &[kept[at].opposite()]].concat();
        Some((kept, given))
    }
}
