//! A problem as it is written: variables, constraints, and the answers to it.

mod constraint;
mod graph;
mod problem;
mod reference;
mod solution;

pub use constraint::Constraint;
pub use graph::{ConstraintGraph, GraphNode};
pub use problem::{ConstraintId, Model};
pub use reference::brute_force;
pub use solution::{Candidates, Scored, Solution, Stats, Tally, Verdict};

pub(crate) use constraint::{
    BuiltIn, Decomposer, Hooks, Shared, enforce, for_each_assignment, prune_by_enumeration,
};
pub(crate) use problem::{LARGEST_OBJECTIVE, Merge, Objective};
pub(crate) use reference::assignments;
pub(crate) use solution::Visible;
