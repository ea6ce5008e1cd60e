//! In how many solutions each candidate stands.

use super::candidates::lock;
use super::settings::Solver;
use crate::csp::limits::Stopped;
use crate::csp::model::{Candidates, Solution};
use crate::csp::search::Portfolio;
use crate::csp::store::Choice;
use crate::csp::value::Value;
use std::ops::ControlFlow;
use std::sync::Mutex;

/// For each variable, a number for each of its candidates.
type Counts = Vec<Vec<u64>>;

impl<'m> Solver<'m> {
    /// For each value of each of `candidates`, in order, the solutions that use it, up to `limit`.
    ///
    /// ```
    /// let mut model = arcwise::Model::new();
    /// let [a, b] = model.variables(1..=4);
    /// model.relate([a, b], |[a, b]| a < b);
    /// let mut solver = model.solver();
    /// let candidates = solver.candidates()?.unwrap();
    /// assert_eq!(solver.count_candidates(&candidates, 10)?, [[3, 2, 1], [1, 2, 3]]);
    /// # Ok::<(), arcwise::Stopped>(())
    /// ```
    pub fn count_candidates(
        &mut self,
        candidates: &Candidates,
        limit: u64,
    ) -> Result<Vec<Vec<u64>>, Stopped> {
        let values: Vec<Vec<Value>> =
            candidates.domains().iter().map(|own| own.iter().collect()).collect();
        let counts =
            self.with_portfolio(|solver, portfolio| solver.count_each(portfolio, &values, limit))?;
        let mut counts = counts.unwrap_or_else(|| zeros(&values));
        counts.iter_mut().flatten().for_each(|count| *count = limit.min(*count));
        Ok(counts)
    }

    fn count_each(
        &mut self,
        portfolio: &mut Portfolio<'m>,
        values: &[Vec<Value>],
        limit: u64,
    ) -> Result<Counts, Stopped> {
        // One list of all solutions is tried for a part of what a list for each candidate could cost.
        let open: usize = values.iter().map(Vec::len).filter(|&own| own > 1).sum();
        let most = limit.saturating_mul(open as u64 / 4 + 1);
        let (mut counts, listed) = self.tally(portfolio, &[], values, most)?;
        if listed < most {
            return Ok(counts);
        }
        let network = portfolio.root().network;
        for (at, (&var, own)) in network.roles.visible.vars.iter().zip(values).enumerate() {
            for (nth, &value) in own.iter().enumerate() {
                if counts[at][nth] >= limit {
                    continue;
                }
                let cube = match network.start.is_interval(var) {
                    true => Choice::between(var, value, value),
                    false => vec![Choice::take(var, value)],
                };
                // Two lists may share solutions, so they cannot be added. Each is a lower bound.
                let (more, _) = self.tally(portfolio, &cube, values, limit)?;
                let pairs = counts.iter_mut().flatten().zip(more.iter().flatten());
                pairs.for_each(|(count, &more)| *count = more.max(*count));
            }
        }
        Ok(counts)
    }

    /// Counts over the solutions that agree with `cube`, until there have been `most`, and tells how
    /// many there were.
    fn tally(
        &mut self,
        portfolio: &mut Portfolio<'m>,
        cube: &[Choice],
        values: &[Vec<Value>],
        most: u64,
    ) -> Result<(Counts, u64), Stopped> {
        let tally = Mutex::new((zeros(values), 0));
        self.list(portfolio, cube, false, &|batch: &[Solution]| {
            let (counts, listed) = &mut *lock(&tally);
            for solution in batch {
                for ((counts, values), value) in
                    counts.iter_mut().zip(values).zip(solution.values())
                {
                    values.binary_search(value).into_iter().for_each(|nth| counts[nth] += 1);
                }
            }
            *listed += batch.len() as u64;
            if *listed >= most { ControlFlow::Break(()) } else { ControlFlow::Continue(()) }
        })?;
        Ok(std::mem::take(&mut *lock(&tally)))
    }
}

fn zeros(values: &[Vec<Value>]) -> Counts {
    values.iter().map(|own| vec![0; own.len()]).collect()
}
