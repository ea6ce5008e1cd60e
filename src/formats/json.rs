//! JSON objects: f-puzzles boards, and arcwise's own answers.

use super::fpuzzles;
use super::plain::Plain;
use crate::grid::{Puzzle, limits};
use serde_json::Value as Json;

/// A test that is true of the line on which the brackets opened so far are closed.
pub(super) fn closes_brackets() -> impl FnMut(&str) -> bool {
    let mut depth = 0isize;
    move |line| {
        let (mut quoted, mut escaped) = (false, false);
        for byte in line.bytes() {
            match byte {
                b'"' if !escaped => quoted = !quoted,
                b'{' | b'[' if !quoted => depth += 1,
                b'}' | b']' if !quoted => depth -= 1,
                _ => {}
            }
            escaped = byte == b'\\' && !escaped;
        }
        depth <= 0
    }
}

pub(super) fn parse(text: &str) -> Result<Json, String> {
    limits::TOKENS.check(text.bytes().filter(|byte| b",[{".contains(byte)).count())?;
    serde_json::from_str(text).map_err(|error| match error.to_string() {
        message if message.starts_with("recursion limit") => limits::NESTING.exceeded().into(),
        message => format!("this is not valid JSON: {message}"),
    })
}

pub(super) fn read(text: &str, plain: &mut Plain) -> Result<Puzzle, String> {
    let json = parse(text)?;
    if let Some(text) = json["text"].as_str().filter(|_| json["status"].is_string()) {
        return crate::language::read(text).map_err(|fault| fault.message);
    }
    if json["grid"][0][0].is_object() || json["size"].is_number() {
        return fpuzzles::read(&json);
    }
    let rows = ["givens", "solution", "candidates"]
        .iter()
        .find_map(|key| json[key].as_array().filter(|_| json["status"].is_string()));
    let rows =
        rows.ok_or("this JSON is neither an f-puzzles board nor an answer that holds a grid")?;
    let entry = |cell: &Json| match cell {
        Json::Null => ".".to_string(),
        Json::Array(values) => {
            values.iter().map(Json::to_string).collect::<Vec<String>>().join(",")
        }
        other => other.to_string(),
    };
    let cells: Vec<String> = rows
        .iter()
        .filter_map(Json::as_array)
        .filter(|row| row.len() == rows.len())
        .flatten()
        .map(entry)
        .collect();
    if cells.len() != rows.len() * rows.len() {
        return Err("the grid in this JSON is not square".into());
    }
    plain.grid(&cells)
}
