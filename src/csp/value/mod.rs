//! Variables, values, and sets of values.

mod bits;
mod domain;
mod var;

pub use domain::Domain;
pub use var::{Value, Var};

pub(crate) use bits::{bits_between, bits_from, is_single, ones, rebased, wide_ones};
pub(crate) use domain::{Run, WIDEST_BITSET};
pub(crate) use var::{all_distinct, unique};
