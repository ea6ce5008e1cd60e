//! Solutions, one at a time.

use super::settings::Solver;
use crate::csp::limits::Stopped;
use crate::csp::model::{Model, Solution, Stats, Tally, Verdict};
use crate::csp::search::{Portfolio, Strategy, Symmetry};

/// A lazy iterator over a solver's solutions. A stop is its last item.
pub struct Solutions<'m> {
    solver: Solver<'m>,
    state: State<'m>,
}

enum State<'m> {
    Fresh,
    Running(Box<Run<'m>>),
    Ended,
}

struct Run<'m> {
    portfolio: Portfolio<'m>,
    symmetry: Symmetry,
    /// Solutions that need no more search.
    ready: Box<dyn Iterator<Item = Solution> + Send>,
    /// One that was given out before the search over all components began.
    head: Option<Solution>,
}

impl<'m> Solutions<'m> {
    pub(crate) fn new(solver: Solver<'m>) -> Solutions<'m> {
        Solutions { solver, state: State::Fresh }
    }

    /// The work done so far.
    pub fn stats(&self) -> Stats {
        self.solver.stats
    }

    fn begin(&mut self) -> Result<State<'m>, Stopped> {
        let Some(mut portfolio) = self.solver.portfolio()? else { return Ok(State::Ended) };
        let network = portfolio.root().network;
        let (mut symmetry, mut head) = (Symmetry::default(), None);
        if self.solver.has_parts(&mut portfolio) {
            let joined = self.solver.solve_components(&mut portfolio);
            self.solver.stats += portfolio.take_stats();
            head = joined?;
            if head.is_none() {
                return Ok(State::Ended);
            }
        } else if self.solver.is_free() {
            symmetry = Symmetry::find(portfolio.root(), &network.vars);
        }
        portfolio.start(&symmetry.cube, &network.vars);
        Ok(State::Running(Box::new(Run {
            portfolio,
            symmetry,
            ready: Box::new(head.clone().into_iter()),
            head,
        })))
    }

    fn find(&mut self) -> Result<Option<Solution>, Stopped> {
        if let State::Fresh = self.state {
            self.state = self.begin()?;
        }
        let State::Running(run) = &mut self.state else { return Ok(None) };
        loop {
            if let Some(solution) = run.ready.next() {
                return Ok(Some(solution));
            }
            let found = run.portfolio.advance();
            self.solver.stats += run.portfolio.take_stats();
            if !found? {
                return Ok(None);
            }
            let solution = run.portfolio.solution();
            if !run.symmetry.cube.is_empty() {
                run.ready = Box::new(run.symmetry.images(solution));
            } else if run.head.as_ref() != Some(&solution) {
                return Ok(Some(solution));
            }
        }
    }
}

impl Iterator for Solutions<'_> {
    type Item = Result<Solution, Stopped>;

    fn next(&mut self) -> Option<Self::Item> {
        let found = self.find().transpose();
        if !matches!(found, Some(Ok(_))) {
            self.state = State::Ended;
        }
        found
    }
}

impl<'m> Solver<'m> {
    /// Whether there are several components to be searched apart. A plan is for the whole model.
    pub(crate) fn has_parts(&self, portfolio: &mut Portfolio<'m>) -> bool {
        !matches!(self.strategy, Strategy::Planned(_))
            && portfolio.root().open_components().len() > 1
    }

    /// One solution, found a component at a time, so that no failure is searched twice.
    pub(crate) fn solve_components(
        &self,
        portfolio: &mut Portfolio<'m>,
    ) -> Result<Option<Solution>, Stopped> {
        let network = portfolio.root().network;
        let mut joined: Vec<_> =
            network.vars.iter().map(|&var| portfolio.root().domains.min(var)).collect();
        for component in portfolio.root().open_components() {
            let symmetry = if self.is_free() {
                Symmetry::find(portfolio.root(), component)
            } else {
                Symmetry::default()
            };
            portfolio.start(&symmetry.cube, component);
            if !portfolio.advance()? {
                return Ok(None);
            }
            component
                .iter()
                .for_each(|&var| joined[var.index()] = portfolio.engine().domains.min(var));
        }
        Ok(Some(network.roles.visible.solution(|var| joined[var.index()])))
    }
}

impl Model {
    /// A solver for this model, to choose settings on.
    pub fn solver(&self) -> Solver<'_> {
        Solver::new(self)
    }

    /// Every solution once, each found when it is asked for.
    pub fn solutions(&self) -> impl Iterator<Item = Solution> + '_ {
        self.solver().solutions().map(|solution| solution.expect(UNLIMITED))
    }

    /// Whether there are no solutions, one, or more.
    pub fn solve(&self) -> Verdict {
        Verdict::of(self.solutions())
    }

    /// The number of solutions.
    pub fn count(&self) -> Tally {
        self.solver().count(None).expect(UNLIMITED)
    }
}

const UNLIMITED: &str = "only a deadline, a budget or a cancellation stops a solver";
