//! The operations that are not linear, each with a variable for its result.

mod extremum;
mod low_part;
mod power;
mod product;

pub(crate) use extremum::Extremum;
pub(crate) use low_part::LowPart;
pub(crate) use power::Power;
pub(crate) use product::Product;
