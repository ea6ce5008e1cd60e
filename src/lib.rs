#![doc = include_str!("../README.md")]

// Each layer uses only those above it.
mod csp;

mod grid;

mod sudoku;

mod genres;

mod language;

#[doc(hidden)]
pub mod flatzinc;

mod formats;

pub mod study;

pub mod setter;

#[doc(hidden)]
pub mod workbench;

pub use csp::{
    Algorithm, AllDifferent, AllOf, AnyOf, Automaton, Cancel, Candidates, Circuit, Combination,
    Condition, Conflict, Connected, Constraint, ConstraintGraph, ConstraintId, Count, Cumulative,
    Domain, Domains, Element, Estimate, Event, Explanation, Expr, GraphNode, HarnessFailure,
    Inverse, Level, Model, NoOverlap, Not, Observer, Order, Pair, PartialCandidates, Pieces,
    Pruned, Quantity, QueueItem, Reason, Regions, Relation, Route, SameValues, Scored, Search,
    Solution, Solutions, Solver, Stats, Stopped, Sum, Table, Tally, Value, ValueOrder, Var,
    Verdict, brute_force, check_constraint,
};
pub use formats::{Format, IssLines, ReadError, Reader};
pub use genres::Genre;
pub use grid::{
    Alphabet, Board, Cell, Clash, Declaration, Puzzle, PuzzleError, Rule, Site, cell, printable,
};
/// The version of petgraph that [`ConstraintGraph::petgraph`] hands out a graph of.
pub use petgraph;
pub use sudoku::{Answer, Kernel, variants};
