//! Makes any propagator exactly arc consistent, by searching for each value's support.

use crate::csp::propagator::{Handle, Inequality, Propagator};
use crate::csp::store::{Choice, Domains, Pruned};
use crate::csp::value::{Value, Var, unique};
use rustc_hash::FxHashSet;

/// Arc consistency is NP-hard in general, so a value stays if the search for its support costs
/// more than this many steps.
const SUPPORT_EFFORT: usize = 2_000_000;
/// The same for all the values of one run.
const RUN_EFFORT: usize = 10 * SUPPORT_EFFORT;

pub(crate) struct Exact {
    inner: Handle,
    vars: Vec<Var>,
}

enum Support {
    Found,
    None,
    Unknown,
}

impl Exact {
    pub fn new(inner: Handle, scope: &[Var]) -> Exact {
        Exact { inner, vars: unique(scope) }
    }

    fn settle(&self, domains: &mut Domains, effort: &mut usize) -> Pruned {
        let cost = self.inner.cost().max(self.vars.len());
        loop {
            let mark = domains.mark();
            *effort += cost;
            self.inner.run(domains)?;
            if domains.mark() == mark || (*effort > RUN_EFFORT && domains.has_intervals()) {
                return Ok(());
            }
        }
    }

    /// Completes the assignment, and leaves it in `domains`.
    fn find_support(&self, domains: &mut Domains, effort: &mut usize) -> Support {
        let limit = *effort + SUPPORT_EFFORT;
        let mut guesses: Vec<(usize, Choice)> = Vec::new();
        let mut state = Ok(());
        while *effort < limit && domains.stopped.is_none() {
            state = if state.and_then(|()| self.settle(domains, effort)).is_ok() {
                let open = self.vars.iter().copied().filter(|&var| !domains.is_fixed(var));
                let Some(var) = open.min_by_key(|&var| domains.size(var)) else {
                    return Support::Found;
                };
                let guess = Choice::least(var, domains);
                guesses.push((domains.mark(), guess));
                guess.apply(domains)
            } else {
                let Some((mark, guess)) = guesses.pop() else { return Support::None };
                domains.undo(mark);
                guess.opposite().apply(domains)
            };
        }
        Support::Unknown
    }
}

impl Propagator for Exact {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let mut effort = 0;
        self.settle(domains, &mut effort)?;
        let mut supported: FxHashSet<(Var, Value)> = FxHashSet::default();
        for &var in &self.vars {
            // An interval has no way to lose a value from its middle.
            if domains.is_interval(var) {
                continue;
            }
            for value in domains.domain(var).iter() {
                if supported.contains(&(var, value)) {
                    continue;
                } else if effort > RUN_EFFORT || domains.is_stopped() {
                    return Ok(());
                }
                let mark = domains.mark();
                domains.assign(var, value)?;
                let support = self.find_support(domains, &mut effort);
                if let Support::Found = support {
                    supported.extend(self.vars.iter().map(|&var| (var, domains.min(var))));
                }
                domains.undo(mark);
                if let Support::None = support {
                    domains.remove(var, value)?;
                }
            }
        }
        Ok(())
    }

    fn inequality(&self, var: Var, is_upper: bool) -> Option<Inequality> {
        self.inner.inequality(var, is_upper)
    }

    /// A run may be long, so the engine should look at the clock after each few.
    fn cost(&self) -> usize {
        20_000
    }
}
