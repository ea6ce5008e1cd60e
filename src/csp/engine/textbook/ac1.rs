//! AC-1: revise every arc, until a whole pass changes nothing.

use super::ac3::revise;
use super::run::{Item, Run};
use crate::csp::engine::fixpoint::Halt;

pub(super) fn ac1(run: &mut Run) -> Result<(), Halt> {
    loop {
        let mut changed = false;
        run.fill(run.all_arcs());
        while let Some(Item::Arc(arc)) = run.pop() {
            changed |= revise(run, arc)?;
        }
        if !changed {
            return Ok(());
        }
    }
}
