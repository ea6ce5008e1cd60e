//! Two variables that are equal, or differ, unless some flag holds.

mod definition;
mod propagators;

pub(crate) use definition::Equality;
