//! Groups that hold the same values.

mod definition;

pub use definition::SameValues;
