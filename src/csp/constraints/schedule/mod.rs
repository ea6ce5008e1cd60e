//! Tasks that share a resource over time.

mod cumulative;
mod edge_finding;
mod no_overlap;
mod quantity;
mod timetable;

pub use cumulative::Cumulative;
pub use no_overlap::NoOverlap;
pub use quantity::Quantity;
