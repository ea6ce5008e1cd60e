//! The regions that borders cut a graph into: their sizes, and the pieces that they may be.

mod areas;
mod partition;
mod patch;
mod pieces;
mod sizes;

pub(crate) use partition::Partition;
pub use pieces::Pieces;
pub use sizes::Regions;
