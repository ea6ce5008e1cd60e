//! An f-puzzles link, with the keys that dclamage/SudokuSolver reads.

use super::leaves::{self, Call, LANGUAGE_ONLY, lacks, lacks_rule};
use crate::csp::{Domain, Value};
use crate::grid::{Board, Cell, Puzzle, PuzzleError, Rule};
use crate::sudoku::default_boxes;
use serde_json::{Value as Json, json};
use std::collections::{BTreeMap, BTreeSet};

const FORMAT: &str = "f-puzzles";
const SIDES: std::ops::RangeInclusive<usize> = 3..=16;

/// The lines that f-puzzles knows only with an add-on: our name, its key, the add-on's name and a
/// colour. Each is also written as a drawing, so that it shows without one, and in SudokuPad.
const ADDED_LINES: [(&str, &str, &str, &str); 10] = [
    ("renban", "renban", "Renban", "#DDA0DD"),
    ("whisper", "whispers", "German Whispers", "#90EE90"),
    ("entropic", "entropicline", "Entropic Line", "#FFA07A"),
    ("modular", "modularline", "Modular Line", "#40E0D0"),
    ("region_sum", "regionsumline", "Region Sum Line", "#87CEFA"),
    ("nabner", "nabner", "Nabner", "#FFD700"),
    ("double_arrow", "doublearrow", "Double Arrow", "#A9A9A9"),
    ("zipper", "zipperline", "Zipper Line", "#FFB6C1"),
    ("slow_thermo", "slowthermometer", "Slow Thermometer", "#B0C4DE"),
    ("lockout", "lockout", "Lockout", "#EE82EE"),
];

impl Puzzle {
    /// The puzzle as an f-puzzles link. It fails if that would drop a rule.
    ///
    /// ```
    /// use arcwise::Puzzle;
    ///
    /// let link = "sudoku 4\ncage(3, r1c1, r1c2)".parse::<Puzzle>()?.to_fpuzzles()?;
    /// assert!(link.starts_with("https://www.f-puzzles.com/?load="));
    /// assert_eq!(link.parse::<Puzzle>()?.model().count(), 48);
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_fpuzzles(&self) -> Result<String, PuzzleError> {
        check_grid(self)?;
        let mut writer = Writer { puzzle: self, json: json!({}), marks: BTreeMap::new() };
        let (negative, others): (Vec<&Rule>, Vec<&Rule>) = leaves::leaves(self)
            .into_iter()
            .partition(|rule| Call::of(rule).is_some_and(|call| is_negative(call.keyword)));
        for rule in others {
            let written = Call::of(rule).and_then(|call| writer.call(&call));
            written
                .or_else(|| writer.as_marks(rule))
                .ok_or_else(|| lacks_rule(FORMAT, rule, self))?;
        }
        writer.negatives(&negative)?;
        let data = lz_str::compress_to_base64(&writer.finish()?.to_string());
        Ok(format!("https://www.f-puzzles.com/?load={data}"))
    }
}

fn check_grid(puzzle: &Puzzle) -> Result<(), PuzzleError> {
    let (board, side) = (puzzle.board(), puzzle.board().height());
    let lacking = if puzzle.needs_language() {
        LANGUAGE_ONLY
    } else if !board.variables().is_empty() {
        "variables outside the grid"
    } else if !SIDES.contains(&side) || board.width() != side || board.has_holes() {
        "a grid that is not a whole square of side 3 to 16"
    } else if !puzzle.layout.latin {
        "a grid that is not declared as `sudoku` or `latin`"
    } else if *board.values() != Domain::from(1..=side as Value) {
        "values other than 1 to the side"
    } else if houses(puzzle).iter().any(|region| region.len() != side) {
        "regions of another size than the side"
    } else {
        return Ok(());
    };
    Err(lacks(FORMAT, lacking))
}

/// The regions whose values differ.
fn houses(puzzle: &Puzzle) -> Vec<Vec<Cell>> {
    if puzzle.layout.distinct_regions { puzzle.board().regions() } else { Vec::new() }
}

fn is_negative(keyword: &str) -> bool {
    keyword.starts_with("negative_") || keyword == "non_consecutive"
}

fn name(cell: Cell) -> String {
    cell.to_string().to_uppercase()
}

fn names(cells: &[Cell]) -> Json {
    cells.iter().copied().map(name).collect()
}

struct Writer<'p> {
    puzzle: &'p Puzzle,
    json: Json,
    /// What is left to the cells that rules have narrowed.
    marks: BTreeMap<Cell, Domain>,
}

impl Writer<'_> {
    fn push(&mut self, key: &str, entry: Json) {
        match &mut self.json[key] {
            Json::Array(entries) => entries.push(entry),
            absent => *absent = json!([entry]),
        }
    }

    /// Whether all the cells are in regions that f-puzzles will have too.
    fn are_in_houses(&self, cells: &[Cell]) -> bool {
        let housed = houses(self.puzzle).concat();
        cells.iter().all(|cell| housed.contains(cell))
    }

    /// Writes a built-in rule, if the format has it.
    fn call(&mut self, call: &Call) -> Option<()> {
        let (board, cells, clue) = (self.puzzle.board(), &call.cells[..], call.clue());
        let (own, value, line) =
            (names(cells), clue.to_string(), json!({ "lines": [names(cells)] }));
        let is_housed = self.are_in_houses(if cells.is_empty() { board.cells() } else { cells });
        let (key, entry) = match call.keyword {
            "diagonal" => return self.switch("diagonal-"),
            "anti_diagonal" => return self.switch("diagonal+"),
            "anti_knight" => return self.switch("antiknight"),
            "anti_king" => return self.switch("antiking"),
            "disjoint_groups" if is_housed && board.own_regions.is_none() => {
                return self.switch("disjointgroups");
            }
            "disjoint_regions" if is_housed => return self.switch("disjointgroups"),
            "windoku" => return board.windows().iter().try_for_each(|cells| self.distinct(cells)),
            "odd" | "even" => return self.each_cell(call),
            "minimum" | "maximum" => return self.fortress(call, board),
            "little_killer" | "sandwich" | "x_sum" | "skyscraper" => return self.outside(call),
            "thermo" => ("thermometer", line),
            "palindrome" => ("palindrome", line),
            "between" => ("betweenline", line),
            "arrow" => ("arrow", json!({ "cells": names(&cells[..1]), "lines": [own] })),
            "pill_arrow" if board.height() <= 9 => {
                ("arrow", pill(call.cells_of(0), call.cells_of(1)))
            }
            "row_index" => ("rowindexer", json!({ "cells": own })),
            "column_index" => ("columnindexer", json!({ "cells": own })),
            "box_index" if is_housed => ("boxindexer", json!({ "cells": own })),
            "clone" => {
                let [original, copy] = [0, 1].map(|at| names(call.cells_of(at)));
                ("clone", json!({ "cells": original, "cloneCells": copy }))
            }
            "white_dot" if call.is_on_edge() => ("difference", json!({ "cells": own })),
            "black_dot" if call.is_on_edge() => ("ratio", json!({ "cells": own })),
            key @ ("difference" | "ratio") if call.is_on_edge() => {
                (key, json!({ "cells": own, "value": value }))
            }
            "xv" if call.is_on_edge() && matches!(clue, 5 | 10) => {
                ("xv", json!({ "cells": own, "value": if clue == 5 { "V" } else { "X" } }))
            }
            "quadruple" if call.is_on_block(self.puzzle) && call.numbers(0).len() <= 4 => {
                ("quadruple", json!({ "cells": own, "values": call.numbers(0) }))
            }
            "distinct" | "cage" | "digital_root" | "renban" | "nabner" if call.has_repeats() => {
                return None;
            }
            "distinct" => return self.distinct(cells),
            "cage" if clue > 0 => ("killercage", json!({ "cells": own, "value": value })),
            "digital_root" => ("cage", json!({ "cells": own, "value": format!("DR{clue}") })),
            "modular" if clue != 3 => return None,
            "lockout" if (clue, board.height()) != (4, 9) => return None,
            "region_sum" if !is_housed => return None,
            _ => return self.added_line(call),
        };
        self.push(key, entry);
        Some(())
    }

    fn switch(&mut self, key: &str) -> Option<()> {
        self.json[key] = true.into();
        Some(())
    }

    fn distinct(&mut self, cells: &[Cell]) -> Option<()> {
        let is_region = cells.len() == self.puzzle.board().height();
        self.push(
            if is_region { "extraregion" } else { "killercage" },
            json!({ "cells": names(cells) }),
        );
        Some(())
    }

    fn each_cell(&mut self, call: &Call) -> Option<()> {
        call.cells.iter().for_each(|&cell| self.push(call.keyword, json!({ "cell": name(cell) })));
        Some(())
    }

    /// There, all such cells are one rule, so those of two rules must not meet.
    fn fortress(&mut self, call: &Call, board: &Board) -> Option<()> {
        let earlier = self.json[call.keyword].as_array().cloned().unwrap_or_default();
        let mut near = call.cells.iter().flat_map(|&cell| board.neighbours(cell));
        let meets = near.any(|cell| earlier.contains(&json!({ "cell": name(cell) })));
        if meets { None } else { self.each_cell(call) }
    }

    fn outside(&mut self, call: &Call) -> Option<()> {
        let (from, way) = self.puzzle.board().viewpoint(&call.cells)?;
        let mut entry = json!({ "cell": name(from), "value": call.clue().to_string() });
        let key = match (call.keyword, way.0 * way.1 != 0) {
            ("little_killer", true) if call.clue() > 0 => {
                let [down, right] = [way.0 > 0, way.1 > 0].map(usize::from);
                entry["direction"] = [["UL", "UR"], ["DL", "DR"]][down][right].into();
                entry["cells"] = names(&call.cells);
                "littlekillersum"
            }
            ("sandwich", false) => "sandwichsum",
            ("x_sum", false) => "xsum",
            ("skyscraper", false) => "skyscraper",
            _ => return None,
        };
        self.push(key, entry);
        if matches!(key, "xsum" | "skyscraper") {
            let rule = if key == "xsum" { "X Sum" } else { "Skyscraper" };
            let (cells, value) = (names(&[from]), call.clue().to_string());
            let label = json!({ "cells": cells, "value": value, "fontC": "#000000", "size": 0.7, "fromConstraint": rule });
            self.push("text", label);
        }
        Some(())
    }

    fn added_line(&mut self, call: &Call) -> Option<()> {
        let &(_, key, rule, colour) = ADDED_LINES.iter().find(|line| line.0 == call.keyword)?;
        let lines = json!([names(&call.cells)]);
        let mut entry = json!({ "lines": lines });
        if key == "whispers" {
            entry["value"] = call.clue().to_string().into();
        }
        self.push(key, entry);
        self.push(
            "line",
            json!({ "lines": lines, "outlineC": colour, "width": 0.25, "fromConstraint": rule }),
        );
        let ends = [call.cells[0], call.cells[call.cells.len() - 1]];
        let circles = match key {
            "slowthermometer" => &ends[..1],
            "doublearrow" | "lockout" => &ends[..],
            _ => &[],
        };
        for &end in circles {
            let circle = json!({
                "cells": names(&[end]), "baseC": "#FFFFFF", "outlineC": colour,
                "width": 0.8, "height": 0.8, "fromConstraint": rule,
            });
            self.push("circle", circle);
        }
        Some(())
    }

    /// Writes a rule that only narrows single cells, such as `r1c1 != 5`.
    fn as_marks(&mut self, rule: &Rule) -> Option<()> {
        for constraint in leaves::constraints(self.puzzle, rule) {
            let (cell, values) = leaves::as_marks(self.puzzle, &*constraint)?;
            let left = self.marks.entry(cell).or_insert_with(|| values.clone());
            *left = left.filter(|value| values.contains(value));
        }
        Some(())
    }

    /// There, `nonconsecutive` exempts every dot, and a negative ratio bars just the ratios drawn.
    fn negatives(&mut self, rules: &[&Rule]) -> Result<(), PuzzleError> {
        let has_dots = ["difference", "ratio"].iter().any(|key| self.json[key].is_array());
        let (mut barred, mut last_ratio) = (BTreeSet::new(), None);
        for (rule, call) in rules.iter().filter_map(|&rule| Some((rule, Call::of(rule)?))) {
            match (call.keyword, call.clue()) {
                ("negative_xv", _) => self.push("negative", "xv".into()),
                ("negative_difference", 1) | ("negative_kropki", _) => {
                    self.json["nonconsecutive"] = true.into()
                }
                ("non_consecutive", _) if !has_dots => self.json["nonconsecutive"] = true.into(),
                ("negative_ratio", _) => {}
                _ => return Err(lacks_rule(FORMAT, rule, self.puzzle)),
            }
            if matches!(call.keyword, "negative_ratio" | "negative_kropki") {
                barred.insert(if call.args.is_empty() {
                    "2".into()
                } else {
                    call.clue().to_string()
                });
                last_ratio = Some(rule);
            }
        }
        let Some(rule) = last_ratio else { return Ok(()) };
        let dots = self.json["ratio"].as_array().cloned().unwrap_or(vec![json!({})]);
        let drawn = dots.iter().map(|dot| dot["value"].as_str().unwrap_or("2").to_string());
        if drawn.collect::<BTreeSet<String>>() != barred {
            return Err(lacks_rule(FORMAT, rule, self.puzzle));
        }
        self.push("negative", "ratio".into());
        Ok(())
    }

    fn finish(mut self) -> Result<Json, PuzzleError> {
        let (board, regions) = (self.puzzle.board(), houses(self.puzzle));
        let (side, (height, width)) = (board.height(), default_boxes(board.height()));
        let mut entries = Vec::new();
        for &cell in board.cells() {
            let given = self.puzzle.given(cell);
            let left = self.marks.get(&cell).unwrap_or(board.values());
            let left = left.filter(|value| given.is_none_or(|given| given == value));
            let mut entry = match left.len() {
                0 => return Err(lacks(FORMAT, &format!("that {cell} has no value left"))),
                1 => json!({ "value": left.min(), "given": true }),
                count if count < side => {
                    json!({ "givenPencilMarks": left.iter().collect::<Vec<_>>() })
                }
                _ => json!({}),
            };
            let region = regions.iter().position(|region| region.contains(&cell));
            if region != Some((cell.row() - 1) / height * height + (cell.column() - 1) / width) {
                entry["region"] = json!(region);
            }
            entries.push(entry);
        }
        self.json["size"] = side.into();
        self.json["grid"] = entries.chunks(side).map(Json::from).collect();
        if let Some(title) = self.puzzle.title() {
            self.json["title"] = title.into();
        }
        Ok(self.json)
    }
}

/// The line starts in the cell of the pill that is nearest to the rest of it.
fn pill(head: &[Cell], shaft: &[Cell]) -> Json {
    let distance =
        |from: &&Cell| from.distance_to(shaft[0]).0.abs() + from.distance_to(shaft[0]).1.abs();
    let line: Vec<Cell> =
        head.iter().min_by_key(distance).into_iter().chain(shaft).copied().collect();
    json!({ "cells": names(head), "lines": [names(&line)] })
}
