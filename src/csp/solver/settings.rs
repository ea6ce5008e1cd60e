//! A solver: settings, and the questions that can be put to a model.

use super::quick::gather;
use super::solutions::Solutions;
use crate::csp::engine::{Algorithm, Engine, Event, Exercise, Network, Observer, survived};
use crate::csp::limits::{Cancel, Limits, Stopped};
use crate::csp::model::{Candidates, Model, Solution, Stats, Verdict, enforce};
use crate::csp::propagator::Level;
use crate::csp::random::Random;
use crate::csp::search::{Order, Plan, Portfolio, Search, Step, Strategy, Symmetry, ValueOrder};
use crate::csp::store::Choice;
use crate::csp::value::{Value, Var};
use std::sync::Arc;
use web_time::{Duration, Instant};

/// Solves one [`Model`] under some settings. With none, it does whatever is fastest on one thread.
///
/// ```
/// use arcwise::{AllDifferent, Level, Model, Search};
/// use std::time::Duration;
///
/// let mut model = Model::new();
/// let vars: [_; 4] = model.variables(1..=4);
/// model.add(AllDifferent::new(vars));
///
/// let mut solver = model.solver().level(Level::Arc).search(Search::Mrv).timeout(Duration::from_secs(5));
/// assert_eq!(solver.count(None)?, 24);
/// assert_eq!(solver.stats().failures, 0);
/// # Ok::<(), arcwise::Stopped>(())
/// ```
#[derive(Clone)]
pub struct Solver<'m> {
    pub(crate) model: &'m Model,
    pub(crate) level: Option<Level>,
    pub(crate) algorithm: Option<Algorithm>,
    pub(crate) strategy: Strategy,
    pub(crate) value_order: ValueOrder,
    pub(crate) limits: Limits,
    pub(crate) threads: usize,
    /// Which part, from 0, of how many.
    pub(crate) shard: Option<(usize, usize)>,
    pub(crate) givens: Vec<Choice>,
    pub(crate) budget: Option<u64>,
    pub(crate) seed: Option<u64>,
    pub(crate) stats: Stats,
}

impl<'m> Solver<'m> {
    pub(crate) fn new(model: &'m Model) -> Solver<'m> {
        Solver {
            model,
            level: None,
            algorithm: None,
            value_order: ValueOrder::Ascending,
            strategy: Strategy::Named(Search::Auto),
            limits: Limits::default(),
            threads: 1,
            shard: None,
            givens: Vec::new(),
            budget: None,
            seed: None,
            stats: Stats::default(),
        }
    }

    /// Infers exactly this much at each node.
    pub fn level(self, level: Level) -> Self {
        Solver { level: Some(level), algorithm: None, ..self }
    }

    /// Infers by a textbook algorithm, in the place of a level. It works on [`Model::as_written`],
    /// and its events name the constraints of that.
    pub fn algorithm(self, algorithm: Algorithm) -> Self {
        Solver {
            model: self.model.as_written(),
            level: Some(Level::Arc),
            algorithm: Some(algorithm),
            ..self
        }
    }

    /// Tries each variable's values in this order, unless there is a seed.
    pub fn value_order(self, value_order: ValueOrder) -> Self {
        Solver { value_order, ..self }
    }

    /// Searches in a built-in way.
    pub fn search(self, search: Search) -> Self {
        Solver { strategy: Strategy::Named(search), ..self }
    }

    /// Searches in an order of one's own.
    pub fn order(self, order: impl Order + 'static) -> Self {
        Solver { strategy: Strategy::Custom(Arc::new(order)), ..self }
    }

    /// Searches by a plan. It serves for finding and listing solutions, and not for counting.
    pub(crate) fn plan(self, plan: Plan) -> Self {
        Solver { strategy: Strategy::Planned(Arc::new(plan)), ..self }
    }

    /// Stops at this moment.
    pub fn deadline(mut self, deadline: Instant) -> Self {
        self.limits.deadline = Some(deadline);
        self
    }

    /// Stops this long from now.
    pub fn timeout(mut self, timeout: Duration) -> Self {
        self.limits.deadline = Instant::now().checked_add(timeout);
        self
    }

    /// Stops each question after this much work, with [`Stopped::Budget`]. Unlike a timeout, that is
    /// at the same point on every machine, if there is one thread. A unit is a few nanoseconds.
    pub fn budget(self, work: u64) -> Self {
        Solver { budget: Some(work), ..self }
    }

    /// Tries values in an order that the seed decides. Verdicts and counts stay the same.
    pub fn seed(self, seed: u64) -> Self {
        Solver { seed: Some(seed), ..self }
    }

    /// Stops when `cancel` is thrown.
    pub fn cancel_on(mut self, cancel: Cancel) -> Self {
        self.limits.cancel = Some(cancel);
        self
    }

    /// Lets [`count`](Solver::count), [`for_each`](Solver::for_each) and
    /// [`candidates`](Solver::candidates) use this many threads, once they prove hard.
    pub fn threads(self, threads: usize) -> Self {
        Solver { threads: threads.max(1), ..self }
    }

    /// Limits [`count`](Solver::count) and [`for_each`](Solver::for_each) to one part of the
    /// search, from 1 to `parts`. Under the same settings the parts are the same on every machine,
    /// and hold each solution once.
    ///
    /// # Panics
    /// If `part` is not in that range.
    pub fn shard(self, part: usize, parts: usize) -> Self {
        assert!((1..=parts).contains(&part), "there is no part {part} of {parts}");
        Solver { shard: Some((part - 1, parts)), ..self }
    }

    /// Gives variables values, for this solver only. The model need not be compiled again.
    pub fn assume(self, values: impl IntoIterator<Item = (Var, Value)>) -> Self {
        self.with_choices(values.into_iter().map(|(var, value)| Choice::take(var, value)))
    }

    /// The opposite of [`Solver::assume`].
    pub(crate) fn forbid(self, values: impl IntoIterator<Item = (Var, Value)>) -> Self {
        self.with_choices(
            values.into_iter().map(|(var, value)| Choice::take(var, value).opposite()),
        )
    }

    fn with_choices(mut self, choices: impl Iterator<Item = Choice>) -> Self {
        self.givens.reserve(choices.size_hint().1.unwrap_or(0).min(self.model.domains.len()));
        self.givens.extend(choices);
        self
    }

    pub(crate) fn limits(self, limits: Limits) -> Self {
        Solver { limits, ..self }
    }

    /// The work that this solver has done so far.
    pub fn stats(&self) -> Stats {
        self.stats
    }

    /// Every solution once, each found when it is asked for.
    pub fn solutions(self) -> Solutions<'m> {
        Solutions::new(self)
    }

    /// A solution, if there is any.
    pub fn first(&mut self) -> Result<Option<Solution>, Stopped> {
        if self.is_local() {
            return self.search_locally(&mut |_| Ok(())).map(Some);
        }
        Ok(self.take(1)?.pop())
    }

    /// Whether there are no solutions, one, or more.
    pub fn solve(&mut self) -> Result<Verdict, Stopped> {
        self.take(2).map(Verdict::of)
    }

    fn take(&mut self, most: usize) -> Result<Vec<Solution>, Stopped> {
        if let Some(found) = self.quick_search(most)? {
            return Ok(found);
        }
        let mut solutions = self.clone().solutions();
        let taken = solutions.by_ref().take(most).collect();
        self.stats = solutions.stats();
        taken
    }

    /// The domains after propagation alone, or `None` if it finds that there is no solution.
    pub fn propagate(&mut self) -> Result<Option<Candidates>, Stopped> {
        // No search takes part, so a local one is no hindrance.
        let strategy = std::mem::replace(&mut self.strategy, Strategy::Named(Search::Auto));
        let left = self.with_portfolio(|_, portfolio| {
            let engine = portfolio.root();
            // The weakest levels can leave one value everywhere with no look at whether they agree.
            let is_full = engine.decides_on_singles()
                && engine.domains.vars().all(|var| engine.domains.is_fixed(var));
            let is_broken = is_full
                && engine
                    .network
                    .constraints
                    .iter()
                    .any(|c| enforce(&**c, &mut engine.domains).is_err());
            let visible = &engine.network.roles.visible;
            Ok((!is_broken).then(|| visible.candidates(|var| engine.domains.domain(var))))
        });
        self.strategy = strategy;
        Ok(left?.flatten())
    }

    /// Searches for a solution, and tells `observer` each step. [`Search::Auto`] then only
    /// backtracks, so that there is one search to follow.
    pub fn trace(&mut self, observer: &mut dyn Observer) -> Result<Option<Solution>, Stopped> {
        /// Short enough that the events of one stretch take little memory.
        const STRETCH: u64 = 10_000;
        let mut tell_one =
            |event: &Event| observer.observe(event).continue_value().ok_or(Stopped::Cancelled);
        if self.is_local() {
            return self.search_locally(&mut tell_one).map(Some);
        }
        let mut engine = self.engine(self.model.written_network(self.level, &self.limits)?)?;
        let mut tell = |events: Vec<Event>| events.iter().try_for_each(&mut tell_one);
        tell(vec![Event::Start(Candidates::read(&engine.domains))])?;
        engine.start_log();
        let root = engine.propagate_root();
        self.stats += std::mem::take(&mut engine.stats);
        tell(engine.take_events())?;
        if !survived(root)? {
            return Ok(None);
        }
        let vars = &engine.network.vars;
        let mut portfolio = self.search_from(engine).without_turns();
        portfolio.one_at_a_time();
        portfolio.start(&[], vars);
        loop {
            let step = portfolio.resume(portfolio.work() + STRETCH);
            self.stats += portfolio.take_stats();
            tell(portfolio.engine_mut().take_events())?;
            match step {
                Step::Paused => {}
                Step::Exhausted => return Ok(None),
                Step::Stopped(stopped) => return Err(stopped),
                Step::Solution => {
                    let solution = portfolio.solution();
                    // The answer stands, even if the observer has heard enough.
                    _ = tell(vec![Event::Solution(solution.clone())]);
                    return Ok(Some(solution));
                }
            }
        }
    }

    /// The model as it was written, for a student to make consistent by hand.
    pub(crate) fn exercise(self) -> Result<Exercise<'m>, Stopped> {
        let solver = self.algorithm(Algorithm::Ac3);
        Exercise::new(solver.engine(solver.model.network(solver.level, &solver.limits)?)?)
    }

    /// Up to `most` solutions, or `None` if that takes more than `work`, which ends it at the same
    /// point on every machine. With `random`, values are tried in random order.
    pub(crate) fn attempt(
        &mut self,
        work: u64,
        most: usize,
        random: Option<Random>,
    ) -> Result<Option<Vec<Solution>>, Stopped> {
        let attempt = self.with_portfolio(|_, portfolio| {
            let is_plain = most == 1 && random.is_none();
            random.into_iter().for_each(|random| portfolio.shuffle(random));
            let vars = &portfolio.root().network.vars;
            // Breaking a symmetry is safe for the question of whether there is any solution.
            let cube =
                if is_plain { Symmetry::find(portfolio.root(), vars).cube } else { Vec::new() };
            portfolio.start(&cube, vars);
            gather(portfolio, most, work)
        });
        Ok(attempt?.unwrap_or(Some(Vec::new())))
    }

    fn engine(&self, network: &'m Network) -> Result<Engine<'m>, Stopped> {
        let budget = self.budget.map(|work| Arc::new(work.into()));
        let mut engine =
            Engine::new(network, &self.givens, Limits { budget, ..self.limits.clone() });
        self.algorithm.map_or(Ok(()), |algorithm| engine.use_algorithm(algorithm))?;
        Ok(engine)
    }

    fn search_from(&self, root: Engine<'m>) -> Portfolio<'m> {
        let mut portfolio = Portfolio::new(root, self.strategy.clone());
        match (self.seed, self.value_order) {
            (Some(seed), _) => portfolio.shuffle(Random::new(seed, 0)),
            (None, ValueOrder::LeastConstraining) => portfolio.spare_peers(),
            (None, ValueOrder::Ascending) => {}
        }
        portfolio
    }

    /// Compiles the model, so that the next question need not.
    pub(crate) fn prepare(&self) {
        _ = self.model.network(self.level, &self.limits).map(Network::components);
    }

    /// A search at its root fixpoint, unless the root fails.
    pub(crate) fn portfolio(&mut self) -> Result<Option<Portfolio<'m>>, Stopped> {
        self.portfolio_on(self.model.network(self.level, &self.limits)?)
    }

    pub(crate) fn portfolio_on(
        &mut self,
        network: &'m Network,
    ) -> Result<Option<Portfolio<'m>>, Stopped> {
        if self.is_local() {
            return Err(Stopped::Incomplete);
        }
        let mut engine = self.engine(network)?;
        let root = engine.propagate_root();
        self.stats += std::mem::take(&mut engine.stats);
        Ok(survived(root)?.then(|| self.search_from(engine)))
    }

    /// Does a job on a fresh search, unless the root fails, and keeps its statistics.
    pub(crate) fn with_portfolio<T>(
        &mut self,
        job: impl FnOnce(&mut Self, &mut Portfolio<'m>) -> Result<T, Stopped>,
    ) -> Result<Option<T>, Stopped> {
        let Some(mut portfolio) = self.portfolio()? else { return Ok(None) };
        let result = job(self, &mut portfolio);
        self.stats += portfolio.stats();
        result.map(Some)
    }

    /// Whether the search may take short cuts that a named level or order would not.
    pub(crate) fn is_free(&self) -> bool {
        self.level.is_none()
            && self.seed.is_none()
            && self.value_order == ValueOrder::Ascending
            && matches!(self.strategy, Strategy::Named(Search::Auto | Search::Learning))
    }
}
