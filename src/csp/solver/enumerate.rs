//! Counting and listing, over threads and shards.

use super::settings::Solver;
use crate::csp::engine::Engine;
use crate::csp::limits::{Headway, Limits, Stopped};
use crate::csp::model::{Solution, Tally};
use crate::csp::search::{Portfolio, Symmetry, Worker, cubes_of_shard, explore};
use crate::csp::store::Choice;
use crate::csp::value::Var;
use num_bigint::BigUint;
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering};

type Visit<'v> = &'v (dyn Fn(&[Solution]) -> ControlFlow<()> + Sync);

impl<'m> Solver<'m> {
    /// The number of solutions, up to `limit`. Independent parts of the model are counted apart.
    pub fn count(&mut self, limit: Option<u64>) -> Result<Tally, Stopped> {
        let wanted = limit.unwrap_or(u64::MAX);
        if let Some(found) = self.quick_search(2)?.filter(|found| found.len() < 2 || wanted <= 2) {
            return Ok(Tally::new(found.len(), limit));
        }
        let total = self.with_portfolio(|solver, portfolio| {
            let components = portfolio.root().open_components();
            if components.len() > 1 && solver.solve_components(portfolio)?.is_none() {
                return Ok(BigUint::ZERO);
            }
            // A shard takes its part of the largest component, and the whole of each other.
            let largest = (0..components.len()).max_by_key(|&at| components[at].len());
            let mut total =
                BigUint::from(u8::from(largest.is_some() || solver.shard.is_none_or(|s| s.0 == 0)));
            let mut factors: Vec<BigUint> = Vec::with_capacity(components.len());
            for (at, &component) in components.iter().enumerate() {
                factors.push(solver.count_component(
                    portfolio,
                    component,
                    Some(at) == largest,
                    limit,
                )?);
            }
            total *= product(&factors);
            Ok(total)
        })?;
        Ok(Tally::new(total.unwrap_or_default(), limit))
    }

    fn count_component(
        &mut self,
        portfolio: &mut Portfolio<'m>,
        component: &'m [Var],
        sharded: bool,
        limit: Option<u64>,
    ) -> Result<BigUint, Stopped> {
        let root = portfolio.root();
        if let [var] = *component
            && root.domains.is_interval(var)
            && root.network.is_unconstrained(var)
            && !root.network.roles.is_hidden_choice(var)
        {
            let is_own = !sharded || self.shard.is_none_or(|shard| shard.0 == 0);
            return Ok(if is_own { root.domains.domain(var).size().into() } else { BigUint::ZERO });
        }
        let symmetry = if self.is_free() {
            Symmetry::find(portfolio.root(), component)
        } else {
            Symmetry::default()
        };
        let each = symmetry.multiplicity();
        let worth = u64::try_from(&each).unwrap_or(u64::MAX);
        let wanted = limit.map_or(u64::MAX, |limit| limit.div_ceil(worth));
        let (total, limits) = (AtomicU64::new(0), self.limits.clone());
        let counter = Counter { total: &total, known: 0, own: 0, wanted, worth, limits: &limits };
        self.explore(portfolio, &symmetry.cube, component, sharded, counter)?;
        Ok(each * total.into_inner())
    }

    /// Gives every solution to `visit` once, a batch at a time, until it returns `Break`. With
    /// several threads, the batches come from each of them, in no fixed order.
    pub fn for_each(
        &mut self,
        visit: impl Fn(&[Solution]) -> ControlFlow<()> + Sync,
    ) -> Result<(), Stopped> {
        self.with_portfolio(|solver, portfolio| solver.list_all(portfolio, true, &visit)).map(drop)
    }

    pub(super) fn list_all(
        &mut self,
        portfolio: &mut Portfolio<'m>,
        sharded: bool,
        visit: Visit,
    ) -> Result<(), Stopped> {
        let network = portfolio.root().network;
        let is_tricky = self.has_parts(portfolio)
            || (self.is_free() && !Symmetry::find(portfolio.root(), &network.vars).cube.is_empty());
        // This search is quick to show that there are none, where the plain one may not be.
        if is_tricky && self.solve_components(portfolio)?.is_none() {
            return Ok(());
        }
        self.list(portfolio, &[], sharded, visit)
    }

    /// Visits the solutions that agree with `cube`.
    pub(super) fn list(
        &mut self,
        portfolio: &mut Portfolio<'m>,
        cube: &[Choice],
        sharded: bool,
        visit: Visit,
    ) -> Result<(), Stopped> {
        let vars = &portfolio.root().network.vars;
        self.explore(portfolio, cube, vars, sharded, Lister { visit, batch: Vec::new(), room: 1 })
    }

    fn explore(
        &mut self,
        portfolio: &mut Portfolio<'m>,
        cube: &[Choice],
        focus: &'m [Var],
        sharded: bool,
        worker: impl Worker,
    ) -> Result<(), Stopped> {
        // A search that cannot give work away is cut up beforehand.
        let whole = (self.threads > 1 && !portfolio.can_split()).then_some((0, 1));
        let cubes = match self.shard.filter(|_| sharded).or(whole) {
            Some(shard) => cubes_of_shard(portfolio.root(), cube, focus, shard)?,
            None => vec![cube.to_vec()],
        };
        explore(portfolio, cubes, focus, self.threads, worker, &mut self.stats)
    }
}

/// Multiplies in halves, which keeps the numbers small for as long as it can.
fn product(factors: &[BigUint]) -> BigUint {
    match factors {
        [] => BigUint::from(1u8),
        [only] => only.clone(),
        _ => product(&factors[..factors.len() / 2]) * product(&factors[factors.len() / 2..]),
    }
}

#[derive(Clone)]
struct Counter<'t> {
    total: &'t AtomicU64,
    /// The total when this thread last looked, and what it has found since.
    known: u64,
    own: u64,
    wanted: u64,
    /// How many solutions each one stands for, by symmetry.
    worth: u64,
    limits: &'t Limits,
}

impl Counter<'_> {
    fn flow(&self) -> ControlFlow<()> {
        if self.known + self.own >= self.wanted {
            ControlFlow::Break(())
        } else {
            ControlFlow::Continue(())
        }
    }
}

impl Worker for Counter<'_> {
    fn take(&mut self, _: &Engine) -> ControlFlow<()> {
        self.own += 1;
        self.flow()
    }

    fn flush(&mut self) -> ControlFlow<()> {
        self.known = self.total.fetch_add(self.own, Ordering::Relaxed) + self.own;
        self.own = 0;
        self.limits.tell(Headway::Solutions(self.known.saturating_mul(self.worth)));
        self.flow()
    }
}

#[derive(Clone)]
struct Lister<'v> {
    visit: Visit<'v>,
    batch: Vec<Solution>,
    /// Batches start small, so that a caller who wants a few does not wait for many.
    room: usize,
}

impl Worker for Lister<'_> {
    fn take(&mut self, solution: &Engine) -> ControlFlow<()> {
        self.batch.push(solution.network.roles.solution(&solution.domains));
        if self.batch.len() < self.room {
            return ControlFlow::Continue(());
        }
        self.room = (2 * self.room).min(256);
        self.flush()
    }

    fn flush(&mut self) -> ControlFlow<()> {
        let batch = std::mem::take(&mut self.batch);
        if batch.is_empty() { ControlFlow::Continue(()) } else { (self.visit)(&batch) }
    }
}
