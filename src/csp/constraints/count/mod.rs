//! How many variables take certain values.

mod cover;
mod definition;
mod occurrences;
mod quotas;
mod tallies;

pub use definition::Count;

pub(crate) use occurrences::Occurrences;
pub(crate) use tallies::Tallies;
