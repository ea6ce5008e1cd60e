//! What a propagator is, and what it may know when it is built.

mod cliques;
mod contract;
mod group;
mod level;

pub use level::Level;

pub(crate) use cliques::{Clique, Cliques};
pub(crate) use contract::{
    Conjunction, Disjunction, Generic, Handle, Pairwise, Propagator, Removal,
};
pub(crate) use group::Group;
