//! SudokuMaker's puzzles: a grid, and a list of constraints that each have a numbered type.

mod dots;
mod lines;
mod places;
mod rules;

use super::json::{Read, is_empty, list, number, numbers, set_title, warn_of};
use crate::csp::{Value, Var};
use crate::grid::{Cell, Progress, Puzzle, limits};
use crate::sudoku::{default_boxes, variants};
use serde_json::Value as Json;
use std::collections::BTreeMap;

const GIVENS: i64 = 0;
const REGIONS: i64 = 1;
const SCRIPT: i64 = 1000;
const ROWS_AND_COLUMNS: i64 = 2003;
const FOG: [i64; 2] = [4000, 4001];
/// Each with its field, and what it is called in a warning.
const DRAWINGS: [(i64, &str, &str); 3] =
    [(2000, "lines", "lines"), (2001, "cages", "cages"), (2002, "symbols", "symbols")];

pub(super) fn read(json: &Json) -> Read<Puzzle> {
    if let Some(version) = json["formatVersion"].as_str().filter(|v| !v.starts_with("1.")) {
        return Err(format!("version {version:.20} of SudokuMaker's format is not supported"));
    }
    let json = &json["puzzle"];
    let (mut entries, mut left_out) = (Vec::new(), Vec::new());
    let mut has_givens = true;
    for entry in
        list(&json["constraints"]).map_err(|why| format!("SudokuMaker's constraints: {why}"))?
    {
        let kind = entry["type"].as_i64().ok_or("a SudokuMaker constraint has no type number")?;
        let drawing = DRAWINGS.iter().find(|drawing| drawing.0 == kind);
        let (is_disabled, is_ignored) = (entry["disabled"] == true, entry["solverIgnored"] == true);
        has_givens &= kind != GIVENS || !(is_disabled || is_ignored);
        match drawing {
            _ if is_disabled || FOG.contains(&kind) => {}
            Some((_, field, _)) if is_empty(&entry[field]) => {}
            Some((.., name)) => left_out.push(format!("the drawn {name}")),
            None if is_ignored => {
                left_out.push("the rules that SudokuMaker's solver is set to ignore".into())
            }
            None => entries.push((kind, entry)),
        }
    }
    left_out.extend(
        json["comment"]
            .as_str()
            .filter(|text| !text.trim().is_empty())
            .map(|_| "the rules text".into()),
    );
    left_out.sort();
    left_out.dedup();

    let mut puzzle = grid(json, &entries).map_err(|why| format!("SudokuMaker's grid: {why}"))?;
    read_cells(&json["cells"], has_givens, &mut puzzle)?;
    for &(kind, entry) in &entries {
        let rules = match kind {
            GIVENS | REGIONS | ROWS_AND_COLUMNS => continue,
            SCRIPT => return Err(script(entry)),
            _ if dots::TYPES.contains(&kind) => continue,
            _ => rules::read(kind, entry, &puzzle, &entries),
        };
        let rules =
            rules.map_err(|why| format!("SudokuMaker's type {kind}{}: {why}", named(entry)))?;
        rules.into_iter().try_for_each(|rule| puzzle.add(rule).map(drop))?;
    }
    let dots =
        dots::read(&entries, puzzle.board()).map_err(|why| format!("SudokuMaker's dots: {why}"))?;
    dots.into_iter().try_for_each(|rule| puzzle.add(rule).map(drop))?;
    set_title(&mut puzzle, &json["name"], &json["author"]);
    warn_of(&left_out, &mut puzzle);
    Ok(puzzle)
}

fn named(entry: &Json) -> String {
    entry["name"].as_str().map_or(String::new(), |name| format!(" (`{name:.60}`)"))
}

fn script(entry: &Json) -> String {
    let name = entry["definition"]["name"].as_str().unwrap_or("with no name");
    format!(
        "SudokuMaker's custom constraint `{name:.60}`{} is a script, which arcwise does not run; \
         disable it there, convert the link to a .puzzle file, and write the rule in that",
        named(entry)
    )
}

/// The empty grid, with its houses. Boxes are never implied.
fn grid(json: &Json, entries: &[(i64, &Json)]) -> Read<Puzzle> {
    let count = list(&json["cells"])?.len();
    let size = |key: &str| Ok::<_, String>(number(&json[key])?.or(number(&json["size"])?));
    let side = |key: &str| size(key).map(|side| side.map_or(count.isqrt(), |n| n.max(0) as usize));
    let (height, width) = (side("height")?, side("width")?);
    limits::SIDE.check(height.max(width))?;
    if count == 0 || height.checked_mul(width) != Some(count) {
        return Err(format!("it is {height}x{width}, and has {count} cells"));
    }
    let is_sudoku = match json["type"].as_str() {
        None | Some("sudoku") => true,
        Some("custom") => false,
        Some(other) => return Err(format!("the kind `{other:.20}` is not supported")),
    };
    let least = number(&json["minDigit"])?.unwrap_or(1);
    let most = number(&json["maxDigit"])?.unwrap_or(if is_sudoku { width as Value } else { 9 });
    if !(0..=most).contains(&least) || most > 30 {
        return Err(format!("the digits {least} to {most} are not supported"));
    }
    let mut puzzle = Puzzle::grid(height, width, least..=most)?;
    let of_type = |wanted: i64| entries.iter().filter(move |entry| entry.0 == wanted).map(|e| e.1);
    if of_type(ROWS_AND_COLUMNS).any(|entry| !is_empty(&entry["areas"])) {
        return Err(format!("type {ROWS_AND_COLUMNS} with `areas` is not supported"));
    }
    let mut layouts =
        of_type(REGIONS).map(|entry| regions(entry, &puzzle)).collect::<Read<Vec<_>>>()?;
    let (is_latin, has_regions) =
        (is_sudoku || of_type(ROWS_AND_COLUMNS).count() > 0, !layouts.is_empty());
    if let Some(last) = layouts.pop() {
        if height == width && last.len() == height && last.iter().all(|own| own.len() == width) {
            let (box_height, box_width) = default_boxes(height);
            puzzle.set_boxes(box_height, box_width)?;
        }
        puzzle.set_regions(last)?;
    }
    puzzle.set_houses(is_latin, has_regions);
    layouts
        .into_iter()
        .flatten()
        .try_for_each(|own| puzzle.add(variants::distinct(own)).map(drop))?;
    Ok(puzzle)
}

fn regions(entry: &Json, puzzle: &Puzzle) -> Read<Vec<Vec<Cell>>> {
    let (labels, cells) = (numbers(&entry["regions"])?, puzzle.board().cells());
    if labels.len() != cells.len() && !labels.is_empty() {
        return Err(format!("it has {} cells, and regions for {}", cells.len(), labels.len()));
    }
    let mut regions: BTreeMap<Value, Vec<Cell>> = BTreeMap::new();
    for (label, &cell) in labels.into_iter().zip(cells).filter(|pair| pair.0 >= 0) {
        regions.entry(label).or_default().push(cell);
    }
    Ok(regions.into_values().collect())
}

/// A value that is not given is a player's, or, if they fill the grid, the setter's solution.
fn read_cells(cells: &Json, has_givens: bool, puzzle: &mut Puzzle) -> Read<()> {
    let (mut progress, mut is_full) = (Progress::default(), true);
    for (at, entry) in list(cells)?.iter().enumerate() {
        match number(&entry["value"])? {
            Some(value) if entry["given"] == true && has_givens => {
                puzzle.give(puzzle.board().cells()[at], value)?;
            }
            Some(value) if puzzle.board().values().contains(value) => {
                progress.entered.push((Var::at(at), value))
            }
            _ => is_full = false,
        }
    }
    if !is_full {
        puzzle.set_progress(progress);
    }
    Ok(())
}
