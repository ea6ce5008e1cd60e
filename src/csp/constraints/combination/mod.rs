//! The variables take one of some sets of values.

mod cage;
mod definition;
mod small_cage;

pub use definition::Combination;

pub(crate) use cage::Cage;
pub(crate) use small_cage::fastest_cage;
