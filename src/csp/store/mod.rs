//! What each variable can still take during a search, and the trail that undoes and explains it.

mod domains;
mod history;

pub use domains::{Conflict, Domains, Pruned};

pub(crate) use domains::{Cause, Change, bits_from};
pub(crate) use history::{History, Literal, Past};
