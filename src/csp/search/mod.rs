//! Search: branching, clause learning, and the ways of splitting the work.

mod backjump;
mod backtrack;
mod branching;
mod failure_scores;
mod learning;
mod least_constraining;
mod min_conflicts;
mod order;
mod pace;
mod parallel;
mod path;
mod plan;
mod portfolio;
mod sampler;
mod shard;
mod symmetry;

pub use order::{Order, Search, ValueOrder};

pub(crate) use branching::Strategy;
pub(crate) use min_conflicts::MinConflicts;
pub(crate) use parallel::{Worker, explore};
pub(crate) use path::Step;
pub(crate) use plan::{Phase, Plan, ValueChoice, VarChoice};
pub(crate) use portfolio::Portfolio;
pub(crate) use sampler::{NO_WEIGHT, Sampler, add_weights};
pub(crate) use shard::cubes_of_shard;
pub(crate) use symmetry::Symmetry;
