//! The general core: variables, domains and constraints, propagation and search.
//!
//! It knows nothing of grids, files or terminals. Start at [`Model`].

mod cliques;
mod constraint;
mod constraints;
mod domain;
mod graph;
mod harness;
mod limits;
mod model;
mod observer;
mod propagate;
mod random;
mod reference;
mod search;
mod solution;
mod solver;
mod store;

pub use constraint::Constraint;
pub use constraints::{
    AllDifferent, AllOf, AnyOf, Automaton, Combination, Connected, Count, Element, Not, Pair,
    Relation, SameValues, Sum, Table,
};
pub use domain::{Domain, Value, Var};
pub use graph::{ConstraintGraph, GraphNode};
pub use harness::{HarnessFailure, check_constraint};
pub use limits::{Cancel, Stopped};
pub use model::{ConstraintId, Model};
pub use observer::{Event, Observer, Reason};
pub use propagate::Level;
pub use reference::brute_force;
pub use search::{Order, Search};
pub use solution::{Candidates, Solution, Stats, Tally, Verdict};
pub use solver::{Solutions, Solver};
pub use store::{Conflict, Domains, Pruned};

pub(crate) use constraint::Shared;
pub(crate) use limits::Limits;
pub(crate) use propagate::Inspector;
pub(crate) use random::Random;
pub(crate) use store::Change;
