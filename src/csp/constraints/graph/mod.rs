//! What the constraints on graphs share.

mod adjacency;
mod reach;

pub(crate) use adjacency::{Adjacency, Link, Visit};
pub(crate) use reach::{Joins, UNREACHED, costs_from, cut_nodes};
