//! Clause learning: conflict analysis, the activity heap and restarts.

mod activity;
mod analysis;
mod checker;
mod restarts;
mod scene;

pub(crate) use activity::Activity;
pub(crate) use analysis::Analysis;
pub(crate) use checker::check_explanations;
pub(crate) use restarts::Restarts;
pub(crate) use scene::Scene;
