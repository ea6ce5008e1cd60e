//! What is done on the picture, as a change to the text. A change that could not be read is refused.

use super::document::Document;
use super::explain::check_spans;
use super::refusal::Refusal;
use super::regions;
use super::request::{Request, named};
use super::tools::{TOOLS, Takes, keyword_of};
use crate::csp::Value;
use crate::grid::{BLANK, Board, Cell, Puzzle, Spot, cell, each_once};
use crate::language::{self, Entries, Manuscript};
use crate::setter::{Difficulty, GenerateError, Generator, Symmetry};
use serde_json::Value as Json;

/// The page's source, after a change to the shown puzzle.
fn changed(
    document: &Document,
    change: impl FnOnce(&mut Manuscript, &Puzzle) -> Result<(), Refusal>,
) -> Result<Json, Refusal> {
    document.puzzle()?;
    let editable = document.editable()?;
    let script = &editable.text[editable.part.clone()];
    let reread = editable.is_converted.then(|| language::read(script, None)).transpose()?;
    let puzzle = reread.as_ref().unwrap_or(document.puzzle()?);
    let mut manuscript = Manuscript::new(script, puzzle);
    change(&mut manuscript, puzzle)?;
    let source = document.with_script(&editable, &manuscript.text);
    Document::read(&source)?.puzzle().map_err(Refusal::without_place)?;
    Ok(source)
}

pub(super) fn edit(document: &Document, request: &Request) -> Result<Json, Refusal> {
    let cells = each_once(&request.cells());
    changed(document, |manuscript, puzzle| {
        let board = puzzle.board();
        match request.text("action")? {
            "given" => {
                let entries = entries(&within(&cells, board)?, entry(request)?);
                Ok(manuscript.set_givens(&entries)?)
            }
            "clue" => write_clues(manuscript, &spots(&cells, board), entry(request)?),
            "clueBetween" => write_clues(manuscript, &[between(&cells, board)?], entry(request)?),
            "erase" => erase(manuscript, puzzle, &cells),
            "removeRule" => remove_rule(manuscript, puzzle, &cells),
            "region" => Ok(manuscript.set_regions(&regions::with_region(puzzle, &cells)?)?),
            "rule" => add_rule(manuscript, puzzle, &cells, request),
            other => Err(format!("unknown action `{other:.40}`").into()),
        }
    })
}

fn entry(request: &Request) -> Result<&str, Refusal> {
    let entry = request.text("entry")?;
    let is_word = !entry.is_empty() && !entry.contains(|c: char| c.is_whitespace() || c == '#');
    if is_word { Ok(entry) } else { Err("an entry is one word, with no `#`".into()) }
}

/// How a value is written among the givens.
pub(super) fn entry_for(puzzle: &Puzzle, value: Value) -> String {
    let label = puzzle.board().enumeration.as_ref().and_then(|own| own.label(value));
    label.map_or_else(|| value.to_string(), String::from)
}

fn entries(cells: &[Cell], entry: &str) -> Entries {
    cells.iter().map(|&cell| (cell, entry.into())).collect()
}

/// Those that are cells. Only where none is do holes count, so that no sweep fills one in.
fn within(places: &[Cell], board: &Board) -> Result<Vec<Cell>, Refusal> {
    let cells = Vec::from_iter(places.iter().copied().filter(|&own| board.var(own).is_some()));
    let holes = Vec::from_iter(places.iter().copied().filter(|&own| board.covers(own)));
    [cells, holes]
        .into_iter()
        .find(|own| !own.is_empty())
        .ok_or("select cells of the grid first".into())
}

fn spots(places: &[Cell], board: &Board) -> Vec<Spot> {
    let spot = |&place: &Cell| match board.way_in(place) {
        Some(way) => Some(Spot::Side(place, way)),
        None => board.var(place).map(|_| Spot::Cell(place)),
    };
    places.iter().filter_map(spot).collect()
}

/// The edge or the corner where all the cells meet.
fn between(cells: &[Cell], board: &Board) -> Result<Spot, Refusal> {
    let rows = cells.iter().map(|own| own.row());
    let columns = cells.iter().map(|own| own.column());
    let first = cell(rows.clone().min().unwrap_or(0), columns.clone().min().unwrap_or(0));
    let last = cell(rows.max().unwrap_or(0), columns.max().unwrap_or(0));
    let (down, right) = first.distance_to(last);
    if down.max(right) == 1 && board.covers(first) && board.covers(last) {
        Ok(Spot::Between(first, last))
    } else {
        Err("select two cells that touch".into())
    }
}

fn write_clues(manuscript: &mut Manuscript, spots: &[Spot], entry: &str) -> Result<(), Refusal> {
    if spots.is_empty() {
        return Err("select a cell, or a spot beside the grid, first".into());
    }
    manuscript.erase_clues(spots)?;
    for &spot in spots {
        let mut texts = manuscript.with_clue(spot, entry)?;
        let fits = |own: &Manuscript| language::read(&own.text, None).is_ok();
        // Only where a table is for one kind of clue is there a choice. The first shows any fault.
        let at = if manuscript.has_tables_by_kind()? { texts.iter().position(fits) } else { None };
        *manuscript = texts.swap_remove(at.unwrap_or(0));
    }
    Ok(())
}

/// Erases the givens and clues at the cells, or else the latest rule there.
fn erase(manuscript: &mut Manuscript, puzzle: &Puzzle, cells: &[Cell]) -> Result<(), Refusal> {
    let (board, before) = (puzzle.board(), manuscript.text.clone());
    manuscript.set_givens(&entries(&within(cells, board).unwrap_or_default(), "."))?;
    manuscript.erase_clues(&spots(cells, board))?;
    if manuscript.text == before {
        manuscript.erase_clues(&Vec::from_iter(between(cells, board).ok()))?;
    }
    if manuscript.text == before { remove_rule(manuscript, puzzle, cells) } else { Ok(()) }
}

/// Of the rules that are one call, takes out the latest that has all the cells, or else any of them.
fn remove_rule(
    manuscript: &mut Manuscript,
    puzzle: &Puzzle,
    cells: &[Cell],
) -> Result<(), Refusal> {
    let (board, rules) = (puzzle.board(), &puzzle.layout.rules);
    let shared = |at: usize| {
        let mut own = if keyword_of(&rules[at]).is_some() { rules[at].cells() } else { Vec::new() };
        own.extend(board.viewpoint(&own).map(|(spot, _)| spot));
        cells.iter().filter(|cell| own.contains(cell)).count()
    };
    let best = (0..rules.len()).max_by_key(|&at| shared(at)).filter(|&at| shared(at) > 0);
    Ok(manuscript.remove_rules(&[best.ok_or("there is nothing to take away here")?])?)
}

fn add_rule(
    manuscript: &mut Manuscript,
    puzzle: &Puzzle,
    cells: &[Cell],
    request: &Request,
) -> Result<(), Refusal> {
    let label = request.text("tool")?;
    let tool = TOOLS.iter().find(|own| own.label == label).ok_or("there is no such tool")?;
    let rules = &puzzle.layout.rules;
    let same =
        Vec::from_iter((0..rules.len()).filter(|&at| keyword_of(&rules[at]) == Some(tool.keyword)));
    if tool.takes == Takes::Nothing && !same.is_empty() {
        return Ok(manuscript.remove_rules(&same)?);
    }
    let clue = request["clue"].as_str().unwrap_or_default();
    Ok(manuscript.append(&tool.statements(clue, cells, puzzle.board())?.join("\n"))?)
}

/// Writes new givens into the text, which make its solution unique.
pub(super) fn generate(document: &Document, request: &Request) -> Result<Json, Refusal> {
    let symmetry = named(&request["symmetry"], Symmetry::ALL, Symmetry::name)?;
    let difficulty = named(&request["difficulty"], Difficulty::ALL, Difficulty::name)?;
    changed(document, |manuscript, puzzle| {
        check_spans(puzzle)?;
        let board = puzzle.board();
        let template = match request["keepsGivens"].as_bool() {
            Some(true) => puzzle.clone(),
            _ => puzzle.with_givens(vec![BLANK; board.places().len()]),
        };
        let generator = Generator::new(&template)
            .limits(request.limits.clone())
            .seed(request["seed"].as_u64().unwrap_or(0))
            .symmetry(symmetry.unwrap_or_default());
        let new = match difficulty.into_iter().fold(generator, Generator::difficulty).generate(0) {
            Ok(generated) => generated.puzzle,
            Err(GenerateError::Stopped(stopped)) => return Err(stopped.into()),
            Err(error) => return Err(error.to_string().into()),
        };
        let cells = board.cells().iter().filter(|_| board.has_values());
        let entry =
            |&cell: &Cell| (cell, new.given(cell).map_or(".".into(), |own| entry_for(puzzle, own)));
        manuscript.set_givens(&cells.map(entry).collect())?;
        let given = |&own: &Cell| Some(format!("{} == {}\n", board.name(own), new.given(own)?));
        Ok(manuscript.append(&String::from_iter(board.variables().iter().filter_map(given)))?)
    })
}
