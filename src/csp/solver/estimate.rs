//! About how many solutions there are, where they are too many to count.

use super::settings::Solver;
use crate::csp::limits::Stopped;
use crate::csp::random::Random;
use crate::csp::search::{NO_WEIGHT, Portfolio, Sampler, add_weights};
use std::f64::consts::LN_10;

/// The work of the walks that only learn the tree's shape, and are not counted.
const TRIAL_WORK: u64 = 80_000_000;
/// How many walks are counted for each of those, and the bounds on that.
const SAMPLES_PER_TRIAL: u64 = 8;
const SAMPLES: [u64; 2] = [50, 5_000];
/// The standard errors on each side of a 95% interval, by Student's t for some fifty samples.
const SPREAD: f64 = 2.0;
/// With fewer effective samples than this, their spread is itself a poor guess.
const FEWEST_EFFECTIVE: f64 = 20.0;

/// An estimate of the number of solutions: the mean of some samples. Its numbers can outgrow a float,
/// so they are given as logarithms to base 10.
#[derive(Clone, Debug, PartialEq)]
pub struct Estimate {
    samples: u64,
    /// The natural logarithms of the samples' sum, and of the sum of their squares.
    sum: f64,
    squares: f64,
}

impl Estimate {
    const EMPTY: Estimate = Estimate { samples: 0, sum: NO_WEIGHT, squares: NO_WEIGHT };

    fn add(&mut self, weight: f64) {
        self.samples += 1;
        self.sum = add_weights(self.sum, weight);
        self.squares = add_weights(self.squares, 2.0 * weight);
    }

    /// The estimate. It is minus infinity if no sample met a solution, which is no proof of none.
    pub fn log10(&self) -> f64 {
        (self.sum - (self.samples.max(1) as f64).ln()) / LN_10
    }

    /// The ends of a 95% confidence interval. With too little to go by, they are infinite.
    pub fn log10_interval(&self) -> [f64; 2] {
        if self.sum == NO_WEIGHT || self.samples < 2 {
            return [f64::NEG_INFINITY, f64::INFINITY];
        }
        let samples = self.samples as f64;
        let relative_variance =
            (samples / self.effective_samples() - 1.0).max(0.0) / (samples - 1.0);
        let reach = SPREAD * relative_variance.sqrt() / LN_10;
        [self.log10() - reach, self.log10() + reach]
    }

    /// How many samples it rests on.
    pub fn samples(&self) -> u64 {
        self.samples
    }

    /// False if a few samples outweigh all the rest. The interval is then likely to be too low.
    pub fn is_reliable(&self) -> bool {
        self.effective_samples() >= FEWEST_EFFECTIVE
    }

    /// How many samples of equal weight they are worth (Kish, 1965).
    fn effective_samples(&self) -> f64 {
        if self.sum == NO_WEIGHT { 0.0 } else { (2.0 * self.sum - self.squares).exp() }
    }
}

impl<'m> Solver<'m> {
    /// An unbiased estimate of the number of solutions, from this many random samples of the search,
    /// or else from a few seconds' worth. The [seed](Solver::seed) decides them. `so_far` is told
    /// the estimate after each.
    ///
    /// ```
    /// use arcwise::{AllDifferent, Model};
    ///
    /// let mut model = Model::new();
    /// let vars: [_; 20] = model.variables(1..=20);
    /// model.add(AllDifferent::new(vars));
    /// let estimate = model.solver().estimate(Some(100), |_| {})?;
    /// // There are 20! of them, which is 2.4e18.
    /// assert_eq!(format!("{:.1}", estimate.log10()), "18.4");
    /// # Ok::<(), arcwise::Stopped>(())
    /// ```
    pub fn estimate(
        &mut self,
        samples: Option<u64>,
        mut so_far: impl FnMut(&Estimate),
    ) -> Result<Estimate, Stopped> {
        let estimate = self.with_portfolio(|solver, portfolio| {
            portfolio.one_at_a_time();
            let random = Random::new(solver.seed.unwrap_or(0), 1);
            let mut sampler =
                Sampler::new(portfolio.root().fork(), solver.strategy.clone(), random);
            let estimate = sample(&mut sampler, portfolio, samples, &mut so_far);
            solver.stats += sampler.stats;
            estimate
        });
        Ok(estimate?.unwrap_or(Estimate::EMPTY))
    }
}

fn sample<'n>(
    sampler: &mut Sampler<'n>,
    portfolio: &mut Portfolio<'n>,
    samples: Option<u64>,
    so_far: &mut dyn FnMut(&Estimate),
) -> Result<Estimate, Stopped> {
    // To stop on what the counted walks show, or on how long they take, would bias their mean.
    let (mut trials, most) =
        (Estimate::EMPTY, samples.unwrap_or(SAMPLES[1]).div_ceil(SAMPLES_PER_TRIAL));
    while trials.samples < most && sampler.work + portfolio.work() < TRIAL_WORK {
        trials.add(sampler.walk(portfolio)?);
        sampler.expect(trials.log10() * LN_10);
    }
    let mut estimate = Estimate::EMPTY;
    for _ in 0..samples.unwrap_or((SAMPLES_PER_TRIAL * trials.samples).max(SAMPLES[0])) {
        estimate.add(sampler.walk(portfolio)?);
        so_far(&estimate);
    }
    Ok(estimate)
}
