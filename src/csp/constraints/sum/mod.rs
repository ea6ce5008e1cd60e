//! Linear constraints.

mod definition;
mod equation;
mod linear;

pub use definition::Sum;

pub(crate) use equation::Equation;
pub(crate) use linear::Linear;
