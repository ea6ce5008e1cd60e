//! The operations that are not linear, each with a variable for its result.

mod extremum;
mod product;

pub(crate) use extremum::Extremum;
pub(crate) use product::Product;
