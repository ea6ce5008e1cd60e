//! Tools to study propagation: traces, a page that replays them, comparisons and graphs.
//!
//! docs/propagation.md walks through them.

mod compare;
mod graph;
mod plot;
mod replay;
mod trace;

pub use compare::{Comparison, Trial};
pub use graph::{GraphKind, graph_dot, graph_json};
pub use replay::Replay;
pub use trace::{event_json, event_text};

use crate::grid::printable;

/// Text from an input as a JSON string.
fn quoted(text: &str) -> String {
    serde_json::Value::from(printable(text)).to_string()
}

fn joined<T: ToString>(items: impl IntoIterator<Item = T>, separator: &str) -> String {
    items.into_iter().map(|item| item.to_string()).collect::<Vec<String>>().join(separator)
}
