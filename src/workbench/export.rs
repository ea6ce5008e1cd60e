//! A puzzle as a file: in another format, as a picture, or as a page that replays its search.

use super::document::Document;
use super::refusal::Refusal;
use super::request::{Request, named};
use crate::csp::{Algorithm, Level, Search, Solver};
use crate::study::{Replay, check_size};
use serde_json::Value as Json;

pub(super) fn write(document: &Document, request: &Request) -> Result<Json, Refusal> {
    let puzzle = document.puzzle()?;
    let text = match request.text("to")? {
        "puzzle" => document.script()?,
        "svg" => puzzle.to_svg(None),
        "solution" => {
            let mut solver = request.solver(puzzle);
            let solution = match puzzle.has_objective() {
                true => solver.optimize(|_| {})?.map(|best| best.solution),
                false => solver.first()?,
            };
            puzzle.to_svg(Some(&solution.ok_or("there is no solution to draw")?))
        }
        "iss" => puzzle.to_iss()?,
        "fpuzzles" => puzzle.to_fpuzzles()?,
        "line" => puzzle.to_line()?,
        other => return Err(format!("unknown format `{other:.40}`").into()),
    };
    Ok(text.into())
}

/// A search that runs out of time is replayed as far as it went.
pub(super) fn replay(document: &Document, request: &Request) -> Result<Json, Refusal> {
    let puzzle = document.puzzle()?;
    check_size(puzzle)?;
    let level = named(&request["level"], Level::ALL, Level::name)?;
    let algorithm = named(&request["algorithm"], Algorithm::ALL, Algorithm::name)?;
    let search = named(&request["search"], Search::ALL, Search::name)?;
    let solver = level.into_iter().fold(request.solver(puzzle), Solver::level);
    let solver = algorithm.into_iter().fold(solver, Solver::algorithm);
    let mut replay = Replay::titled(request["title"].as_str().unwrap_or_default());
    if search.into_iter().fold(solver, Solver::search).trace(&mut replay).is_err() {
        replay.mark_stopped();
    }
    Ok(replay.to_html(puzzle)?.into())
}
