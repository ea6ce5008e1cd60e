//! What a propagator is, and what it may know when it is built.

mod changes;
mod cliques;
mod contract;
mod group;
mod inequality;
mod level;
mod lowering;

pub use level::Level;

pub(crate) use changes::Changes;
pub(crate) use cliques::{Clique, Cliques};
pub(crate) use contract::{Handle, Propagator, Total, explain_with};
pub(crate) use group::Group;
pub(crate) use inequality::{Inequality, combined, common_factor};
pub(crate) use lowering::{Lowering, Needs, Usage};
