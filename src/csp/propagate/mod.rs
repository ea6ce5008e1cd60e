//! Propagation: a model is compiled to a network of propagators, which an engine runs to a
//! fixpoint.

mod cliques;
mod compile;
mod derive;
mod engine;
mod exact;
mod fast;
mod history;
mod inspector;
mod level;
mod lookahead;
mod lower;
mod matching;
mod network;
mod propagator;
mod queue;

pub use level::Level;

pub(crate) use compile::NetworkCache;
pub(crate) use engine::{Choice, Engine, Halt};
pub(crate) use history::{History, Literal, Past};
pub(crate) use inspector::Inspector;
pub(crate) use network::Network;
pub(crate) use propagator::Removal;
