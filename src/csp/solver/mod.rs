//! A solver: settings, and the questions that can be put to a model.

mod candidates;
mod counts;
mod enumerate;
mod estimate;
mod harness;
mod local;
mod optimize;
mod quick;
mod settings;
mod solutions;

pub use candidates::PartialCandidates;
pub use estimate::Estimate;
pub use harness::{HarnessFailure, check_constraint};
pub use settings::Solver;
pub use solutions::Solutions;
