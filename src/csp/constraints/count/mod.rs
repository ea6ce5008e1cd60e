//! How many variables take certain values.

mod cover;
mod definition;
mod occurrences;
mod quotas;

pub use definition::Count;

pub(crate) use occurrences::Occurrences;
