//! Constraints on constraints: and, or, not, and implication.

mod conjunction;
mod definition;
mod disjunction;
mod implication;

pub use definition::{AllOf, AnyOf, Not};

pub(crate) use conjunction::Conjunction;
pub(crate) use definition::alternative;
pub(crate) use implication::Implication;
