//! A state machine accepts the values.

mod definition;
mod moves;

pub use definition::Automaton;
