//! Propagators for variables that fit one word on a shared base: the common case, and the hot one.
//! They work on bit positions, not values. The constraints' own pruning covers all other cases.

mod cage;
mod diagram;
mod equation;
mod house;
mod linear;
mod overlap;
mod quotas;
mod supports;

pub(super) use cage::Cage;
pub(super) use diagram::Diagram;
pub(super) use equation::Equation;
pub(super) use house::{Differ, House};
pub(super) use linear::Linear;
pub(super) use overlap::Overlap;
pub(super) use quotas::{Projected, Quotas};
pub(super) use supports::Supports;
