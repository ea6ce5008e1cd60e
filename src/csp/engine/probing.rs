//! Singleton consistency.

use super::fixpoint::{Engine, Halt};
use crate::csp::store::Cause;
use crate::csp::value::{Value, Var};

impl Engine<'_> {
    /// Removes each value that fails when tried, until none does.
    pub(super) fn probe_all(&mut self) -> Result<(), Halt> {
        loop {
            let start = self.domains.mark();
            for var in self.domains.vars().filter(|&var| !self.network.start.is_interval(var)) {
                for value in self.domains.domain(var).iter() {
                    if !self.domains.is_fixed(var) && self.domains.contains(var, value) {
                        self.probe(var, value)?;
                    }
                }
            }
            if self.domains.mark() == start {
                return Ok(());
            }
        }
    }

    fn probe(&mut self, var: Var, value: Value) -> Result<(), Halt> {
        let mark = self.domains.mark();
        self.domains.assign(var, value)?;
        let outcome = self.fixpoint();
        self.undo(mark);
        if outcome != Err(Halt::Conflict) {
            return outcome;
        }
        self.domains.cause = Cause::Probe;
        self.domains.remove(var, value)?;
        self.fixpoint()
    }
}
