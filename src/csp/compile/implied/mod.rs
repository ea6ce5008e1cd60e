//! Constraints that follow from the model's own, and that prune what those cannot alone.

mod choices;
mod houses;
mod merges;
mod overlap;
mod overlaps;
mod totals;

pub(crate) use choices::only_alternative;
pub(crate) use houses::implied_nodes;
