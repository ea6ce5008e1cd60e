//! Levels and search orders side by side.

use super::joined;
use crate::csp::{Algorithm, Cancel, Level, Search, Solver, Stats, ValueOrder};
use crate::grid::Puzzle;
use std::fmt;
use web_time::{Duration, Instant};

/// What one level and one order did, summed over the puzzles.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trial {
    /// The level.
    pub level: Level,
    /// The algorithm that stands in the level's place, if any does.
    pub algorithm: Option<Algorithm>,
    /// The order.
    pub search: Search,
    /// The puzzles tried.
    pub puzzles: u64,
    /// Those that propagation alone filled in.
    pub solved_without_search: u64,
    /// Those that were found a solution.
    pub soluble: u64,
    /// Those that have no solution.
    pub unsolvable: u64,
    /// Those that ran out of time. Their work so far is in the sums, which are then lower bounds.
    pub stopped: u64,
    /// The work of finding a solution and ruling out, or finding, a second. Local search, and a
    /// comparison that is [`up_to_first`](Comparison::up_to_first), stop at the first.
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
    value_order: ValueOrder,
    stops_at_first: bool,
}

impl Trial {
    fn new(level: Level, algorithm: Option<Algorithm>, search: Search) -> Trial {
        let (puzzles, solved_without_search, soluble, unsolvable, stopped, stats, time) =
            Default::default();
        Trial {
            level,
            algorithm,
            search,
            puzzles,
            solved_without_search,
            soluble,
            unsolvable,
            stopped,
            stats,
            time,
        }
    }

    /// The name of its algorithm, or else of its level.
    pub fn inference(&self) -> &'static str {
        self.algorithm.map_or(self.level.name(), Algorithm::name)
    }
}

impl Comparison {
    /// A trial for each level with each order, and no puzzles yet.
    pub fn new(levels: &[Level], searches: &[Search]) -> Comparison {
        let each =
            |&level: &Level| searches.iter().map(move |&search| Trial::new(level, None, search));
        Comparison {
            trials: levels.iter().flat_map(each).collect(),
            value_order: ValueOrder::Ascending,
            stops_at_first: false,
        }
    }

    /// Adds a trial for each algorithm with each order.
    pub fn with_algorithms(mut self, algorithms: &[Algorithm], searches: &[Search]) -> Comparison {
        let each = |&own: &Algorithm| {
            searches.iter().map(move |&search| Trial::new(Level::Arc, Some(own), search))
        };
        self.trials.extend(algorithms.iter().flat_map(each));
        self
    }

    /// Has every trial try values in this order.
    pub fn value_order(self, value_order: ValueOrder) -> Comparison {
        Comparison { value_order, ..self }
    }

    /// Has each run end at its first solution.
    pub fn up_to_first(self) -> Comparison {
        Comparison { stops_at_first: true, ..self }
    }

    /// Adds a puzzle to every trial. `timeout` is for each of those runs.
    pub fn run(&mut self, puzzle: &Puzzle, timeout: Duration, cancel: &Cancel) {
        for trial in &mut self.trials {
            let Trial { level, algorithm, search, .. } = *trial;
            let solver = || {
                let solver =
                    puzzle.solver().level(level).search(search).value_order(self.value_order);
                algorithm
                    .into_iter()
                    .fold(solver, Solver::algorithm)
                    .timeout(timeout)
                    .cancel_on(cancel.clone())
            };
            // The orders of one level share its compiled model, so that counts for none.
            solver().prepare();
            let (mut searcher, start) = (solver(), Instant::now());
            let found = match self.stops_at_first || search == Search::MinConflicts {
                true => searcher.first().map(|first| first.is_some()),
                false => searcher.solve().map(|verdict| verdict.solution().is_some()),
            };
            trial.time += start.elapsed();
            let is_filled = || matches!(solver().propagate(), Ok(Some(left)) if left.is_solved());
            let infers = search != Search::MinConflicts;
            trial.solved_without_search += u64::from(found == Ok(true) && infers && is_filled());
            trial.stats += searcher.stats();
            trial.puzzles += 1;
            trial.soluble += u64::from(found == Ok(true));
            trial.unsolvable += u64::from(found == Ok(false));
            trial.stopped += u64::from(found.is_err());
        }
    }

    /// The trials, by level and then by order. Those of algorithms follow.
    pub fn trials(&self) -> &[Trial] {
        &self.trials
    }

    /// A heading, and a line of sums for each trial.
    pub fn to_csv(&self) -> String {
        let rows = self.trials.iter().map(|trial| csv_row(trial) + "\n");
        [format!("{CSV_HEADING}\n")].into_iter().chain(rows).collect()
    }
}

pub(super) const CSV_HEADING: &str = "level,search,puzzles,soluble,insoluble,stopped,solved_without_search,nodes,failures,propagations,checks,revisions,seconds";

pub(super) fn csv_row(trial: &Trial) -> String {
    let Trial { puzzles, soluble, unsolvable, stopped, solved_without_search, stats, .. } = *trial;
    let Stats { nodes, failures, propagations, checks, revisions } = stats;
    let counts = [
        puzzles,
        soluble,
        unsolvable,
        stopped,
        solved_without_search,
        nodes,
        failures,
        propagations,
        checks,
        revisions,
    ];
    format!(
        "{},{},{},{:.6}",
        trial.inference(),
        trial.search.name(),
        joined(counts, ","),
        trial.time.as_secs_f64()
    )
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let searches =
            self.trials.iter().map(|trial| trial.search.name().len()).fold(8, usize::max);
        let has_checks = self.trials.iter().any(|trial| trial.algorithm.is_some());
        let mut row = |[level, search]: [&str; 2], figures: [String; 8]| {
            write!(f, "{level:<9} {search:<searches$}")?;
            let columns =
                figures.iter().zip([7, 9, 7, 12, 12, 13, 8, 14]).take(7 + usize::from(has_checks));
            columns.into_iter().try_for_each(|(figure, width)| write!(f, " {figure:>width$}"))?;
            writeln!(f)
        };
        let headings = [
            "puzzles",
            "no search",
            "stopped",
            "nodes",
            "failures",
            "propagations",
            "seconds",
            "checks",
        ];
        row(["level", "search"], headings.map(String::from))?;
        for trial @ Trial { puzzles, solved_without_search, stopped, stats, time, .. } in
            &self.trials
        {
            let at_least = if *stopped > 0 { ">" } else { "" };
            let sum = |figure: u64| format!("{at_least}{figure}");
            let figures = [
                puzzles.to_string(),
                solved_without_search.to_string(),
                stopped.to_string(),
                sum(stats.nodes),
                sum(stats.failures),
                sum(stats.propagations),
                format!("{at_least}{:.3}", time.as_secs_f64()),
                trial.algorithm.map_or("-".into(), |_| sum(stats.checks)),
            ];
            row([trial.inference(), trial.search.name()], figures)?;
        }
        Ok(())
    }
}
