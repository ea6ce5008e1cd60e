#![doc = include_str!("../README.md")]

// Each layer uses only those above it.
mod csp;

mod grid;

mod sudoku;

mod genres;

mod language;

mod formats;

pub mod study;

pub mod setter;

pub use csp::{
    AllDifferent, AllOf, AnyOf, Automaton, Cancel, Candidates, Combination, Condition, Conflict,
    Connected, Constraint, ConstraintGraph, ConstraintId, Count, Domain, Domains, Element,
    Estimate, Event, Explanation, Expr, GraphNode, HarnessFailure, Level, Model, Not, Observer,
    Order, Pair, PartialCandidates, Pieces, Pruned, Reason, Regions, Relation, Route, SameValues,
    Scored, Search, Solution, Solutions, Solver, Stats, Stopped, Sum, Table, Tally, Value, Var,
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
