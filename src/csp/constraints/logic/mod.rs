//! Constraints on constraints: and, or, not, and implication.

mod definition;

pub use definition::{AllOf, AnyOf, Not};

pub(crate) use definition::{prune_all, prune_any};
