//! No two variables take the same value.

mod clique_cover;
mod definition;
mod house;
mod matching;
mod word_matching;

pub use definition::AllDifferent;

pub(crate) use clique_cover::cover_with_cliques;
pub(crate) use definition::all_distinct;
pub(crate) use house::{Census, Differ, House, open_places};
pub(crate) use matching::Matching;
pub(crate) use word_matching::WordMatching;
