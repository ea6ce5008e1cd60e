//! Clause learning: conflict analysis, the activity heap and restarts.

mod analysis;

pub(crate) use analysis::{Analysis, Scene};
