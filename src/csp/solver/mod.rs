//! A solver: settings, and the questions that can be put to a model.

mod candidates;
mod enumerate;
mod harness;
mod optimize;
mod quick;
mod settings;
mod solutions;

pub use harness::{HarnessFailure, check_constraint};
pub use settings::Solver;
pub use solutions::Solutions;
