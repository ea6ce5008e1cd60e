//! Some values form one connected part of a graph.

mod definition;
mod flood;

pub use definition::Connected;
