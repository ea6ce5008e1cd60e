//! How a solver picks its next decision.

use crate::csp::store::Domains;
use crate::csp::value::{Value, Var};

/// A built-in way to search. All find the same solutions, but for `MinConflicts`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Search {
    /// Backtracking that favours the variables that fail, in turns with `Learning` on hard problems.
    #[default]
    Auto,
    /// The first open variable, and its least value.
    Input,
    /// The variable with the fewest values left, the first of them in a tie.
    Mrv,
    /// The least ratio of values left to failure-weighted degree (dom/wdeg).
    Weighted,
    /// Clause learning with restarts.
    Learning,
    /// `Mrv`, with ties to the variable that has the most open peers.
    Degree,
    /// `Input`, but a dead end goes back to the latest decision that had a part in it (Prosser, 1993).
    Backjump,
    /// Local search (Minton and others, 1992). It answers only [`first`](crate::Solver::first) and
    /// [`trace`](crate::Solver::trace), and never shows that there is no solution.
    MinConflicts,
}

impl Search {
    /// All that are complete: each but `MinConflicts`.
    pub const ALL: &[Search] = &[
        Search::Auto,
        Search::Input,
        Search::Mrv,
        Search::Weighted,
        Search::Learning,
        Search::Degree,
        Search::Backjump,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Search::Auto => "auto",
            Search::Input => "input",
            Search::Mrv => "mrv",
            Search::Weighted => "weighted",
            Search::Learning => "learning",
            Search::Degree => "degree",
            Search::Backjump => "backjump",
            Search::MinConflicts => "min-conflicts",
        }
    }
}

/// Which of a variable's values a search tries first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ValueOrder {
    /// The least.
    #[default]
    Ascending,
    /// The one that takes the fewest values from the variable's peers.
    LeastConstraining,
}

impl ValueOrder {
    /// All of them.
    pub const ALL: &[ValueOrder] = &[ValueOrder::Ascending, ValueOrder::LeastConstraining];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["ascending", "least-constraining"][self as usize]
    }
}

/// A search order of one's own. A closure is one.
///
/// ```
/// use arcwise::{Domains, Model, Var};
///
/// let mut model = Model::new();
/// let [a, b] = model.variables(1..=9);
/// model.relate([a, b], |[a, b]| a > b);
/// let greatest_first = |open: &[Var], domains: &Domains| (open[0], domains.max(open[0]));
/// let first = model.solver().order(greatest_first).solutions().next();
/// assert_eq!(first.unwrap()?.values(), [9, 8]);
/// # Ok::<(), arcwise::Stopped>(())
/// ```
pub trait Order: Send + Sync {
    /// Picks one of the `open` variables, which are never none, and a value to try for it. Any other
    /// answer is replaced by the first open variable and its least value.
    fn choose(&self, open: &[Var], domains: &Domains) -> (Var, Value);
}

impl<F: Fn(&[Var], &Domains) -> (Var, Value) + Send + Sync> Order for F {
    fn choose(&self, open: &[Var], domains: &Domains) -> (Var, Value) {
        self(open, domains)
    }
}
