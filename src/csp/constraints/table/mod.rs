//! Lists of tuples, and the decision diagrams that they become.

mod definition;
mod diagram;
mod slim_diagram;
mod supports;

pub use definition::Table;

pub(crate) use diagram::Diagram;
pub(crate) use slim_diagram::fastest_diagram;
pub(crate) use supports::{Supports, Within};
