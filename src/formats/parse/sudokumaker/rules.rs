//! The meaning of each type of SudokuMaker's constraints. As there, a mark with too few cells or
//! with no value says nothing.

use super::{lines, places};
use crate::csp::Value;
use crate::formats::parse::json::{Read, list, number, numbers};
use crate::formats::parse::look_and_say;
use crate::grid::{Board, Cell, Puzzle, Rule, each_once};
use crate::sudoku::variants as v;
use serde_json::Value as Json;

const EXTRA_REGION: i64 = 305;

pub(super) fn read(
    kind: i64,
    entry: &Json,
    puzzle: &Puzzle,
    all: &[(i64, &Json)],
) -> Read<Vec<Rule>> {
    let board = puzzle.board();
    let on_cells = |build: fn(Vec<Cell>) -> Rule| {
        let cells = each_once(&places::cells(&entry["cells"], board)?);
        Ok((!cells.is_empty()).then(|| build(cells)).into_iter().collect())
    };
    let lists = |field: &str, shortest: usize| {
        let mut lists = places::cell_lists(&entry[field], board)?;
        lists.retain(|cells| cells.len() >= shortest);
        Ok::<_, String>(lists)
    };
    let on_lists = |field: &str, shortest: usize, build: &dyn Fn(Vec<Cell>) -> Rule| {
        Ok(lists(field, shortest)?.into_iter().map(build).collect())
    };
    let on_each = |field: &str, build: &dyn Fn(&Json) -> Read<Vec<Rule>>| {
        Ok(list(&entry[field])?.iter().map(build).collect::<Read<Vec<_>>>()?.concat())
    };
    match kind {
        14 | 404 if board.regions().is_empty() => Err("it needs regions".into()),
        10 => Ok(vec![v::diagonal()]),
        11 => Ok(vec![v::anti_diagonal()]),
        12 => Ok(vec![v::anti_king()]),
        13 => Ok(vec![v::anti_knight()]),
        14 if board.own_regions.is_none() => Ok(vec![v::disjoint_groups()]),
        14 => Ok(vec![v::disjoint_regions()]),
        16 => Ok(in_blocks(places::classes(&entry["groups"], board)?, board)),
        100 => on_cells(v::even),
        101 => on_cells(v::odd),
        102 => on_cells(v::maximum),
        103 => on_cells(v::minimum),
        300 if entry["slow"] == true => on_lists("thermometers", 2, &v::slow_thermo),
        300 => on_lists("thermometers", 2, &v::thermo),
        301 => on_each("cages", &|cage| killer_cage(cage, board)),
        302 => on_lists("groups", 2, &|cells| {
            v::clone(cells[..cells.len() - 1].to_vec(), cells[1..].to_vec())
        }),
        303 => on_each("clues", &|clue| quadruple(clue, board)),
        304 => on_each("cages", &|cage| look_and_say_cage(cage, board)),
        EXTRA_REGION => on_cells(v::distinct),
        306 => on_cells(v::counting_circles),
        400 => Ok(lines::renbans(&lists("lines", 2)?, board)),
        401 => {
            let gap = number(&entry["minDifference"])?.ok_or("it has no `minDifference`")?;
            on_lists("lines", 2, &|line| v::whisper(gap, line))
        }
        402 => on_lists("lines", 2, &v::palindrome),
        403 => on_lists("lines", 3, &v::between),
        404 => {
            Ok(lines::region_sums(&lists("lines", 2)?, entry["singleRegionTotals"] == true, board))
        }
        405 => on_lists("lines", 3, &v::sequence),
        406 => match places::classes(&entry["groups"], board)? {
            classes if classes.is_empty() => Ok(Vec::new()),
            classes => on_lists("lines", 1, &|line| class_line(&classes, line, board)),
        },
        407 => on_lists("lines", 2, &|line| v::lockout(board.values().len() as Value / 2, line)),
        408 => on_each("bulbsWithArrows", &|bulb| arrows(bulb, board)),
        409 => on_lists("lines", 3, &v::double_arrow),
        500..=504 => on_each("clues", &|clue| outside(kind, clue, puzzle, all)),
        600 => on_cells(v::row_index),
        601 => on_cells(v::column_index),
        _ => Err("this type is not supported".into()),
    }
}

fn killer_cage(cage: &Json, board: &Board) -> Read<Vec<Rule>> {
    let cells = each_once(&places::cells(&cage["cells"], board)?);
    Ok(match number(&cage["value"])? {
        _ if cells.is_empty() => Vec::new(),
        None | Some(0) => vec![v::distinct(cells)],
        Some(total) => vec![v::cage(total.into(), cells)],
    })
}

fn look_and_say_cage(cage: &Json, board: &Board) -> Read<Vec<Rule>> {
    let (cells, clue) = (places::cells(&cage["cells"], board)?, &cage["value"]);
    match clue.as_str().map_or_else(|| clue.to_string(), String::from) {
        text if text.is_empty() || clue.is_null() || cells.is_empty() => Ok(Vec::new()),
        text => Ok(vec![look_and_say::rule(&text, cells, board)?]),
    }
}

fn quadruple(clue: &Json, board: &Board) -> Read<Vec<Rule>> {
    let (digits, cells) =
        (numbers(&clue["digits"])?, places::around_corner(&clue["corner"], board)?);
    Ok((!digits.is_empty()).then(|| v::quadruple(digits, cells)).into_iter().collect())
}

/// Each arrow starts in the bulb. A pill is read in reading order, however it was drawn.
fn arrows(bulb: &Json, board: &Board) -> Read<Vec<Rule>> {
    let mut head = places::cells(&bulb["bulbCells"], board)?;
    head.sort_unstable();
    let arrows = places::cell_lists(&bulb["arrows"], board)?;
    let rule = |arrow: Vec<Cell>| match head[..] {
        [circle] => v::arrow(circle, arrow[1..].to_vec()),
        _ => v::pill_arrow(head.clone(), arrow[1..].to_vec()),
    };
    Ok(arrows.into_iter().filter(|arrow| arrow.len() > 1 && !head.is_empty()).map(rule).collect())
}

/// Whether the classes are all the digits, sorted by `class_of`.
fn are_classes(classes: &[Vec<Value>], board: &Board, class_of: impl Fn(Value) -> Value) -> bool {
    let members = |class: Value| board.values().iter().filter(|&v| class_of(v) == class).collect();
    board.values().iter().all(|value| classes.contains(&members(class_of(value))))
        && classes.iter().map(Vec::len).sum::<usize>() == board.values().len()
        && classes.iter().all(|class| !class.is_empty())
}

fn are_thirds(classes: &[Vec<Value>], board: &Board) -> bool {
    board.bounds() == (1, 9) && are_classes(classes, board, |value| (value - 1) / 3)
}

fn are_remainders(classes: &[Vec<Value>], board: &Board) -> bool {
    are_classes(classes, board, |value| value % classes.len() as Value)
}

/// The usual classes get their usual names, which other formats have too.
fn class_line(classes: &[Vec<Value>], line: Vec<Cell>, board: &Board) -> Rule {
    if are_thirds(classes, board) {
        v::entropic(line)
    } else if are_remainders(classes, board) {
        v::modular(classes.len() as Value, line)
    } else {
        v::class_line(classes.to_vec(), line)
    }
}

fn in_blocks(classes: Vec<Vec<Value>>, board: &Board) -> Vec<Rule> {
    match classes.len() {
        0 => Vec::new(),
        3 if are_thirds(&classes, board) => vec![v::global_entropy()],
        3 if are_remainders(&classes, board) => vec![v::global_mod()],
        1..=4 => vec![v::global_classes(classes)],
        // A block cannot hold them all, so its cells are of different ones.
        _ => {
            board.blocks().into_iter().map(|block| v::class_line(classes.clone(), block)).collect()
        }
    }
}

fn outside(kind: i64, clue: &Json, puzzle: &Puzzle, all: &[(i64, &Json)]) -> Read<Vec<Rule>> {
    let Some(value) = number(&clue["value"])? else { return Ok(Vec::new()) };
    let line = places::seen_by(clue, puzzle.board())?;
    Ok(vec![match kind {
        500 => v::little_killer(value.into(), line),
        501 => return sandwich(value, line, puzzle, all),
        // The first 0 cells add up to 0.
        502 if value == 0 => v::one_of([0], [line[0]]),
        502 => v::x_sum(value.into(), line),
        503 => v::skyscraper(value, line),
        _ => v::numbered_room(value, line),
    }])
}

/// Its crusts are the least and the greatest of all the digits, which a short line may lack.
fn sandwich(
    total: Value,
    line: Vec<Cell>,
    puzzle: &Puzzle,
    all: &[(i64, &Json)],
) -> Read<Vec<Rule>> {
    let board = puzzle.board();
    let mut extra = all.iter().filter(|entry| entry.0 == EXTRA_REGION);
    let holds_line = |cells: Vec<Cell>| line.iter().all(|cell| cells.contains(cell));
    if !puzzle.layout.latin
        && !extra.any(|e| places::cells(&e.1["cells"], board).is_ok_and(holds_line))
    {
        return Err("a sandwich on a line whose digits may repeat is not supported".into());
    }
    let (least, most) = board.bounds();
    let crusts = (line.len() < board.values().len())
        .then(|| v::contains_exactly(vec![least, most], line.clone()));
    Ok([v::sandwich(total.into(), line)].into_iter().chain(crusts).collect())
}
