//! The answers that a solver gives.

use crate::csp::store::Domains;
use crate::csp::value::{Domain, Value, Var};
use num_bigint::BigUint;
use std::fmt;
use std::ops::{AddAssign, Index};
use std::sync::Arc;

/// A model's variables that are not hidden, in order.
#[derive(Clone)]
pub(crate) struct Visible {
    pub vars: Arc<[Var]>,
    positions: Positions,
}

/// Which variable each entry of an answer is for. It is `None` where entry `i` is for variable `i`.
#[derive(Clone, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
struct Positions(Option<Arc<[Var]>>);

impl Positions {
    #[inline]
    fn of(&self, var: Var) -> usize {
        let Some(vars) = &self.0 else { return var.index() };
        vars.binary_search(&var).expect("a hidden variable is in no answer")
    }
}

impl Visible {
    pub fn new(vars: Arc<[Var]>) -> Visible {
        let has_gaps = vars.last().is_some_and(|last| last.index() >= vars.len());
        Visible { positions: Positions(has_gaps.then(|| vars.clone())), vars }
    }

    #[inline]
    pub fn solution(&self, value_of: impl Fn(Var) -> Value) -> Solution {
        Solution(self.vars.iter().map(|&var| value_of(var)).collect(), self.positions.clone())
    }

    pub fn candidates(&self, values_of: impl FnMut(Var) -> Domain) -> Candidates {
        Candidates(self.vars.iter().copied().map(values_of).collect(), self.positions.clone())
    }
}

/// A value for every variable that is not hidden. Index it by a [`Var`].
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Solution(pub(crate) Vec<Value>, Positions);

impl Solution {
    /// For a model with no hidden variable.
    pub(crate) fn new(values: Vec<Value>) -> Solution {
        Solution(values, Positions::default())
    }

    /// The values, in the order in which the variables were made.
    pub fn values(&self) -> &[Value] {
        &self.0
    }
}

impl Index<Var> for Solution {
    type Output = Value;

    #[inline]
    fn index(&self, var: Var) -> &Value {
        &self.0[self.1.of(var)]
    }
}

impl fmt::Debug for Solution {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Solution").field(&self.0).finish()
    }
}

/// A solution, and what the model's objective is worth in it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Scored {
    /// The solution.
    pub solution: Solution,
    /// The objective's value.
    pub objective: i64,
}

/// Whether there are no solutions, one, or more.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// There is no solution.
    None,
    /// This is the only solution.
    Unique(Solution),
    /// Here are two of the solutions.
    Multiple(Solution, Solution),
}

impl Verdict {
    pub(crate) fn of(solutions: impl IntoIterator<Item = Solution>) -> Verdict {
        let mut solutions = solutions.into_iter().fuse();
        match (solutions.next(), solutions.next()) {
            (Some(first), Some(second)) => Verdict::Multiple(first, second),
            (Some(only), None) => Verdict::Unique(only),
            (None, _) => Verdict::None,
        }
    }

    /// A solution, if there is any.
    pub fn solution(&self) -> Option<&Solution> {
        match self {
            Verdict::None => None,
            Verdict::Unique(solution) | Verdict::Multiple(solution, _) => Some(solution),
        }
    }
}

/// A number of solutions, of any size. It prints in decimal, and compares with a `u64`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Tally {
    total: BigUint,
    complete: bool,
}

impl Tally {
    pub(crate) fn new(total: impl Into<BigUint>, limit: Option<u64>) -> Tally {
        let total = total.into();
        match limit.map(BigUint::from) {
            Some(limit) if total >= limit => Tally { total: limit, complete: false },
            _ => Tally { total, complete: true },
        }
    }

    /// False if the count reached its limit, so that there may be more solutions.
    pub fn is_complete(&self) -> bool {
        self.complete
    }

    /// The number, if it fits.
    pub fn to_u64(&self) -> Option<u64> {
        u64::try_from(&self.total).ok()
    }
}

impl PartialEq<u64> for Tally {
    fn eq(&self, other: &u64) -> bool {
        self.to_u64() == Some(*other)
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self.to_u64() {
            Some(small) => small.fmt(f),
            None => self.total.fmt(f),
        }
    }
}

/// A set of values for every variable that is not hidden. Index it by a [`Var`].
#[derive(Clone, PartialEq, Eq)]
pub struct Candidates(pub(crate) Vec<Domain>, Positions);

impl fmt::Debug for Candidates {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_tuple("Candidates").field(&self.0).finish()
    }
}

impl Candidates {
    /// One set for each variable from the first on.
    pub(crate) fn new(domains: Vec<Domain>) -> Candidates {
        Candidates(domains, Positions::default())
    }

    /// All that the domains hold, for hidden variables too.
    pub(crate) fn read(domains: &Domains) -> Candidates {
        Candidates::new(domains.vars().map(|var| domains.domain(var)).collect())
    }

    /// The sets, in the order in which the variables were made.
    pub fn domains(&self) -> &[Domain] {
        &self.0
    }

    /// Whether every variable has exactly one value.
    pub fn is_solved(&self) -> bool {
        self.0.iter().all(|domain| domain.single().is_some())
    }
}

impl Index<Var> for Candidates {
    type Output = Domain;

    fn index(&self, var: Var) -> &Domain {
        &self.0[self.1.of(var)]
    }
}

/// How much work a solver did.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Decisions made.
    pub nodes: u64,
    /// Conflicts met.
    pub failures: u64,
    /// Times that a constraint was asked to prune.
    pub propagations: u64,
    /// Under an [`Algorithm`](crate::Algorithm), times that two values were tested together.
    pub checks: u64,
    /// Under an [`Algorithm`](crate::Algorithm), the arcs and paths that were revised.
    pub revisions: u64,
}

impl AddAssign for Stats {
    fn add_assign(&mut self, other: Stats) {
        self.nodes += other.nodes;
        self.failures += other.failures;
        self.propagations += other.propagations;
        self.checks += other.checks;
        self.revisions += other.revisions;
    }
}
