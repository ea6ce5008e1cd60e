//! What a player has done so far. It is no part of the puzzle, and never bears on a verdict.

use crate::csp::{Value, Var};

#[derive(Clone, Default)]
pub(crate) struct Progress {
    /// Digits written in.
    pub entered: Vec<(Var, Value)>,
    /// Candidates struck out.
    pub struck: Vec<(Var, Value)>,
}

impl Progress {
    /// The one list or the other.
    pub fn moves(&mut self, entered: bool) -> &mut Vec<(Var, Value)> {
        if entered { &mut self.entered } else { &mut self.struck }
    }
}
