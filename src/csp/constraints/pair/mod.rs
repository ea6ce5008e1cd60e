//! Any condition on two variables.

mod definition;

pub use definition::Pair;
