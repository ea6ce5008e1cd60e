//! The meaning of each f-puzzles key. A mark that was begun and not finished, such as a line of one
//! cell, says nothing.

use crate::csp::Value;
use crate::formats::parse::json::{Read, is_empty, list, number, numbers};
use crate::grid::{Board, Cell, Rule, each_once};
use crate::sudoku::variants as v;
use serde_json::Value as Json;

fn one_cell(json: &Json) -> Read<Cell> {
    Ok(json.as_str().ok_or("expected a cell, such as R1C2")?.parse()?)
}

fn cells(json: &Json) -> Read<Vec<Cell>> {
    list(json)?.iter().map(one_cell).collect()
}

/// Whether a mark lacks the cells or the values that would give it a meaning.
fn is_unfinished(key: &str, entry: &Json) -> bool {
    let count = |field: &str| entry[field].as_array().map(Vec::len);
    entry.is_object()
        && match key {
            "killercage" | "extraregion" | "rowindexer" | "columnindexer" | "boxindexer" => {
                count("cells") == Some(0)
            }
            "arrow" => count("cells") == Some(0) || is_empty(&entry["lines"]),
            "odd" | "even" | "minimum" | "maximum" => entry.get("cell").is_some_and(is_empty),
            "difference" | "ratio" | "xv" => count("cells").is_some_and(|cells| cells < 2),
            "clone" => count("cells") == Some(0) || is_empty(&entry["cloneCells"]),
            "quadruple" => count("cells") == Some(0) || is_empty(&entry["values"]),
            "littlekillersum" => number(&entry["value"]) == Ok(Some(0)),
            _ => false,
        }
}

/// Reads one key.
pub(super) struct Clues<'a> {
    pub json: &'a Json,
    pub board: &'a Board,
    pub rules: Vec<Rule>,
    pub has_drawing: bool,
}

impl Clues<'_> {
    pub fn read(&mut self, key: &str, value: &Json) -> Read<()> {
        let switch = match key {
            "diagonal+" => v::anti_diagonal(),
            "diagonal-" => v::diagonal(),
            "antiknight" => v::anti_knight(),
            "antiking" => v::anti_king(),
            "disjointgroups" if self.board.own_regions.is_some() => v::disjoint_regions(),
            "disjointgroups" => v::disjoint_groups(),
            "nonconsecutive" => v::negative_difference(1),
            "minimum" | "maximum" => {
                let cells = list(value)?
                    .iter()
                    .filter(|entry| !is_unfinished(key, entry))
                    .map(|entry| one_cell(&entry["cell"]))
                    .collect::<Read<Vec<Cell>>>()?;
                let build = if key == "minimum" { v::minimum } else { v::maximum };
                self.rules.extend((!cells.is_empty()).then(|| build(cells)));
                return Ok(());
            }
            _ => {
                return list(value)
                    .unwrap_or(std::slice::from_ref(value))
                    .iter()
                    .filter(|entry| !is_unfinished(key, entry))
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
                    self.has_drawing |= !self.stands_for_rule(entry);
                    return Ok(());
                };
                v::digital_root(root, own()?)
            }
            _ => return self.lines(key, entry),
        };
        self.rules.push(rule);
        Ok(())
    }

    /// Each kind of whisper is exported under one key. Older drawings do not name their rule, and
    /// are known by lying on its lines.
    fn stands_for_rule(&self, drawing: &Json) -> bool {
        if let Some(name) = drawing["fromConstraint"].as_str() {
            let key = name.replace(' ', "").to_lowercase();
            let key = if key.ends_with("whispers") { "whispers" } else { &key };
            return !is_empty(&self.json[key]);
        }
        let keys = ["renban", "whispers", "slowthermometer", "entropicline"];
        let mut marks = keys.iter().filter_map(|key| self.json[key].as_array()).flatten();
        drawing["isNewConstraint"] == true && marks.any(|mark| mark["lines"] == drawing["lines"])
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
                Box::new(move |mut line| {
                    line.retain(&counts);
                    if line.is_empty() { Rule::all([]) } else { v::region_sum(line) }
                })
            }
            _ => return Err("this rule is not supported".into()),
        };
        let shortest = if matches!(key, "betweenline" | "doublearrow") { 3 } else { 2 };
        for line in list(&entry["lines"])? {
            let line = cells(line)?;
            self.rules.extend((line.len() >= shortest).then(|| build(line)));
        }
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
        let line = self.board.ray(from, way);
        if line.is_empty() || is_diagonal != (way.0 * way.1 != 0) {
            Err(format!("the clue at {from} does not look into the grid"))
        } else {
            Ok(line)
        }
    }
}
