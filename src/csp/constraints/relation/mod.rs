//! Any condition, as a closure.

mod definition;

pub use definition::Relation;
