//! A short search on the plain network, before the sharp one is worked out.

use super::settings::Solver;
use crate::csp::limits::Stopped;
use crate::csp::model::Solution;
use crate::csp::search::{Race, Search, Step, Strategy};

/// On a larger model, the sharp network is a small part of the cost.
const MOST_VARIABLES: usize = 300;
/// The search may take a fraction of what the sharp network would take to build. That grows with
/// the rules, as the work of reaching the root fixpoint does.
const WORK: u64 = 8_000;
const WORK_PER_ROOT: u64 = 3;

impl Solver<'_> {
    /// Up to `most` solutions, and so all of them if there are fewer, if that is quickly done.
    pub(crate) fn glance(&mut self, most: usize) -> Result<Option<Vec<Solution>>, Stopped> {
        let is_default =
            self.level.is_none() && matches!(self.strategy, Strategy::Named(Search::Auto));
        // Assumptions are a sign that the model will be solved many times.
        let is_one_off = self.givens.is_empty() && self.shard.is_none();
        if !is_default || !is_one_off || self.model.domains.len() > MOST_VARIABLES {
            return Ok(None);
        }
        let network = self.model.plain_network(&self.limits)?;
        let Some(race) = self.race_on(network)? else { return Ok(Some(Vec::new())) };
        let mut race = race.without_turns();
        race.start(&[], &network.vars);
        let work = WORK + WORK_PER_ROOT * race.work();
        let found = gather(&mut race, most, work);
        self.stats += race.stats();
        found
    }
}

/// Up to `most` solutions from a started search, or `None` if that takes more than `work`.
pub(crate) fn gather(
    race: &mut Race,
    most: usize,
    work: u64,
) -> Result<Option<Vec<Solution>>, Stopped> {
    let (until, mut found) = (race.work().saturating_add(work), Vec::new());
    while found.len() < most {
        match race.resume(until) {
            Step::Solution => found.push(Solution::read(&race.engine().domains)),
            Step::Exhausted => break,
            Step::Paused => return Ok(None),
            Step::Stopped(stopped) => return Err(stopped),
        }
    }
    Ok(Some(found))
}
