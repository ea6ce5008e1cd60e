//! Cells that all differ, and where each value can still stand among them.

use crate::csp::{Value, Var};

/// Cells that all differ: a row, a box, a cage, or any other all-different.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct House {
    /// Such as "row 3".
    pub name: String,
    /// The cells that are not yet filled in.
    pub open: Vec<Var>,
    /// Each value that is still to be placed, in order, with the open cells that can take it.
    pub places: Vec<(Value, Vec<Var>)>,
    pub(super) cells: Vec<Var>,
    pub(super) is_line: bool,
}

impl House {
    /// Whether each of its values must be used, since it has no more of them than open cells.
    pub fn is_full(&self) -> bool {
        self.places.len() == self.open.len()
    }

    /// The open cells that can take a value.
    pub fn places_of(&self, value: Value) -> &[Var] {
        self.places
            .binary_search_by_key(&value, |entry| entry.0)
            .map_or(&[], |at| &self.places[at].1)
    }

    pub(super) fn strike(&mut self, var: Var, value: Value) {
        if let Ok(at) = self.places.binary_search_by_key(&value, |entry| entry.0) {
            self.places[at].1.retain(|&other| other != var);
            if self.places[at].1.is_empty() {
                self.places.remove(at);
            }
        }
    }
}
