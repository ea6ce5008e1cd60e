//! Clues as data: the tables that hold them, and the kinds that give them a meaning.

mod entry;
mod kinds;
mod tables;

pub(super) use entry::example_of;
pub(crate) use kinds::ClueChange;
pub(super) use kinds::define;
pub(super) use tables::{Clue, entries_of, read_tables};
