//! What a decision diagram is built from.

use crate::csp::value::Value;

#[derive(Clone, Copy)]
pub(crate) struct Transition {
    pub from: u32,
    pub value: Value,
    pub to: u32,
}

/// A machine laid out along its variables. Each layer numbers its own states, from 0.
pub(crate) struct Unrolled {
    /// For each variable, its transitions in the order of `from`. The first layer has one state.
    pub layers: Vec<Vec<Transition>>,
    /// For each state after the last variable, whether it accepts.
    pub accepting: Vec<bool>,
}
