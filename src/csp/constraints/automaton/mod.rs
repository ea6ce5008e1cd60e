//! A state machine accepts the values.

mod definition;

pub use definition::Automaton;
