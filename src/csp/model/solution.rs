//! The answers that a solver gives.

use crate::csp::store::Domains;
use crate::csp::value::{Domain, Value, Var};
use num_bigint::BigUint;
use std::fmt;
use std::ops::{AddAssign, Index};

/// A value for every variable. Index it by a [`Var`].
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Solution(pub(crate) Vec<Value>);

impl Solution {
    pub(crate) fn read(domains: &Domains) -> Solution {
        Solution(domains.vars().map(|var| domains.min(var)).collect())
    }

    /// The values, in the order in which the variables were made.
    pub fn values(&self) -> &[Value] {
        &self.0
    }
}

impl Index<Var> for Solution {
    type Output = Value;

    fn index(&self, var: Var) -> &Value {
        &self.0[var.index()]
    }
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

/// A set of values for every variable. Index it by a [`Var`].
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Candidates(pub(crate) Vec<Domain>);

impl Candidates {
    pub(crate) fn read(domains: &Domains) -> Candidates {
        Candidates(domains.vars().map(|var| domains.domain(var)).collect())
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
        &self.0[var.index()]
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
}

impl AddAssign for Stats {
    fn add_assign(&mut self, other: Stats) {
        self.nodes += other.nodes;
        self.failures += other.failures;
        self.propagations += other.propagations;
    }
}
