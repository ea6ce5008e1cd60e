//! Levels and search orders side by side.

use crate::csp::{Cancel, Level, Search, Stats, Stopped, Verdict};
use crate::grid::Puzzle;
use std::fmt;
use std::time::{Duration, Instant};

/// What one level and one order did, summed over the puzzles.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trial {
    /// The level.
    pub level: Level,
    /// The order.
    pub search: Search,
    /// The puzzles tried.
    pub puzzles: u64,
    /// Those that propagation alone filled in.
    pub solved_without_search: u64,
    /// Those that have no solution.
    pub unsolvable: u64,
    /// Those that ran out of time. Their work so far is in the sums, which are then lower bounds.
    pub stopped: u64,
    /// The work of finding a solution and ruling out, or finding, a second.
    pub stats: Stats,
    /// The time that it took.
    pub time: Duration,
}

/// A table of levels by orders. It prints as one.
///
/// ```
/// use arcwise::study::Comparison;
/// use arcwise::{Cancel, Level, Search};
/// use std::time::Duration;
///
/// let mut comparison = Comparison::new(&[Level::None, Level::Arc], &[Search::Mrv]);
/// comparison.run(&"1030040203404023".parse()?, Duration::from_secs(5), &Cancel::new());
/// let solved: Vec<u64> = comparison.trials().iter().map(|trial| trial.solved_without_search).collect();
/// assert_eq!(solved, [0, 1]);
/// # Ok::<(), arcwise::ReadError>(())
/// ```
#[derive(Clone, Debug, PartialEq)]
pub struct Comparison {
    trials: Vec<Trial>,
}

impl Comparison {
    /// A trial for each level with each order, and no puzzles yet.
    pub fn new(levels: &[Level], searches: &[Search]) -> Comparison {
        let trial = |level: Level, search: Search| Trial {
            level,
            search,
            puzzles: 0,
            solved_without_search: 0,
            unsolvable: 0,
            stopped: 0,
            stats: Stats::default(),
            time: Duration::ZERO,
        };
        Comparison {
            trials: levels
                .iter()
                .flat_map(|&level| searches.iter().map(move |&search| trial(level, search)))
                .collect(),
        }
    }

    /// Adds a puzzle to every trial. `timeout` is for each of those runs.
    pub fn run(&mut self, puzzle: &Puzzle, timeout: Duration, cancel: &Cancel) {
        // Building the model is the same work for all, so it counts for none.
        drop(puzzle.solver());
        for trial in &mut self.trials {
            let solver = || {
                puzzle
                    .solver()
                    .level(trial.level)
                    .search(trial.search)
                    .timeout(timeout)
                    .cancel_on(cancel.clone())
            };
            let (start, mut searcher) = (Instant::now(), solver());
            let verdict: Result<Verdict, Stopped> = searcher.solve();
            trial.time += start.elapsed();
            let is_filled = |verdict: &Verdict| {
                matches!(verdict, Verdict::Unique(_))
                    && matches!(solver().propagate(), Ok(Some(left)) if left.is_solved())
            };
            trial.solved_without_search += u64::from(verdict.as_ref().is_ok_and(is_filled));
            trial.stats += searcher.stats();
            trial.puzzles += 1;
            trial.unsolvable += u64::from(verdict == Ok(Verdict::None));
            trial.stopped += u64::from(verdict.is_err());
        }
    }

    /// The trials, by level and then by order.
    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let mut row = |[
            level,
            search,
            puzzles,
            solved,
            stopped,
            nodes,
            failures,
            propagations,
            seconds,
        ]: [&dyn fmt::Display; 9]| {
            writeln!(
                f,
                "{level:<9} {search:<8} {puzzles:>7} {solved:>9} {stopped:>7} {nodes:>12} {failures:>12} {propagations:>13} {seconds:>8}"
            )
        };
        row([
            &"level",
            &"search",
            &"puzzles",
            &"no search",
            &"stopped",
            &"nodes",
            &"failures",
            &"propagations",
            &"seconds",
        ])?;
        for Trial { level, search, puzzles, solved_without_search, stopped, stats, time, .. } in
            &self.trials
        {
            let at_least = if *stopped > 0 { ">" } else { "" };
            let [nodes, failures, propagations] =
                [stats.nodes, stats.failures, stats.propagations].map(|n| format!("{at_least}{n}"));
            let seconds = format!("{at_least}{:.3}", time.as_secs_f64());
            row([
                &level.name(),
                &search.name(),
                puzzles,
                solved_without_search,
                stopped,
                &nodes,
                &failures,
                &propagations,
                &seconds,
            ])?;
        }
        Ok(())
    }
}
