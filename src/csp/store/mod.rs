//! What each variable can still take during a search, and the trail that undoes and explains it.

mod choice;
mod domains;
mod explanation;
mod flag;
mod history;
mod layout;
mod literal;
mod past;
mod signed;
mod trail;
mod view;
mod words;

pub use domains::{Conflict, Domains, Pruned};
pub use explanation::Explanation;

pub(crate) use choice::Choice;
pub(crate) use domains::require;
pub(crate) use flag::Flag;
pub(crate) use history::History;
pub(crate) use layout::Storage;
pub(crate) use literal::{ClauseList, Literal, cut_at};
pub(crate) use past::{Past, Removal, Sandbox, Sandboxes};
pub(crate) use signed::Signed;
pub(crate) use trail::{Cause, Change};
pub(crate) use view::{Supposition, View};
