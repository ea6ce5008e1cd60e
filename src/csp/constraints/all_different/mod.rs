//! No two variables take the same value.

mod clique_cover;
mod definition;
mod house;
mod matching;
mod naked_singles;
mod views;
mod word_matching;

pub use definition::AllDifferent;

pub(crate) use house::{Census, open_places};
pub(crate) use views::Pairwise;
