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
mod textbook;
mod totals;

pub use observer::{Event, Observer, QueueItem, Reason};
pub use textbook::Algorithm;

pub(crate) use fixpoint::{Engine, Halt, survived};
pub(crate) use network::{Network, Node, Roles, are_differences};
pub(crate) use textbook::{Exercise, Move, Standing};
