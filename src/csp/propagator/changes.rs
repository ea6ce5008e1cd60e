//! For a propagator over a large graph, which should look only where something has changed.

use super::lowering::Lowering;
use crate::csp::store::Domains;
use crate::csp::value::Var;

/// The positions that a propagator has been told of since it last ran.
pub(crate) struct Changes {
    vars: Vec<Var>,
    /// The positions, in the order of their variables.
    sorted: Vec<u32>,
    /// The slot of their number. The positions follow it.
    slot: Option<usize>,
}

impl Changes {
    pub fn new(vars: &[Var], lowering: &Lowering) -> Changes {
        let slot = (!lowering.is_nested).then(|| lowering.reserve_state(vars.len() + 1));
        let mut sorted: Vec<u32> = (0..vars.len() as u32).collect();
        sorted.sort_by_key(|&at| vars[at as usize]);
        Changes { vars: vars.to_vec(), sorted, slot }
    }

    pub fn positions_of(&self, var: Var) -> impl Iterator<Item = usize> {
        let first = self.sorted.partition_point(|&at| self.vars[at as usize] < var);
        self.sorted[first..]
            .iter()
            .map(|&at| at as usize)
            .take_while(move |&at| self.vars[at] == var)
    }

    pub fn watched(&self) -> &[Var] {
        if self.slot.is_some() { &self.vars } else { &[] }
    }

    #[inline]
    pub fn note(&self, position: usize, domains: &mut Domains) {
        let Some(slot) = self.slot else { return };
        let count = domains.state(slot);
        if count < self.vars.len() {
            domains.overwrite_state(slot + 1 + count, position);
        }
        domains.set_state(slot, count + 1);
    }

    /// Gives them, or every position if it has kept no list, and starts a new list.
    pub fn take(&self, domains: &mut Domains) -> Vec<usize> {
        let Some(slot) = self.slot else { return (0..self.vars.len()).collect() };
        let count = domains.state(slot);
        domains.set_state(slot, 0);
        if count > self.vars.len() {
            return (0..self.vars.len()).collect();
        }
        (0..count).map(|at| domains.state(slot + 1 + at)).collect()
    }
}
