//! The format of a JSON document, or of what a link holds.

use super::{iss, line};
use crate::formats::record::Body;
use crate::formats::unwrap::json;
use crate::formats::unwrap::link::{self, Payload};

/// The puzzle that an answer of our own holds as text.
pub(super) fn text_of_answer(json: &serde_json::Value) -> Option<&str> {
    json["text"].as_str().filter(|text| json["status"].is_string() && !text.starts_with("<svg"))
}

pub(super) fn recognise_json(json: serde_json::Value) -> Option<Body> {
    let has_grid = ["givens", "solution", "candidates"].iter().any(|key| json[key].is_array());
    if json["status"].is_string() && json.get("input").is_none() && has_grid {
        Some(Body::Answer(json))
    } else if json["grid"][0][0].is_object() {
        Some(Body::FPuzzles(json))
    } else if json["formatVersion"].is_string() || json["puzzle"]["constraints"].is_array() {
        Some(Body::SudokuMaker(json))
    } else {
        None
    }
}

pub(super) fn open(payload: Payload) -> Result<Body, String> {
    match payload {
        Payload::Json(text) => recognise_json(json::parse(&text)?)
            .ok_or_else(|| "this link's data is not from f-puzzles or SudokuMaker".into()),
        Payload::Text(text) if iss::is_killer(&text) => Ok(Body::Killer(text)),
        Payload::Text(text) if iss::is_string(&text) => Ok(Body::Iss(text)),
        Payload::Text(text) => Ok(line::field(&text)),
        Payload::PuzzLink(link) => Ok(Body::PuzzLink(link)),
        Payload::Refused(why) => Err(why),
        Payload::Nothing { .. } => Err(link::why_nothing()),
    }
}
