//! The general core: variables, domains and constraints, propagation and search.
//!
//! It knows nothing of grids, files or terminals. Start at [`Model`].

mod compile;
mod constraints;
mod engine;
mod expression;
mod learn;
mod limits;
mod model;
mod propagator;
mod random;
mod search;
mod solver;
mod store;
mod value;

pub use constraints::{
    AllDifferent, AllOf, AnyOf, Automaton, Circuit, Combination, Condition, Connected, Count,
    Cumulative, Element, Expr, Inverse, NoOverlap, Not, Pair, Pieces, Quantity, Regions, Relation,
    Route, SameValues, Sum, Table,
};
pub use engine::{Algorithm, Event, Observer, QueueItem, Reason};
pub use limits::{Cancel, Stopped};
pub use model::{
    Candidates, Constraint, ConstraintGraph, ConstraintId, GraphNode, Model, Scored, Solution,
    Stats, Tally, Verdict, brute_force,
};
pub use propagator::Level;
pub use search::{Order, Search, ValueOrder};
pub use solver::{
    Estimate, HarnessFailure, PartialCandidates, Solutions, Solver, check_constraint,
};
pub use store::{Conflict, Domains, Explanation, Pruned};
pub use value::{Domain, Value, Var};

pub(crate) use compile::Inspector;
pub(crate) use constraints::{
    Adjacency, CappedSum, Equality, Extremum, Formula, GuardedMember, Implication, Lookup, Member,
    NotEqual, Occurrences, Partition, Power, Product, RESTRICTION_STEPS, Selector, clausify,
};
pub(crate) use engine::{Exercise, Move, Standing};
pub(crate) use expression::{Comparison, Op, Tree, TreeNode};
pub(crate) use limits::{Headway, Limits, Watcher};
pub(crate) use model::{BuiltIn, Decomposer, Hooks, LARGEST_OBJECTIVE, Objective, Shared};
pub(crate) use propagator::{Handle, Lowering, Needs, Propagator, combined, common_factor};
pub(crate) use random::Random;
pub(crate) use search::{Phase, Plan, ValueChoice, VarChoice};
pub(crate) use store::{Change, Flag, require};
pub(crate) use value::{WIDEST_BITSET, ones, unique};
