//! Runs propagators and clauses to a fixpoint, under a stack of decisions.

mod clauses;
mod creep;
mod fixpoint;
mod forward_checking;
mod log;
mod network;
mod observer;
mod probing;
mod queue;
mod rest;
mod totals;

pub use observer::{Event, Observer, Reason};

pub(crate) use fixpoint::{Engine, Halt, survived};
pub(crate) use network::{Network, Node, Roles, are_differences};
