//! Turns a model into a network of propagators and clauses.

mod differences;
mod exact;
mod flat_model;
mod flatten;
mod helpers;
mod implied;
mod inspector;
mod networks;
mod presolve;
mod storage;

pub(crate) use flat_model::FlatModel;
pub(crate) use inspector::Inspector;
