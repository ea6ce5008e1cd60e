//! The regions that borders cut a graph into: their sizes, and the pieces that they may be.

mod areas;
mod patch;
mod pieces;
mod sizes;

pub use pieces::Pieces;
pub use sizes::Regions;
