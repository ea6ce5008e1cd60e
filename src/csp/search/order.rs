//! How a solver picks its next decision.

use crate::csp::store::Domains;
use crate::csp::value::{Value, Var};

/// A built-in way to search. All find the same solutions.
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
}

impl Search {
    /// All of them.
    pub const ALL: &[Search] =
        &[Search::Auto, Search::Input, Search::Mrv, Search::Weighted, Search::Learning];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Search::Auto => "auto",
            Search::Input => "input",
            Search::Mrv => "mrv",
            Search::Weighted => "weighted",
            Search::Learning => "learning",
        }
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
