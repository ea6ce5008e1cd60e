//! Tasks that share a resource over time.

mod cumulative;
mod edge_finding;
mod no_overlap;
mod quantity;
mod timetable;

pub use cumulative::Cumulative;
pub use no_overlap::NoOverlap;
pub use quantity::Quantity;

/// Beyond every time, with room to add a few durations.
const FAR: i64 = i64::MAX / 4;
