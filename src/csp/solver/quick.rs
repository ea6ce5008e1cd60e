//! A short search on the plain network, before the strong one is worked out.

use super::settings::Solver;
use crate::csp::limits::Stopped;
use crate::csp::model::Solution;
use crate::csp::search::{Portfolio, Search, Step, Strategy};

/// On a larger model, the strong network is a small part of the cost.
const MOST_VARIABLES: usize = 300;
/// The search may take a fraction of what the strong network would take to build. That grows with
/// the rules, as the work of reaching the root fixpoint does.
const WORK: u64 = 8_000;
const WORK_PER_ROOT: u64 = 8;

impl Solver<'_> {
    /// Up to `most` solutions, and so all of them if there are fewer, if that is quickly done.
    pub(crate) fn quick_search(&mut self, most: usize) -> Result<Option<Vec<Solution>>, Stopped> {
        let is_default =
            self.level.is_none() && matches!(self.strategy, Strategy::Named(Search::Auto));
        // Assumptions are a sign that the model will be solved many times.
        let is_one_off = self.givens.is_empty() && self.shard.is_none() && self.budget.is_none();
        if !is_default || !is_one_off || self.model.domains.len() > MOST_VARIABLES {
            return Ok(None);
        }
        if !self.model.has_strong_network(&self.limits)? {
            return Ok(None);
        }
        let network = self.model.plain_network(&self.limits)?;
        let Some(portfolio) = self.portfolio_on(network)? else { return Ok(Some(Vec::new())) };
        let mut portfolio = portfolio.without_turns();
        portfolio.start(&[], &network.vars);
        let work = WORK + WORK_PER_ROOT * portfolio.work();
        let found = gather(&mut portfolio, most, work);
        self.stats += portfolio.stats();
        found
    }
}

/// Up to `most` solutions from a started search, or `None` if that takes more than `work`.
pub(crate) fn gather(
    portfolio: &mut Portfolio,
    most: usize,
    work: u64,
) -> Result<Option<Vec<Solution>>, Stopped> {
    let (until, mut found) = (portfolio.work().saturating_add(work), Vec::new());
    while found.len() < most {
        match portfolio.resume(until) {
            Step::Solution => found.push(portfolio.solution()),
            Step::Exhausted => break,
            Step::Paused => return Ok(None),
            Step::Stopped(stopped) => return Err(stopped),
        }
    }
    Ok(Some(found))
}
