//! A single loop, or paths between given ends, along the edges of a graph.

mod colours;
mod definition;
mod tracer;

pub use definition::Route;
