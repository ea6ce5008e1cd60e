//! A first solution by local search.

use super::settings::Solver;
use crate::csp::engine::Event;
use crate::csp::limits::Stopped;
use crate::csp::model::{Candidates, Solution};
use crate::csp::random::Random;
use crate::csp::search::{MinConflicts, Search, Strategy};
use crate::csp::value::Domain;

/// The moves after which it gives up, beyond each variable's first, unless it has a deadline or a budget.
const MOST_MOVES: usize = 100_000;

impl Solver<'_> {
    pub(super) fn is_local(&self) -> bool {
        matches!(self.strategy, Strategy::Named(Search::MinConflicts))
    }

    /// Each move counts as a node.
    pub(super) fn search_locally(
        &mut self,
        tell: &mut dyn FnMut(&Event) -> Result<(), Stopped>,
    ) -> Result<Solution, Stopped> {
        let mut domains = self.model.domains.clone();
        for given in &self.givens {
            let (value, own) = (Domain::from([given.value]), &mut domains[given.var.index()]);
            *own = if given.holds { value.intersection(own) } else { own.without(&value) };
        }
        tell(&Event::Start(Candidates::new(domains.clone())))?;
        if domains.iter().any(Domain::is_empty) {
            return Err(Stopped::Incomplete);
        }
        let is_limited = self.limits.deadline.is_some() || self.budget.is_some();
        let mut moves = 0..if is_limited { usize::MAX } else { domains.len() + MOST_MOVES };
        let mut search =
            MinConflicts::new(self.model, domains, Random::new(self.seed.unwrap_or(0), 0));
        while !search.is_solved() {
            self.limits.check()?;
            if self.budget.is_some_and(|budget| search.work > budget) {
                return Err(Stopped::Budget);
            }
            let (var, value) =
                moves.next().and_then(|_| search.step()).ok_or(Stopped::Incomplete)?;
            self.stats.nodes += 1;
            tell(&Event::Move { var, value, conflicts: search.conflicts })?;
        }
        let solution = self.model.visible().solution(|var| search.values[var.index()]);
        // The answer stands, even if the observer has heard enough.
        _ = tell(&Event::Solution(solution.clone()));
        Ok(solution)
    }
}
