//! What the solver did, for whoever listens.

use crate::csp::model::{Candidates, ConstraintId, Solution};
use crate::csp::value::{Domain, Value, Var};
use std::fmt;
use std::ops::ControlFlow;

/// One step of a search. Applying the events in order gives the solver's domains at every moment.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The domains at depth 0, before any inference. Hidden variables are among them.
    Start(Candidates),
    /// A guess opens a depth, and leaves the variable one value.
    #[non_exhaustive]
    Decide {
        /// The variable guessed at.
        var: Var,
        /// The value that it keeps.
        value: Value,
        /// The number of guesses now in force.
        depth: usize,
    },
    /// A variable loses values.
    #[non_exhaustive]
    Remove {
        /// The variable.
        var: Var,
        /// The values that it loses.
        values: Vec<Value>,
        /// The constraint that removed them, unless the search did.
        constraint: Option<ConstraintId>,
        /// The kind of inference.
        reason: Reason,
    },
    /// The domains admit no solution.
    #[non_exhaustive]
    Conflict {
        /// The constraint that failed, unless the search itself left a variable no value.
        constraint: Option<ConstraintId>,
    },
    /// All that happened at greater depths is undone.
    #[non_exhaustive]
    Backtrack {
        /// The depth that the search returns to.
        depth: usize,
    },
    /// Every domain holds one value.
    Solution(Solution),
    /// A guess opens a depth, and leaves the variable some of its values. A variable too wide to
    /// list is searched by halves.
    #[non_exhaustive]
    Split {
        /// The variable guessed at.
        var: Var,
        /// The values that it keeps.
        values: Domain,
        /// The number of guesses now in force.
        depth: usize,
    },
    /// A variable too wide to list has a bound moved.
    #[non_exhaustive]
    Narrow {
        /// The variable.
        var: Var,
        /// The range that it is left within.
        values: Domain,
        /// The constraint that moved the bound, unless the search did.
        constraint: Option<ConstraintId>,
        /// The kind of inference.
        reason: Reason,
    },
}

/// The kind of inference that removed a value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Reason {
    /// Another variable of an all-different holds the value.
    NakedSingle,
    /// The variable is the only place left for another value.
    HiddenSingle,
    /// No matching of an all-different's variables to values uses it.
    Matching,
    /// The constraint cannot hold with it.
    Unsupported,
    /// The value is confined to where two all-differents overlap.
    LockedCandidate,
    /// It breaks a total that follows from an all-different and some sums.
    ImpliedSum,
    /// Trying it fails without any search.
    FailedProbe,
    /// The search has tried it.
    Refuted,
    /// It would repeat an earlier conflict.
    Learned,
}

impl fmt::Display for Reason {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Reason::NakedSingle => "taken by a peer",
            Reason::HiddenSingle => "hidden single",
            Reason::Matching => "in no matching",
            Reason::Unsupported => "no support",
            Reason::LockedCandidate => "locked candidate",
            Reason::ImpliedSum => "implied sum",
            Reason::FailedProbe => "fails when tried",
            Reason::Refuted => "failed decision",
            Reason::Learned => "learned clause",
        })
    }
}

/// Listens to [`Solver::trace`](crate::Solver::trace). A closure is one.
pub trait Observer {
    /// Takes the next event. `Break` cancels the search.
    fn observe(&mut self, event: &Event) -> ControlFlow<()>;
}

impl<F: FnMut(&Event) -> ControlFlow<()>> Observer for F {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        self(event)
    }
}
