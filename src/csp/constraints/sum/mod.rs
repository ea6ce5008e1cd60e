//! Linear constraints.

mod bounds;
mod capped;
mod definition;
mod equation;
mod linear;
mod not_equal;

pub use definition::Sum;

pub(crate) use capped::CappedSum;
pub(crate) use equation::Equation;
pub(crate) use linear::{Linear, fastest_sum};
pub(crate) use not_equal::NotEqual;
