//! Tools to study propagation: traces, a page that replays them, comparisons, graphs and random problems.
//!
//! docs/propagation.md walks through them.

mod compare;
mod graph;
mod plot;
mod random;
mod replay;
mod structure;
mod sweep;
mod trace;
mod words;

pub use compare::{Comparison, Trial};
pub use graph::{GraphKind, graph_dot, graph_json};
pub use random::RandomProblem;
pub use replay::Replay;
pub use sweep::Sweep;
pub use trace::{event_json, event_text};

pub(crate) use replay::{check_size, problem_json};
pub(crate) use words::item_text;

use crate::grid::printable;

/// Text from an input as a JSON string.
fn quoted(text: &str) -> String {
    serde_json::Value::from(printable(text)).to_string()
}

pub(crate) fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(separator)
}

/// Such as "1 puzzle" or "2 puzzles".
pub(crate) fn counted(count: u64, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}
