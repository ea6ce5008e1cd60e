//! Some values form one connected part of a graph.

mod cuts;
mod definition;
mod flood;

pub use definition::Connected;
