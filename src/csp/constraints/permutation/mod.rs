//! Lists whose values are positions in a list.

mod circuit;
mod inverse;

pub use circuit::Circuit;
pub use inverse::Inverse;
