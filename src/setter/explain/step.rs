//! One deduction.

use crate::csp::{Value, Var};

/// One deduction, in words and in its effect.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Step {
    /// The name of its technique, such as "naked pair" or "guess".
    pub technique: String,
    /// How hard it is to find.
    pub rating: f64,
    /// A sentence that names the cells and rules.
    pub text: String,
    /// Values that it writes in. Each also leaves the cells that must differ, which is not listed.
    pub place: Vec<(Var, Value)>,
    /// Candidates that it strikes out.
    pub remove: Vec<(Var, Value)>,
}

impl Step {
    /// A step with no effect yet.
    pub fn new(technique: impl Into<String>, rating: f64, text: impl Into<String>) -> Step {
        Step {
            technique: technique.into(),
            rating,
            text: text.into(),
            place: Vec::new(),
            remove: Vec::new(),
        }
    }

    /// Writes in a value.
    pub fn placing(mut self, var: Var, value: Value) -> Step {
        self.place.push((var, value));
        self
    }

    /// Strikes out candidates.
    pub fn removing(mut self, candidates: impl IntoIterator<Item = (Var, Value)>) -> Step {
        self.remove.extend(candidates);
        self
    }
}
