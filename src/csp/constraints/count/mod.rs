//! How many variables take certain values.

mod cover;
mod definition;
mod quotas;

pub use definition::Count;

pub(crate) use cover::Cover;
pub(crate) use quotas::Quotas;
