//! Lists of tuples, and the decision diagrams that they become.

mod cut;
mod definition;
mod diagram;
mod incremental;
mod supports;
mod sweep;
mod tabulate;
mod unrolled;

pub use definition::Table;

pub(crate) use diagram::Diagram;
pub(crate) use tabulate::{diagram_propagator, supports, tabulate};
pub(crate) use unrolled::{Transition, Unrolled};
