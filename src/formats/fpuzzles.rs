//! f-puzzles boards, with the keys that dclamage/SudokuSolver reads.

use crate::csp::Value;
use crate::grid::{Board, Cell, Puzzle, Rule, cell, each_once};
use crate::sudoku::variants as v;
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

type Read<T> = Result<T, String>;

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
    if let Some(title) = json["title"].as_str().filter(|title| !title.is_empty()) {
        let author = json["author"].as_str().filter(|author| !author.is_empty());
        puzzle.set_title(author.map_or(title.into(), |author| format!("{title}, by {author}")));
    }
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
    if !left_out.is_empty() {
        puzzle.edit().warnings.push(format!(
            "the verdict leaves out what arcwise cannot interpret: {}",
            left_out.join(", ")
        ));
    }
    Ok(puzzle)
}

fn is_empty(json: &Json) -> bool {
    json.is_null() || *json == false || *json == "" || json.as_array().is_some_and(Vec::is_empty)
}

/// A number, which may be written as text, or left empty.
fn number(json: &Json) -> Read<Option<Value>> {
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

fn list(json: &Json) -> Read<&[Json]> {
    json.as_array()
        .map(Vec::as_slice)
        .ok_or_else(|| format!("expected a list, found `{:.20}`", json.to_string()))
}

fn numbers(json: &Json) -> Read<Vec<Value>> {
    list(json)?.iter().filter_map(|item| number(item).transpose()).collect()
}

fn one_cell(json: &Json) -> Read<Cell> {
    Ok(json.as_str().ok_or("expected a cell, such as R1C2")?.parse()?)
}

fn cells(json: &Json) -> Read<Vec<Cell>> {
    list(json)?.iter().map(one_cell).collect()
}

/// Reads the givens and regions, and returns what is left out.
fn read_cells(rows: &[Json], puzzle: &mut Puzzle) -> Read<Vec<String>> {
    let (side, boxes) = (rows.len(), puzzle.board().region_numbers());
    let mut regions: BTreeMap<Value, Vec<Cell>> = BTreeMap::new();
    let mut is_coloured = false;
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
    Ok(is_coloured.then(|| "the cell colours".to_string()).into_iter().collect())
}

/// Reads one key.
struct Clues<'a> {
    json: &'a Json,
    board: &'a Board,
    rules: Vec<Rule>,
    has_drawing: bool,
}

impl Clues<'_> {
    fn read(&mut self, key: &str, value: &Json) -> Read<()> {
        let switch = match key {
            "diagonal+" => v::anti_diagonal(),
            "diagonal-" => v::diagonal(),
            "antiknight" => v::anti_knight(),
            "antiking" => v::anti_king(),
            "disjointgroups" => v::disjoint_groups(),
            "nonconsecutive" => v::negative_difference(1),
            "minimum" | "maximum" => {
                let cells = list(value)?
                    .iter()
                    .map(|entry| one_cell(&entry["cell"]))
                    .collect::<Read<Vec<Cell>>>()?;
                self.rules.push(if key == "minimum" {
                    v::minimum(cells)
                } else {
                    v::maximum(cells)
                });
                return Ok(());
            }
            _ => {
                return list(value)
                    .unwrap_or(std::slice::from_ref(value))
                    .iter()
                    .try_for_each(|entry| self.entry(key, entry));
            }
        };
        self.rules.push(switch);
        if *value == true { Ok(()) } else { Err("expected true or false".into()) }
    }

    fn entry(&mut self, key: &str, entry: &Json) -> Read<()> {
        let (clue, own) = (|| number(&entry["value"]), || cells(&entry["cells"]));
        let pair = || <[Cell; 2]>::try_from(own()?).map_err(|_| "expected two cells".to_string());
        let rule = match key {
            "killercage" => match clue()? {
                Some(total) if total != 0 => v::cage(total.into(), own()?),
                _ => v::distinct(own()?),
            },
            "extraregion" => v::distinct(own()?),
            "odd" => v::odd([one_cell(&entry["cell"])?]),
            "even" => v::even([one_cell(&entry["cell"])?]),
            "rowindexer" => v::row_index(own()?),
            "columnindexer" => v::column_index(own()?),
            "boxindexer" => v::box_index(own()?),
            "clone" => v::clone(own()?, cells(&entry["cloneCells"])?),
            "quadruple" => v::quadruple(numbers(&entry["values"])?, own()?),
            "difference" => pair().and_then(|[a, b]| {
                Ok(clue()?.map_or(v::white_dot(a, b), |gap| v::difference(gap, a, b)))
            })?,
            "ratio" => pair().and_then(|[a, b]| {
                Ok(clue()?.map_or(v::black_dot(a, b), |factor| v::ratio(factor, a, b)))
            })?,
            "xv" => match (entry["value"].as_str().map(str::trim), pair()?) {
                (Some("X" | "x"), [a, b]) => v::xv(10, a, b),
                (Some("V" | "v"), [a, b]) => v::xv(5, a, b),
                _ if is_empty(&entry["value"]) => return Ok(()),
                _ => return Err("expected X or V".into()),
            },
            "negative" => return self.negative(entry),
            "arrow" => return self.arrows(entry),
            "littlekillersum" | "sandwichsum" | "xsum" | "skyscraper" => {
                let Some(clue) = clue()? else { return Ok(()) };
                let line = self.line_from(entry, key == "littlekillersum")?;
                match key {
                    "littlekillersum" => v::little_killer(clue.into(), line),
                    "sandwichsum" => v::sandwich(clue.into(), line),
                    "xsum" => v::x_sum(clue.into(), line),
                    _ => v::skyscraper(clue, line),
                }
            }
            "cage" | "line" | "rectangle" | "circle" | "text" => {
                let root = entry["value"]
                    .as_str()
                    .and_then(|text| text.trim().strip_prefix("DR")?.parse().ok());
                let Some(root) = root.filter(|_| key == "cage") else {
                    // Programs add drawings to stand for the rules that f-puzzles itself cannot show.
                    self.has_drawing |=
                        !entry["fromConstraint"].as_str().is_some_and(|rule| self.holds(rule));
                    return Ok(());
                };
                v::digital_root(root, own()?)
            }
            _ => return self.lines(key, entry),
        };
        self.rules.push(rule);
        Ok(())
    }

    fn holds(&self, rule: &str) -> bool {
        !is_empty(&self.json[rule.replace(' ', "").to_lowercase()])
    }

    fn lines(&mut self, key: &str, entry: &Json) -> Read<()> {
        let side = self.board.height() as Value;
        let build: Box<dyn Fn(Vec<Cell>) -> Rule> = match key {
            "thermometer" => Box::new(v::thermo),
            "slowthermometer" => Box::new(v::slow_thermo),
            "palindrome" => Box::new(v::palindrome),
            // A closed loop ends on its first cell.
            "renban" => Box::new(|line| v::renban(each_once(&line))),
            "nabner" => Box::new(|line| v::nabner(each_once(&line))),
            "betweenline" => Box::new(v::between),
            "entropicline" => Box::new(v::entropic),
            "doublearrow" => Box::new(v::double_arrow),
            "zipperline" => Box::new(v::zipper),
            "modularline" => Box::new(|line| v::modular(3, line)),
            "lockout" if side == 9 => Box::new(|line| v::lockout(4, line)),
            "whispers" => {
                let gap = number(&entry["value"])?.unwrap_or((side + 1) / 2);
                Box::new(move |line| v::whisper(gap, line))
            }
            "regionsumline" => {
                let (board, regions) = (self.board, self.board.region_numbers());
                let counts = move |&cell: &Cell| {
                    board.var(cell).is_none_or(|var| regions[var.index()].is_some())
                };
                Box::new(move |line| v::region_sum(line.into_iter().filter(&counts)))
            }
            _ => return Err("this rule is not supported".into()),
        };
        let lines = list(&entry["lines"])?
            .iter()
            .map(|line| cells(line).map(&build))
            .collect::<Read<Vec<Rule>>>()?;
        self.rules.extend(lines);
        Ok(())
    }

    fn negative(&mut self, entry: &Json) -> Read<()> {
        match entry.as_str() {
            Some("xv") => self.rules.push(v::negative_xv()),
            Some("ratio") => {
                let drawn = list(&self.json["ratio"])
                    .unwrap_or_default()
                    .iter()
                    .map(|dot| Ok(number(&dot["value"])?.unwrap_or(2)));
                let mut factors = drawn.collect::<Read<std::collections::BTreeSet<Value>>>()?;
                factors.extend(factors.is_empty().then_some(2));
                self.rules.extend(factors.into_iter().map(v::negative_ratio));
            }
            _ => {
                return Err(format!(
                    "the negative rule {:.40} is not supported",
                    entry.to_string()
                ));
            }
        }
        Ok(())
    }

    /// Each line starts in the circle or the pill.
    fn arrows(&mut self, entry: &Json) -> Read<()> {
        let head = cells(&entry["cells"])?;
        for line in list(&entry["lines"])? {
            let shaft = cells(line)?.into_iter().skip(1);
            self.rules.push(match head[..] {
                _ if shaft.len() == 0 => continue,
                [circle] => v::arrow(circle, shaft),
                _ if self.board.height() > 9 => {
                    return Err("a pill on a grid of side over 9 is not supported".into());
                }
                _ => v::pill_arrow(head.clone(), shaft),
            });
        }
        Ok(())
    }

    /// The cells that a clue outside the grid looks along.
    fn line_from(&self, entry: &Json, is_diagonal: bool) -> Read<Vec<Cell>> {
        let (from, beyond) = (one_cell(&entry["cell"])?, self.board.height() + 1);
        let inwards = |at: usize| isize::from(at == 0) - isize::from(at == beyond);
        let way = match entry["direction"].as_str().filter(|_| is_diagonal) {
            Some("UL") => (-1, -1),
            Some("UR") => (-1, 1),
            Some("DL") => (1, -1),
            Some("DR") => (1, 1),
            _ => (inwards(from.row()), inwards(from.column())),
        };
        let steps = std::iter::successors(Some(from), |&at| self.board.reach(at, [way]).pop());
        let is_valid =
            self.board.var(from).is_none() && way != (0, 0) && is_diagonal == (way.0 * way.1 != 0);
        let line: Vec<Cell> = steps.skip(1).take(if is_valid { beyond } else { 0 }).collect();
        if line.is_empty() {
            Err(format!("the clue at {from} does not look into the grid"))
        } else {
            Ok(line)
        }
    }
}
