//! What the page shows of a text before any solving.

use super::document::Document;
use super::refusal::Refusal;
use super::request::Request;
use super::tools;
use super::view::{has_graph, view};
use crate::genres::Genre;
use crate::grid::{Markup, Puzzle, printable};
use crate::language::Manuscript;
use crate::study::problem_json;
use serde_json::{Value as Json, json};

/// A puzzle that cannot be read is no refusal here, since the text may have others.
pub(super) fn describe(document: &Document, _: &Request) -> Result<Json, Refusal> {
    Ok(json!({
        "position": document.position,
        "count": document.count,
        "isCounted": document.is_counted,
        "line": document.line,
        "isScript": document.own_part().is_some(),
        "puzzle": document.puzzle().ok().map(outline),
        "fault": document.puzzle().err().map(|refusal| refusal.to_json()),
    }))
}

fn outline(puzzle: &Puzzle) -> Json {
    const MOST_KEYS: usize = 36;
    let (board, sheet) = (puzzle.board(), puzzle.layout.sheet.as_ref());
    let takes_givens = sheet.map_or(board.has_values(), |sheet| sheet.can_print_givens(board));
    let entries = board.values().iter().take(if takes_givens { MOST_KEYS } else { 0 });
    let entries = entries.map(|value| super::edit::entry_for(puzzle, value));
    let files = sheet.iter().flat_map(|sheet| &sheet.script.files);
    let genre = files.filter(|file| file.is_built_in).find_map(|file| Genre::named(&file.name));
    json!({
        "title": puzzle.title().map(printable),
        "warnings": Vec::from_iter(puzzle.warnings().iter().map(|own| printable(own))),
        "height": board.height(),
        "width": board.width(),
        "givenKeys": Vec::from_iter(entries),
        "clueKeys": Manuscript::new("", puzzle).clue_examples(),
        "hasNumbers": sheet.map_or(board.has_values(), |sheet| sheet.writes_values(board)),
        "switchedOn": tools::switched_on(puzzle),
        "genre": genre.map(|genre| json!({ "name": genre.name(), "rules": genre.rules() })),
        "graph": has_graph(puzzle).then(|| problem_json(puzzle)),
        "view": view("Puzzle", puzzle, &Markup::default()),
    })
}
