//! Variables, values, and sets of values.

mod domain;

pub use domain::{Domain, Value, Var};

pub(crate) use domain::{is_single, ones, unique, wide_ones};
