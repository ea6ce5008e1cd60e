//! Clues as data: the tables that hold them, and the kinds that give them a meaning.

mod entry;
mod kinds;
mod tables;

pub(crate) use kinds::ClueChange;
pub(super) use kinds::define;
pub(super) use tables::{Clue, read_tables};
