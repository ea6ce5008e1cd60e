//! Propagators for variables that fit one word on a shared base: the common case, and the hot one.
//! They work on bit positions, not values. The constraints' own pruning covers all other cases.

mod cage;
mod cover;
mod diagram;
mod equation;
mod group;
mod house;
mod island;
mod linear;
mod overlap;
mod quotas;
mod slim_diagram;
mod small_cage;
mod supports;
mod word_matching;

pub(super) use cage::Cage;
pub(super) use cover::Cover;
pub(super) use diagram::Diagram;
pub(super) use equation::Equation;
pub(super) use group::Group;
pub(super) use house::{Differ, House};
pub(super) use island::Island;
pub(super) use linear::Linear;
pub(super) use overlap::Overlap;
pub(super) use quotas::Quotas;
pub(super) use slim_diagram::fastest_diagram;
pub(super) use small_cage::fastest_cage;
pub(super) use supports::{Supports, Within};
pub(super) use word_matching::WordMatching;
