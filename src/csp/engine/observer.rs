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
        /// For [`Reason::NakedSingle`], the variable that holds the value.
        peer: Option<Var>,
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
    /// An [`Algorithm`](crate::Algorithm) fills its queue: at the start, after a decision, or for another pass.
    #[non_exhaustive]
    Queue {
        /// What joins the back of the queue.
        queued: Vec<QueueItem>,
        /// The queue's length then. Items leave it at the front.
        waiting: usize,
    },
    /// It revises an arc or a path. This changes no domain: a `Remove` follows for what it removed.
    #[non_exhaustive]
    Revise {
        /// The arc or the path.
        item: QueueItem,
        /// The values that have no support.
        removed: Vec<Value>,
        /// For a path, the pairs of its ends' values that it rules out.
        pairs: Vec<(Value, Value)>,
        /// For a binary arc, each value that it found a support for, with that support.
        supports: Vec<(Value, Value)>,
        /// The checks that it took.
        checks: u64,
        /// What joins the back of the queue.
        queued: Vec<QueueItem>,
        /// The queue's length then.
        waiting: usize,
    },
    /// A conflict teaches a clause. A `Backtrack` follows, and then the clause removes values.
    #[non_exhaustive]
    Learn {
        /// One of these variables takes one of its values here.
        clause: Vec<(Var, Domain)>,
        /// The depth of the conflict.
        from: usize,
        /// The depth that the search jumps back to.
        to: usize,
    },
    /// Local search gives a variable a value, in the place of any that it had.
    #[non_exhaustive]
    Move {
        /// The variable.
        var: Var,
        /// Its new value.
        value: Value,
        /// The conflicts then, among all the variables that have a value.
        conflicts: u64,
    },
}

/// What waits in the queue of an [`Algorithm`](crate::Algorithm).
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum QueueItem {
    /// The values of a variable need support in a constraint.
    #[non_exhaustive]
    Arc {
        /// The variable that may lose values.
        var: Var,
        /// Where it looks for supports, if the arc is binary.
        other: Option<Var>,
        /// The constraint, in [`Model::as_written`](crate::Model::as_written).
        constraint: ConstraintId,
    },
    /// In AC-4, a value that has gone, and is still counted as a support.
    #[non_exhaustive]
    Deletion {
        /// Its variable.
        var: Var,
        /// The value.
        value: Value,
    },
    /// In PC-2, the pairs of two variables' values need support in a third.
    #[non_exhaustive]
    Path {
        /// The two. They may be the same.
        ends: [Var; 2],
        /// The third.
        via: Var,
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
    /// Path consistency has left it no partner in some other variable.
    NoPath,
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
            Reason::NoPath => "on no consistent path",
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
