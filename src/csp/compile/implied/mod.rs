//! Constraints that follow from the model's own, and that prune what those cannot alone.

mod choices;
mod houses;
mod merges;
mod overlap;
mod overlaps;
mod tallies;
mod totals;

pub(crate) use choices::only_alternative;
pub(crate) use houses::Houses;
pub(crate) use overlaps::{leftovers, locked_candidates};
pub(crate) use tallies::tallies_by_house;
pub(crate) use totals::implied_sums;
