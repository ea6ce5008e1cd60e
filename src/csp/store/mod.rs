//! What each variable can still take during a search, and the trail that undoes and explains it.

mod choice;
mod domains;
mod explanation;
mod history;
mod layout;
mod literal;
mod past;
mod trail;
mod words;

pub use domains::{Conflict, Domains, Pruned};
pub use explanation::Explanation;

pub(crate) use choice::Choice;
pub(crate) use domains::require;
pub(crate) use history::History;
pub(crate) use layout::Storage;
pub(crate) use literal::Literal;
pub(crate) use past::{Past, Removal, Sandbox, Sandboxes};
pub(crate) use trail::{Cause, Change};
