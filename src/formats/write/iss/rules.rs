//! The built-in rules that ISS has a name for, where it gives that name the same meaning.

use super::grid::{FORMAT, Grid, alternative, choice};
use super::{codes, constraints};
use crate::formats::iss::diagonal_from;
use crate::formats::write::leaves::{self, Call, lacks_rule};
use crate::grid::{Arg, Cell, Form, PuzzleError, Rule};
use std::collections::BTreeSet;

/// Rules on a list of cells, which may follow a number: our name, ISS's, and the fewest cells.
const LISTS: [(&str, &str, usize); 20] = [
    ("arrow", "Arrow", 2),
    ("between", "Between", 3),
    ("cage", "Cage", 1),
    ("count_distinct", "CountDistinct", 2),
    ("counting_circles", "CountingCircles", 1),
    ("distinct", "AllDifferent", 2),
    ("double_arrow", "DoubleArrow", 3),
    ("entropic", "Entropic", 2),
    ("equality_cage", "EqualityCage", 2),
    ("lockout", "Lockout", 2),
    ("modular", "Modular", 2),
    ("palindrome", "Palindrome", 2),
    ("region_sum", "RegionSumLine", 2),
    ("rellik_cage", "RellikCage", 1),
    ("renban", "Renban", 2),
    ("sum_line", "SumLine", 1),
    ("thermo", "Thermo", 2),
    ("value_index", "ValueIndexing", 3),
    ("whisper", "Whisper", 2),
    ("zipper", "Zipper", 3),
];

pub(super) struct Writer<'g> {
    grid: &'g Grid<'g>,
    /// ISS keeps only one clue of a kind in each of these places.
    taken: BTreeSet<String>,
}

impl<'g> Writer<'g> {
    pub fn new(grid: &'g Grid) -> Writer<'g> {
        Writer { grid, taken: BTreeSet::new() }
    }

    /// The entries that must all hold for the rule to.
    pub fn entries(&mut self, rule: &Rule, in_choice: bool) -> Result<Vec<String>, PuzzleError> {
        if let Some(parts) = rule.parts() {
            let each = parts.iter().map(|part| self.entries(part, in_choice));
            return Ok(each.collect::<Result<Vec<_>, _>>()?.concat());
        } else if let Form::Any(parts) = &rule.form {
            // Each alternative has its own places for clues.
            let own = |part| Writer::new(self.grid).entries(part, true).map(alternative);
            let each = parts.iter().map(own);
            return Ok(vec![choice(each.collect::<Result<Vec<_>, _>>()?)]);
        }
        let named = Call::of(rule).and_then(|call| {
            let whole = (!in_choice).then(|| self.outside_choices(&call)).flatten();
            whole.or_else(|| self.named(&call))
        });
        let entries =
            named.map(|entry| vec![entry]).or_else(|| constraints::entries(self.grid, rule));
        entries.ok_or_else(|| lacks_rule(FORMAT, rule, self.grid.puzzle))
    }

    /// Whether it is the 9x9's own values that the cells take, which some of ISS's rules assume.
    fn has_nine_values(&self) -> bool {
        self.grid.puzzle.board().bounds() == (1, 9)
    }

    /// The rules that cannot stand in an `Or`. A dot can, but a negative rule would then misread it.
    fn outside_choices(&mut self, call: &Call) -> Option<String> {
        let (puzzle, board) = (self.grid.puzzle, self.grid.puzzle.board());
        let has_boxes = self.grid.boxes.is_some()
            && board.box_shape == self.grid.boxes
            && board.height() == board.width()
            && board.values().len() == board.height();
        let is_mark = |call: &Call| dot_name(call).is_some();
        let marks_are_named = |family: &[&str]| {
            let mut calls = leaves::leaves(puzzle).into_iter().filter_map(Call::of);
            calls
                .all(|call| !family.contains(&call.keyword) || is_mark(&call) || !call.is_on_edge())
        };
        let name = match call.keyword {
            "diagonal" if puzzle.layout.latin => "Diagonal~-1",
            "anti_diagonal" if puzzle.layout.latin => "Diagonal~1",
            "anti_knight" if puzzle.layout.latin => "AntiKnight",
            "anti_king" if puzzle.layout.latin => "AntiKing",
            "anti_taxicab" if puzzle.layout.latin && board.bounds().0 == 1 => "AntiTaxicab",
            "non_consecutive" => "AntiConsecutive",
            "windoku" if has_boxes => "Windoku",
            "disjoint_groups" if has_boxes => "DisjointSets",
            "global_entropy" if self.has_nine_values() => "GlobalEntropy",
            "global_mod" if self.has_nine_values() => "GlobalMod",
            "dutch_flatmates" => "DutchFlatmates",
            "negative_kropki" if marks_are_named(&["difference", "ratio"]) => "StrictKropki",
            "negative_xv" if marks_are_named(&["xv"]) => "StrictXV",
            "no_rank_ties" if puzzle.layout.latin => "FullRankTies~none",
            // To ISS, two clues of one rank are tied.
            "full_rank" if self.taken.insert(format!("rank {}", call.clue())) => {
                return self.outside(call);
            }
            "island" | "connected" => return self.island(call),
            "quadruple" if call.is_on_block(puzzle) && (1..=4).contains(&call.numbers(0).len()) => {
                let corner = self.grid.name(*call.cells.iter().min()?);
                let values =
                    call.numbers(0).iter().map(|value| format!("~{value}")).collect::<String>();
                let is_first =
                    self.are_values(&call.numbers(0)) && self.taken.insert(corner.clone());
                return is_first.then(|| format!(".Quad~{corner}{values}"));
            }
            _ => return Some(self.grid.entry(dot_name(call)?, &[], &call.cells)),
        };
        Some(format!(".{name}"))
    }

    fn are_values(&self, numbers: &[i64]) -> bool {
        let (least, most) = self.grid.puzzle.board().bounds();
        !numbers.is_empty() && numbers.iter().all(|n| (least.into()..=most.into()).contains(n))
    }

    fn named(&mut self, call: &Call) -> Option<String> {
        let (grid, cells, clue) = (self.grid, &call.cells[..], call.clue());
        let (least, most) = grid.puzzle.board().bounds();
        let joined =
            |numbers: Vec<i64>| [numbers.iter().map(i64::to_string).collect::<Vec<_>>().join("_")];
        let is_in_grid = cells.iter().all(|cell| cell.row() > 0);
        Some(match (call.keyword, call.args) {
            ("matches", [Arg::Text(pattern), _]) if !cells.is_empty() => {
                grid.entry("Regex", &[codes::pattern(pattern)?], cells)
            }
            ("automaton", [Arg::Spread(machine), _]) if !cells.is_empty() => {
                grid.entry("NFA", &[codes::machine(machine, least, most)?, "_".into()], cells)
            }
            ("segmented_automaton", [Arg::Spread(machine), Arg::Number(separator), _])
                if *separator == i64::from(most) + 1 =>
            {
                let code = codes::machine(machine, least, most + 1)?;
                format!(".NFA~{code}~_~{}", self.segments(&call.groups())?)
            }
            ("allowed", [_, Arg::List(tuples)]) if cells.len() > 2 => {
                let tuples =
                    tuples.iter().map(leaves::numbers_in).filter(|tuple| self.are_values(tuple));
                let given = |(&cell, value): (&Cell, i64)| format!("~{}_{value}", grid.name(cell));
                choice(tuples.map(|tuple| {
                    format!(".{}", cells.iter().zip(tuple).map(given).collect::<String>())
                }))
            }
            // A line may end on its first cell.
            ("whisper", _)
                if cells.windows(2).all(|pair| pair[0] != pair[1])
                    && clue > 0
                    && cells.len() > 1 =>
            {
                grid.entry("Whisper", &[clue.to_string()], cells)
            }
            _ if call.has_repeats() => return None,
            ("quadruple", _) if self.are_values(&call.numbers(0)) => {
                grid.entry("ContainAtLeast", &joined(call.numbers(0)), cells)
            }
            ("contains_exactly", _) if self.are_values(&call.numbers(0)) => {
                grid.entry("ContainExact", &joined(call.numbers(0)), cells)
            }
            ("greater_than", _) if call.is_on_edge() => grid.entry("GreaterThan", &[], cells),
            ("row_index" | "column_index", _) if !grid.puzzle.layout.latin => return None,
            ("row_index", _) => grid.entry("Indexing", &["R".into()], cells),
            ("column_index", _) => grid.entry("Indexing", &["C".into()], cells),
            ("sum_loop", _) => grid.entry("SumLine", &[clue.to_string()], cells) + "~LOOP",
            ("equal_sums", _) if call.groups().len() > 1 => {
                format!(".EqualSum~{}", self.segments(&call.groups())?)
            }
            ("same_values", _) if call.groups().len() > 1 && !cells.is_empty() => {
                grid.entry("SameValues", &[call.groups().len().to_string()], cells)
            }
            ("pill_arrow", _) if is_pill(call.cells_of(0)) => {
                grid.entry("PillArrow", &[call.cells_of(0).len().to_string()], cells)
            }
            ("sandwich", _) => self
                .outside(call)
                .unwrap_or_else(|| grid.entry("Lunchbox", &[clue.to_string()], cells)),
            (
                "little_killer" | "x_sum" | "skyscraper" | "hidden_skyscraper" | "numbered_room",
                _,
            ) => self.outside(call)?,
            ("entropic", _) if !self.has_nine_values() => return None,
            ("region_sum", _) if !grid.has_regions || !is_in_grid => return None,
            (keyword, args) => {
                let &(_, name, fewest) = LISTS.iter().find(|list| list.0 == keyword)?;
                let has_clue = matches!(args.first(), Some(Arg::Number(_)));
                let clues: Vec<String> = has_clue.then(|| clue.to_string()).into_iter().collect();
                (cells.len() >= fewest && (clue > 0 || !has_clue))
                    .then(|| grid.entry(name, &clues, cells))?
            }
        })
    }

    fn segments(&self, segments: &[&[Cell]]) -> Option<String> {
        let names = |cells: &&[Cell]| {
            cells.iter().map(|&c| self.grid.name(c)).collect::<Vec<_>>().join("~")
        };
        let is_sound = !segments.is_empty() && segments.iter().all(|cells| !cells.is_empty());
        is_sound.then(|| segments.iter().map(names).collect::<Vec<_>>().join("~-~"))
    }

    fn outside(&mut self, call: &Call) -> Option<String> {
        let (board, clue) = (self.grid.puzzle.board(), call.clue());
        let (_, way) = board.viewpoint(&call.cells).filter(|_| self.grid.puzzle.layout.latin)?;
        let (first, last) = (call.cells[0], call.cells[call.cells.len() - 1]);
        let line =
            if way.0 == 0 { format!("R{}", first.row()) } else { format!("C{}", first.column()) };
        let is_backwards = way.0 + way.1 < 0;
        let (name, place) = match (call.keyword, way.0 * way.1 != 0) {
            ("little_killer", true) => {
                let ends = [(first, way), (last, (-way.0, -way.1))];
                let start =
                    ends.into_iter().find(|&(end, way)| diagonal_from(end, board) == Some(way))?;
                ("LittleKiller", self.grid.name(start.0))
            }
            ("sandwich", false) => ("Sandwich", line),
            ("x_sum", false) => ("XSum", line),
            ("skyscraper", false) => ("Skyscraper", line),
            ("hidden_skyscraper", false) => ("HiddenSkyscraper", line),
            ("full_rank", false) => ("FullRank", line),
            ("numbered_room", false) => ("NumberedRoom", line),
            _ => return None,
        };
        let has_one_end = matches!(name, "LittleKiller" | "Sandwich");
        let is_first =
            self.taken.insert(format!("{name} {place} {}", is_backwards && !has_one_end));
        let least = match name {
            "Sandwich" => 0,
            "HiddenSkyscraper" | "NumberedRoom" => board.bounds().0.into(),
            _ => 1,
        };
        (is_first && clue >= least).then(|| match (has_one_end, is_backwards) {
            (true, _) => format!(".{name}~{clue}~{place}"),
            (false, false) => format!(".{name}~{place}~{clue}~"),
            (false, true) => format!(".{name}~{place}~~{clue}"),
        })
    }

    /// ISS's has at least one cell, and any size or just one. In a Latin square every value stands.
    fn island(&self, call: &Call) -> Option<String> {
        let (puzzle, values) = (self.grid.puzzle, call.numbers(0));
        let (sheet, size) = match call.args {
            [_] if puzzle.layout.latin
                && puzzle.board().values().len() == puzzle.board().width() =>
            {
                ("", String::new())
            }
            [_, Arg::Number(least), Arg::Number(most), _] => {
                let is_any = *least == 1 && *most >= call.cells.len() as i64;
                let size = if is_any { String::new() } else { format!("~{least}") };
                (
                    self.grid
                        .sheet(&call.groups())
                        .filter(|_| is_any || (least == most && *least > 0))?,
                    size,
                )
            }
            _ => return None,
        };
        let listed = values.iter().map(i64::to_string).collect::<Vec<_>>().join("_");
        self.are_values(&values).then(|| format!(".ConnectedValues~{sheet}~{listed}{size}"))
    }
}

fn dot_name(call: &Call) -> Option<&'static str> {
    let name = match (call.keyword, call.clue()) {
        ("white_dot", _) | ("difference", 1) => "WhiteDot",
        ("black_dot", _) | ("ratio", 2) => "BlackDot",
        ("xv", 10) => "X",
        ("xv", 5) => "V",
        _ => return None,
    };
    call.is_on_edge().then_some(name)
}

/// ISS reads a pill of two or three cells, rightwards or down.
fn is_pill(cells: &[Cell]) -> bool {
    let follows = |pair: &[Cell]| matches!(pair[0].distance_to(pair[1]), (0, 1) | (1, 0) | (1, 1));
    (2..=3).contains(&cells.len()) && cells[0].row() > 0 && cells.windows(2).all(follows)
}
