//! f-puzzles boards, with the keys that dclamage/SudokuSolver reads.

mod clues;

use super::json::{Read, is_empty, number, numbers, set_title, warn_of};
use crate::csp::{Value, Var};
use crate::grid::{Cell, Progress, Puzzle, cell};
use crate::sudoku::variants as v;
use clues::Clues;
use serde_json::Value as Json;
use std::collections::BTreeMap;

/// Keys that have no bearing on the solutions.
const HARMLESS: [&str; 13] = [
    "size",
    "grid",
    "title",
    "author",
    "solution",
    "disabledlogic",
    "truecandidatesoptions",
    "highlightConflicts",
    "successMessage",
    "fogofwar",
    "foglight",
    "id",
    "source",
];

pub(super) fn read(json: &Json) -> Read<Puzzle> {
    let rows = json["grid"].as_array().ok_or("an f-puzzles board needs a `grid`")?;
    let is_square = rows.iter().all(|row| {
        row.as_array().is_some_and(|row| row.len() == rows.len() && row.iter().all(Json::is_object))
    });
    if !is_square || number(&json["size"])?.is_some_and(|size| size as usize != rows.len()) {
        return Err("the f-puzzles `grid` is not a square of cells of its `size`".into());
    }
    let mut puzzle = Puzzle::sudoku(rows.len())?;
    let mut left_out = read_cells(rows, &mut puzzle)?;
    set_title(&mut puzzle, &json["title"], &json["author"]);
    for (key, value) in json
        .as_object()
        .into_iter()
        .flatten()
        .filter(|(key, value)| !HARMLESS.contains(&key.as_str()) && !is_empty(value))
    {
        if key == "ruleset" {
            left_out.push("the rules text".into());
            continue;
        }
        let mut clues =
            Clues { json, board: puzzle.board(), rules: Vec::new(), has_drawing: false };
        clues.read(key, value).map_err(|message| format!("f-puzzles `{key:.40}`: {message}"))?;
        left_out.extend(clues.has_drawing.then(|| format!("the `{key}` drawings")));
        clues.rules.into_iter().try_for_each(|rule| puzzle.add(rule).map(drop))?;
    }
    warn_of(&left_out, &mut puzzle);
    Ok(puzzle)
}

/// Reads the givens, the regions and a player's digits, and returns what is left out.
fn read_cells(rows: &[Json], puzzle: &mut Puzzle) -> Read<Vec<String>> {
    let (side, boxes) = (rows.len(), puzzle.board().region_numbers());
    let mut regions: BTreeMap<Value, Vec<Cell>> = BTreeMap::new();
    let (mut is_coloured, mut progress) = (false, Progress::default());
    for (at, own_box) in boxes.into_iter().enumerate() {
        let (here, entry) = (cell(at / side + 1, at % side + 1), &rows[at / side][at % side]);
        // An absent region is the cell's box, and a null one is none.
        let region =
            entry.get("region").map_or(Ok(own_box.map(|number| number as Value)), number)?;
        region
            .filter(|&region| region >= 0)
            .into_iter()
            .for_each(|region| regions.entry(region).or_default().push(here));
        // A value that is not `given` is someone's progress.
        if let Some(value) =
            (entry["given"] == true).then(|| number(&entry["value"])).transpose()?.flatten()
        {
            puzzle.give(here, value)?;
        } else if !is_empty(&entry["givenPencilMarks"]) {
            let marks = numbers(&entry["givenPencilMarks"])?;
            if let Some(mark) = marks.iter().find(|&&mark| !puzzle.board().values().contains(mark))
            {
                return Err(format!(
                    "{here} has the pencil mark {mark}, which is not one of this grid's values"
                ));
            }
            puzzle.add(v::one_of(marks, [here]))?;
        }
        let entered = number(&entry["value"]).ok().flatten();
        let entered = entered.filter(|&value| puzzle.board().values().contains(value));
        progress.entered.extend(entered.map(|value| (Var::at(at), value)));
        is_coloured |= !is_empty(&entry["c"]) && entry["c"] != "#FFFFFF";
    }
    if let Some((number, cells)) = regions.iter().find(|(_, cells)| cells.len() != side) {
        return Err(format!(
            "region {} has {} cells, where {side} were expected",
            i64::from(*number) + 1,
            cells.len()
        ));
    }
    puzzle.set_regions(regions.into_values().collect())?;
    puzzle.set_progress(progress);
    Ok(is_coloured.then(|| "the cell colours".to_string()).into_iter().collect())
}
