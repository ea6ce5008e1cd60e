//! Runs propagators and clauses to a fixpoint, under a stack of decisions.

mod clauses;
mod fixpoint;
mod forward_checking;
mod network;
mod observer;
mod queue;

pub use observer::{Event, Observer, Reason};

pub(crate) use clauses::Clauses;
pub(crate) use fixpoint::{Choice, Engine, Halt};
pub(crate) use network::{Network, Node};
