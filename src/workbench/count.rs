//! How many solutions there are, with an estimate while that takes long.

use super::document::Document;
use super::refusal::Refusal;
use super::request::Request;
use super::verdict::by_kernel;
use crate::csp::{Estimate, Stopped, Tally};
use crate::grid::Puzzle;
use serde_json::{Value as Json, json};
use web_time::Duration;

/// Past this many solutions, the general engine's symmetry is the better bet.
const KERNEL_MOST: u64 = 2000;
/// A count that takes longer than the first is estimated for at most the second.
const QUICK_COUNT: Duration = Duration::from_secs(1);
const ESTIMATE: Duration = Duration::from_secs(3);
const SAMPLES: u64 = 200;

pub(super) fn count(document: &Document, request: &Request) -> Result<Json, Refusal> {
    let (puzzle, limit) = (document.puzzle()?, request["limit"].as_u64());
    let most = limit.unwrap_or(KERNEL_MOST).min(KERNEL_MOST);
    let tally = match by_kernel(puzzle, most, request) {
        Some(found) if found.count < most || limit == Some(most) => Tally::new(found.count, limit),
        _ if limit.is_some() || request.limits.deadline.is_some() => {
            request.solver(puzzle).count(limit)?
        }
        _ => match request.solver(puzzle).timeout(QUICK_COUNT).count(None) {
            Err(Stopped::Timeout) => {
                tell_estimate(puzzle, request);
                request.solver(puzzle).count(None)?
            }
            outcome => outcome?,
        },
    };
    Ok(json!({ "count": tally.to_string(), "isComplete": tally.is_complete() }))
}

fn tell_estimate(puzzle: &Puzzle, request: &Request) {
    let mut latest = None;
    _ = puzzle.solver().timeout(ESTIMATE).estimate(Some(SAMPLES), |own| latest = Some(own.clone()));
    if let Some(estimate) = latest.filter(Estimate::is_reliable) {
        let [least, most] = estimate.log10_interval();
        request.tell_so_far(&json!({ "log10": [least, estimate.log10(), most] }));
    }
}
