//! The steps of a solve, and a picture of any one of them.

use super::document::Document;
use super::refusal::Refusal;
use super::request::{Request, items, value};
use super::view::{listed, view};
use crate::csp::{Domain, Value, Var};
use crate::grid::{Cell, Markup, Puzzle, Tint, limits, printable};
use crate::setter::{Difficulty, Explainer};
use serde_json::{Value as Json, json};

/// Explaining goes through every integer between a variable's bounds, and generating rates by explaining.
pub(super) fn check_spans(puzzle: &Puzzle) -> Result<(), Refusal> {
    let spans = puzzle.model().domains.iter().map(|domain| domain.span());
    Ok(limits::ON_A_PAGE.check(spans.fold(0, usize::saturating_add))?)
}

/// Each step has what it changes, and the page adds those up.
pub(super) fn explain(document: &Document, request: &Request) -> Result<Json, Refusal> {
    let puzzle = document.puzzle()?;
    check_spans(puzzle)?;
    let explainer = Explainer::new(puzzle).limits(request.limits.clone());
    let mut position = explainer.start()?;
    let start = position.candidates();
    let (mut before, mut steps, mut rating) = (start.clone(), Vec::new(), 0.0);
    while let Some(step) = explainer.advance(&mut position)? {
        let after = position.candidates();
        let changes = before.domains().iter().zip(after.domains()).enumerate();
        let changes = changes.filter(|(_, (old, new))| old != new);
        let changes = changes.map(|(at, (_, new))| (at, Vec::from_iter(new.iter())));
        let pairs =
            |pairs: &[(Var, Value)]| Vec::from_iter(pairs.iter().map(|own| (own.0.index(), own.1)));
        steps.push(json!({
            "technique": printable(&step.technique),
            "text": printable(&step.text),
            "rating": step.rating,
            "place": pairs(&step.place),
            "remove": pairs(&step.remove),
            "changes": Vec::from_iter(changes),
        }));
        (before, rating) = (after, step.rating.max(rating));
    }
    let difficulty = Difficulty::of(rating).name();
    Ok(
        json!({ "start": listed(start.domains()), "steps": steps, "rating": rating, "difficulty": difficulty }),
    )
}

/// Draws `step`, if there is one, on the `domains` before it.
pub(super) fn draw_step(document: &Document, request: &Request) -> Result<Json, Refusal> {
    let (puzzle, step) = (document.puzzle()?, &request["step"]);
    let domains = items(&request["domains"]).map(|own| items(own).filter_map(value).collect());
    let mut left: Vec<Domain> = domains.collect();
    let pairs = |name: &str| -> Vec<(Var, Value)> {
        let var = |own: &Json| usize::try_from(own.as_u64()?).ok().filter(|&at| at < left.len());
        items(&step[name])
            .filter_map(|own| Some((Var::at(var(&own[0])?), value(&own[1])?)))
            .collect()
    };
    let (placed, mut struck) = (pairs("place"), pairs("remove"));
    struck.retain(|own| placed.iter().all(|other| other.0 != own.0));
    struck
        .iter()
        .for_each(|&(var, own)| left[var.index()] = left[var.index()].without(&[own].into()));
    placed.iter().for_each(|&(var, own)| left[var.index()] = [own].into());

    let causes = named_in(step["text"].as_str().unwrap_or_default(), puzzle);
    let effects = placed.iter().chain(&struck).map(|own| puzzle.board().cell_of(own.0));
    let tints = causes.into_iter().map(|own| (own, Tint::Cause));
    let tints = tints.chain(effects.map(|own| (own, Tint::Effect))).collect();
    Ok(view("Step", puzzle, &Markup { left: &left, struck: &struck, tints, ..Markup::default() }))
}

/// The places that a sentence names, by themselves or as a house or a clue.
fn named_in(text: &str, puzzle: &Puzzle) -> Vec<Cell> {
    let (board, model) = (puzzle.board(), puzzle.model());
    let is_named = |name: &str| {
        text.match_indices(name).any(|(at, _)| {
            !text[..at].ends_with(char::is_alphanumeric)
                && !text[at + name.len()..].starts_with(char::is_alphanumeric)
        })
    };
    let rules = model.constraint_ids().filter(|&id| is_named(&model.constraint_name(id)));
    let scopes =
        rules.flat_map(|id| model.constraint(id).scope().iter().map(|&var| board.cell_of(var)));
    let mut places = crate::grid::each_once(&Vec::from_iter(scopes));
    // A rule that holds all over the grid points at no part of it.
    if 2 * places.len() > board.places().len() {
        places.clear();
    }
    places.extend(board.places().iter().filter(|&&place| is_named(&board.name(place))));
    places
}
