//! Turns a model into a network of propagators and clauses.

mod exact;
mod implied;
mod inspector;
mod lower;
mod networks;

pub(crate) use inspector::Inspector;
pub(crate) use networks::NetworkCache;
