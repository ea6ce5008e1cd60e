//! Fields of JSON, read as leniently as the programs that write them do.

use crate::csp::Value;
use crate::grid::Puzzle;
use serde_json::Value as Json;

pub(super) type Read<T> = Result<T, String>;

pub(super) fn is_empty(json: &Json) -> bool {
    json.is_null() || *json == false || *json == "" || json.as_array().is_some_and(Vec::is_empty)
}

/// A number, which may be written as text, or left empty.
pub(super) fn number(json: &Json) -> Read<Option<Value>> {
    let text = json.as_str().map_or_else(|| json.to_string(), |text| text.trim().to_string());
    if json.is_null() || text.is_empty() {
        Ok(None)
    } else {
        text.strip_suffix(".0")
            .unwrap_or(&text)
            .parse()
            .map(Some)
            .map_err(|_| format!("`{text:.20}` is not a whole number"))
    }
}

pub(super) fn list(json: &Json) -> Read<&[Json]> {
    json.as_array()
        .map(Vec::as_slice)
        .ok_or_else(|| format!("expected a list, found `{:.20}`", json.to_string()))
}

pub(super) fn numbers(json: &Json) -> Read<Vec<Value>> {
    list(json)?.iter().filter_map(|item| number(item).transpose()).collect()
}

/// Sets a title such as "Name, by Author", if there is a name.
pub(super) fn set_title(puzzle: &mut Puzzle, name: &Json, author: &Json) {
    match [name, author].map(|text| text.as_str().filter(|text| !text.is_empty())) {
        [Some(name), Some(author)] => _ = puzzle.set_title(format!("{name}, by {author}")),
        [Some(name), None] => _ = puzzle.set_title(name),
        [None, _] => {}
    }
}

pub(super) fn warn_of(left_out: &[String], puzzle: &mut Puzzle) {
    if !left_out.is_empty() {
        let all = left_out.join(", ");
        let warning = format!("the verdict leaves out what arcwise cannot interpret: {all}");
        puzzle.edit().warnings.push(warning);
    }
}
