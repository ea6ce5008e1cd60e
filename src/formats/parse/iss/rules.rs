//! The meaning of each ISS rule.

use super::entry::Entry;
use super::geometry::{DECLARATIONS, Geometry};
use super::{chaos, codes};
use crate::csp::Value;
use crate::formats::iss;
use crate::formats::parse::look_and_say;
use crate::grid::{Board, Cell, Rule, each_once, limits};
use crate::sudoku::variants as v;

type Read<T> = Result<T, String>;

pub(super) struct Translator<'g> {
    geometry: &'g Geometry,
    board: Board,
    /// For each `Replicate` around the present rule, outermost first, its origin and its target.
    copies: Vec<(Cell, Cell)>,
    in_choice: bool,
    /// The negative rules whose marks were met inside an `Or`.
    pub optional_marks: Vec<&'static str>,
    spent: usize,
}

fn number<N: std::str::FromStr>(text: &str) -> Read<N> {
    text.parse().map_err(|_| format!("expected a number, found `{text:.20}`"))
}

fn numbers(text: &str) -> Read<Vec<Value>> {
    text.split('_').map(number).collect()
}

impl<'g> Translator<'g> {
    pub fn new(geometry: &'g Geometry, board: Board) -> Translator<'g> {
        Translator {
            geometry,
            board,
            copies: Vec::new(),
            in_choice: false,
            optional_marks: Vec::new(),
            spent: 0,
        }
    }

    /// The rules that must all hold for the entry to.
    pub fn translate(&mut self, entry: &Entry) -> Read<Vec<Rule>> {
        self.spend(8 + entry.args.iter().map(|arg| 1 + arg.len()).sum::<usize>())?;
        match entry.name {
            "And" => self.all(&entry.inner),
            "Or" => {
                let outer = std::mem::replace(&mut self.in_choice, true);
                let join = |mut rules: Vec<Rule>| {
                    if rules.len() == 1 { rules.remove(0) } else { Rule::all(rules) }
                };
                let alternatives = entry
                    .inner
                    .iter()
                    .map(|inner| self.translate(inner).map(join))
                    .collect::<Read<Vec<Rule>>>()?;
                self.in_choice = outer;
                Ok(vec![Rule::any(alternatives)])
            }
            "Replicate" => self.replicate(entry),
            name => match self.simple(name, &entry.args) {
                Ok(Some(rules)) => Ok(rules),
                Ok(None) if DECLARATIONS.contains(&name) => {
                    Err(format!("{name} cannot stand inside a group"))
                }
                Ok(None) => Err(format!("the ISS rule `{name:.40}` is not supported")),
                Err(message) => Err(format!("{name}: {message}")),
            },
        }
    }

    fn spend(&mut self, steps: usize) -> Read<()> {
        self.spent = self.spent.saturating_add(steps);
        Ok(limits::EXPANSION.check(self.spent)?)
    }

    fn all(&mut self, entries: &[Entry]) -> Read<Vec<Rule>> {
        Ok(entries
            .iter()
            .map(|entry| self.translate(entry))
            .collect::<Read<Vec<Vec<Rule>>>>()?
            .into_iter()
            .flatten()
            .collect())
    }

    fn replicate(&mut self, entry: &Entry) -> Read<Vec<Rule>> {
        const OFF_GRID: &str = "Replicate: a target is not on the grid";
        if !self.copies.is_empty() {
            return Err("a Replicate inside another is not supported".into());
        }
        let origin = self
            .geometry
            .cell(entry.args.get(1).copied().filter(|name| !name.is_empty()).unwrap_or("R1C1"))?;
        let (sheet, start) = self.geometry.place(origin).ok_or(OFF_GRID)?;
        let mut rules = Vec::new();
        for offset in codes::bit_set(entry.args.first().unwrap_or(&""))? {
            self.spend(1)?;
            self.copies.push((
                origin,
                *self.geometry.sheets[sheet].cells.get(start + offset).ok_or(OFF_GRID)?,
            ));
            rules.extend(self.all(&entry.inner)?);
            self.copies.pop();
        }
        Ok(rules)
    }

    fn cell(&self, name: &str) -> Read<Cell> {
        let shift = |cell: Cell, &(origin, target): &(Cell, Cell)| {
            self.geometry.step(target, self.geometry.offset(origin, cell)?)
        };
        self.copies
            .iter()
            .try_fold(self.geometry.cell(name)?, shift)
            .ok_or_else(|| format!("a copy of {name} is not on the grid"))
    }

    fn cells(&self, names: &[&str]) -> Read<Vec<Cell>> {
        names.iter().map(|name| self.cell(name)).collect()
    }

    /// The lists between `-` marks.
    fn segments(&self, names: &[&str]) -> Read<Vec<Vec<Cell>>> {
        names.split(|&name| name == "-").map(|segment| self.cells(segment)).collect()
    }

    /// `None` is a rule that is not known.
    fn simple(&mut self, name: &str, args: &[&str]) -> Read<Option<Vec<Rule>>> {
        let (first, rest) = args.split_first().map_or(("", args), |(first, rest)| (*first, rest));
        let (all, later) = (|| self.cells(args), || self.cells(rest));
        let rule = match name {
            "AllDifferent" => v::distinct(each_once(&all()?)),
            "Arrow" => v::arrow(self.cell(first)?, later()?),
            "Between" => v::between(all()?),
            "Cage" if matches!(first, "" | "0") => v::distinct(each_once(&later()?)),
            "Cage" => cage(number(first)?, later()?),
            "ChaosArrow" | "ChaosCount" if self.copies.is_empty() => {
                let (offset, lists) = rest.split_first().unwrap_or((&"", &[]));
                chaos::clue(name, self.cell(first)?, offset, self.segments(lists)?, self.geometry)?
            }
            "ConnectedValues" => self.island(first, rest)?,
            "ContainAtLeast" => v::quadruple(numbers(first)?, later()?),
            "ContainExact" => v::contains_exactly(numbers(first)?, later()?),
            "CountDistinct" if chaos::are_regions(&later()?, self.geometry) => {
                v::count_regions(self.cell(first)?, later()?)
            }
            "CountDistinct" => v::count_distinct(self.cell(first)?, later()?),
            "CountingCircles" => v::counting_circles(all()?),
            "DoubleArrow" => v::double_arrow(all()?),
            "Entropic" => v::entropic(all()?),
            "EqualSum" => v::equal_sums(self.segments(args)?),
            "EqualityCage" => v::equality_cage(all()?),
            "Indexing" if first == "R" => v::row_index(later()?),
            "Indexing" if first == "C" => v::column_index(later()?),
            "Indexing" => return Err("expected R or C".into()),
            "Lockout" => v::lockout(number(first)?, later()?),
            "LookAndSay" => look_and_say::rule(first, later()?, &self.board)?,
            "Lunchbox" => v::sandwich(number(first)?, later()?),
            "Modular" => v::modular(number(first)?, later()?),
            "Palindrome" => v::palindrome(all()?),
            "PillArrow" => {
                let mut cells = later()?;
                let size = Some(number(first)?)
                    .filter(|&size| size < cells.len())
                    .ok_or("the pill leaves no cells for the arrow")?;
                cells[..size].sort_unstable();
                v::pill_arrow(cells[..size].to_vec(), cells[size..].to_vec())
            }
            "Quad" => {
                let corner = self.cell(first)?;
                let block =
                    [(0, 0), (0, 1), (1, 0), (1, 1)].map(|way| self.geometry.step(corner, way));
                let block: Vec<Cell> = block
                    .into_iter()
                    .collect::<Option<_>>()
                    .ok_or_else(|| format!("the block at {first} is not on the grid"))?;
                v::quadruple(rest.iter().map(|value| number(value)).collect::<Read<_>>()?, block)
            }
            "RegionSumLine" if !self.geometry.regions.is_empty() => {
                return Err("it cannot stand in a chaos construction".into());
            }
            "RegionSumLine" => v::region_sum(all()?),
            "RellikCage" => v::rellik_cage(number(first)?, later()?),
            "Renban" => v::renban(all()?),
            "SameValues" => {
                let (sets, cells): (usize, _) = (number(first)?, later()?);
                if cells.is_empty() || !cells.len().is_multiple_of(sets) {
                    return Err("the cells do not split into sets of one size".into());
                }
                v::same_values(cells.chunks(cells.len() / sets).map(<[Cell]>::to_vec).collect())
            }
            "Sum" => match first.split_once("_=_") {
                Some((total, weights)) => v::weighted_sum(
                    number(total)?,
                    numbers(weights)?.into_iter().map(i64::from).collect(),
                    later()?,
                ),
                None => v::weighted_sum(number(first)?, vec![1; rest.len()], later()?),
            },
            "SumLine" => match rest.strip_suffix(&["LOOP"]) {
                Some(cells) => v::sum_loop(number(first)?, self.cells(cells)?),
                None => v::sum_line(number(first)?, later()?),
            },
            "Thermo" => v::thermo(all()?),
            "ValueIndexing" => v::value_index(
                self.cell(first)?,
                self.cell(rest.first().unwrap_or(&""))?,
                self.cells(rest.get(1..).unwrap_or_default())?,
            ),
            "Whisper" => number(first).map_or_else(
                |_| all().map(|cells| v::whisper(5, cells)),
                |gap| later().map(|cells| v::whisper(gap, cells)),
            )?,
            "Zipper" => v::zipper(all()?),
            "Given" => {
                return args.iter().map(|given| self.given(given)).collect::<Read<_>>().map(Some);
            }
            "WhiteDot" | "BlackDot" | "GreaterThan" | "X" | "V" => {
                return self.marks(name, &each_once(&all()?)).map(Some);
            }
            "Pair" | "PairX" | "Binary" | "BinaryX" | "Regex" | "NFA" => {
                return self.coded(name, first, rest).map(Some);
            }
            "LittleKiller" | "Sandwich" | "XSum" | "Skyscraper" | "HiddenSkyscraper"
            | "NumberedRoom" | "FullRank" => {
                return self.outside(name, first, rest).map(Some);
            }
            _ => return self.global(name, args),
        };
        Ok(Some(vec![rule]))
    }

    fn global(&self, name: &str, args: &[&str]) -> Read<Option<Vec<Rule>>> {
        let has_boxes = self.board.box_shape.is_some();
        let rule = match (name, args) {
            ("Diagonal", ["1"]) => v::anti_diagonal(),
            ("Diagonal", ["-1"]) => v::diagonal(),
            ("Diagonal", _) => return Err("expected 1 or -1".into()),
            ("AntiConsecutive", _) => v::non_consecutive(),
            ("AntiKing", _) => v::anti_king(),
            ("AntiKnight", _) => v::anti_knight(),
            ("AntiTaxicab", _) => v::anti_taxicab(),
            ("DisjointSets", _) => v::disjoint_groups(),
            ("DutchFlatmates", _) => v::dutch_flatmates(),
            ("GlobalEntropy", _) => v::global_entropy(),
            ("GlobalMod", _) => v::global_mod(),
            ("StrictKropki", _) => v::negative_kropki(),
            ("StrictXV", _) => v::negative_xv(),
            // ISS sizes its windows by the number of values, which then need not be the boxes' size.
            ("Windoku", _)
                if has_boxes
                    && self.board.boxes()[0].len() != self.board.values().len()
                    && !self.geometry.has_region_size =>
            {
                return Err("it needs a RegionSize on a grid with more values than its side".into());
            }
            ("Windoku", _) => v::windoku(),
            ("RegionSameValues", _) => {
                let mut houses = [
                    self.board.rows(),
                    self.board.columns(),
                    self.board.regions(),
                    self.geometry.extra_regions.clone(),
                ]
                .concat();
                let largest = houses.iter().map(Vec::len).max();
                houses.retain(|house| Some(house.len()) == largest);
                v::same_values(houses)
            }
            _ => return Ok(None),
        };
        if name != "Diagonal" && !args.is_empty() {
            return Err("it takes no arguments".into());
        }
        Ok(Some(vec![rule]))
    }

    fn given(&self, text: &str) -> Read<Rule> {
        let (name, values) = text
            .split_once('_')
            .map_or((text, Ok(Vec::new())), |(name, values)| (name, numbers(values)));
        let (cell, values) = (self.cell(name)?, values?);
        match values.iter().find(|&&value| !self.board.values().contains(value)) {
            Some(value) => {
                Err(format!("{name} is given {value}, which is not one of this grid's values"))
            }
            None => Ok(v::one_of(values, [cell])),
        }
    }

    /// A mark between each two of the cells that share a side.
    fn marks(&mut self, name: &str, cells: &[Cell]) -> Read<Vec<Rule>> {
        let (mark, negative): (fn(Cell, Cell) -> Rule, _) = match name {
            "WhiteDot" => (v::white_dot, Some("StrictKropki")),
            "BlackDot" => (v::black_dot, Some("StrictKropki")),
            "X" => (|a, b| v::xv(10, a, b), Some("StrictXV")),
            "V" => (|a, b| v::xv(5, a, b), Some("StrictXV")),
            _ => (v::greater_than, None),
        };
        self.optional_marks.extend(negative.filter(|_| self.in_choice));
        self.spend(cells.len().saturating_mul(cells.len()))?;
        let touch = |&(a, b): &(Cell, Cell)| {
            self.geometry.offset(a, b).is_some_and(|(down, right)| down.abs() + right.abs() == 1)
        };
        let rules: Vec<Rule> = all_pairs(cells).filter(touch).map(|(a, b)| mark(a, b)).collect();
        if rules.is_empty() { Err("no two of its cells share a side".into()) } else { Ok(rules) }
    }

    /// A code, then lists of cells, which an empty argument or a `_name` sets apart.
    fn coded(&mut self, name: &str, code: &str, args: &[&str]) -> Read<Vec<Rule>> {
        let lists = args
            .split(|arg| arg.is_empty() || arg.starts_with('_'))
            .filter(|list| !list.is_empty());
        let (least, most) = self.board.bounds();
        if name == "Regex" {
            let pattern = codes::pattern(code)?;
            self.spend(pattern.len().saturating_mul(args.len()))?;
            let rule = |list| {
                let rule = v::matches(&pattern, self.cells(list)?)?;
                self.spend(rule.weight(&self.board)).map(|()| rule)
            };
            return lists.map(rule).collect();
        } else if name == "NFA" {
            let machine = codes::machine(code, least)?;
            let rule = |mut segments: Vec<Vec<Cell>>| match segments.len() {
                1 => v::automaton(&machine, segments.remove(0)),
                _ => v::segmented_automaton(&machine, most + 1, segments),
            };
            return lists.map(|list| self.segments(list).map(rule)).collect();
        }
        // The older rules have two characters of the code the other way round.
        let swap = |c: char| {
            if c == '-' {
                '_'
            } else if c == '_' {
                '-'
            } else {
                c
            }
        };
        let code: String =
            if name.starts_with("Binary") { code.chars().map(swap).collect() } else { code.into() };
        let values = self.board.values().len();
        let bits = codes::bit_set(&code)?.into_iter().filter(|&bit| bit < values * values);
        let tuples: Vec<Vec<Value>> = bits
            .map(|bit| vec![least + (bit / values) as Value, least + (bit % values) as Value])
            .collect();
        let mut rules = Vec::new();
        for list in lists {
            let cells = self.cells(list)?;
            let (count, is_clique) = (cells.len(), name.ends_with('X'));
            self.spend(
                (if is_clique { count.saturating_mul(count) / 2 } else { count })
                    .saturating_mul(8 + tuples.len()),
            )?;
            let pairs: Vec<(Cell, Cell)> = if is_clique {
                all_pairs(&cells).collect()
            } else {
                cells.windows(2).map(|pair| (pair[0], pair[1])).collect()
            };
            rules.extend(pairs.into_iter().map(|(a, b)| v::allowed([a, b], tuples.clone())));
        }
        Ok(rules)
    }

    fn outside(&self, name: &str, first: &str, rest: &[&str]) -> Read<Vec<Rule>> {
        if !self.geometry.is_sudoku || !self.copies.is_empty() {
            return Err("it needs a sudoku grid, and cannot be replicated".into());
        }
        let build: fn(Value, Vec<Cell>) -> Rule = match (name, rest) {
            ("LittleKiller", [start]) => {
                return Ok(vec![v::little_killer(
                    number(first)?,
                    self.diagonal_from(self.cell(start)?)?,
                )]);
            }
            ("Sandwich", [line]) => return Ok(vec![v::sandwich(number(first)?, self.line(line)?)]),
            ("XSum", [_] | [_, _]) => |total, line| v::x_sum(total.into(), line),
            ("Skyscraper", [_] | [_, _]) => v::skyscraper,
            ("HiddenSkyscraper", [_] | [_, _]) => v::hidden_skyscraper,
            ("NumberedRoom", [_] | [_, _]) => v::numbered_room,
            ("FullRank", [_] | [_, _]) if self.geometry.ranks_may_tie => {
                |rank, line| v::tied_rank(rank.max(0) as usize, line)
            }
            ("FullRank", [_] | [_, _]) => |rank, line| v::full_rank(rank.max(0) as usize, line),
            _ => return Err("it has the wrong number of arguments".into()),
        };
        let line = self.line(first)?;
        let ways = [line.clone(), line.into_iter().rev().collect()];
        rest.iter()
            .zip(ways)
            .filter(|(clue, _)| !clue.is_empty())
            .map(|(clue, line)| Ok(build(number(clue)?, line)))
            .collect()
    }

    /// `R3` or `C12`.
    fn line(&self, name: &str) -> Read<Vec<Cell>> {
        let line = match name.split_at_checked(1).map(|(kind, number)| (kind, number.parse())) {
            Some(("R", Ok(row))) => self.board.row(row),
            Some(("C", Ok(column))) => self.board.column(column),
            _ => Vec::new(),
        };
        if line.is_empty() {
            Err(format!("the line {name:.20} is not on the grid"))
        } else {
            Ok(line)
        }
    }

    fn diagonal_from(&self, start: Cell) -> Read<Vec<Cell>> {
        let way = iss::diagonal_from(start, &self.board)
            .ok_or_else(|| format!("no diagonal starts at {start}"))?;
        Ok(std::iter::successors(Some(start), |&at| self.geometry.step(at, way)).collect())
    }

    fn island(&self, prefix: &str, args: &[&str]) -> Read<Rule> {
        let sheet = self
            .geometry
            .sheets
            .iter()
            .find(|sheet| sheet.prefix == prefix)
            .ok_or_else(|| format!("there is no group {prefix:.20}"))?;
        let values = numbers(args.first().unwrap_or(&""))?;
        let size: Option<usize> =
            args.get(1).filter(|size| !size.is_empty()).map(|size| number(size)).transpose()?;
        let rows = sheet.cells.chunks(sheet.width).map(<[Cell]>::to_vec).collect();
        Ok(v::island(
            self.board.values().filter(|value| values.contains(&value)),
            size.unwrap_or(1),
            size.unwrap_or(sheet.cells.len()),
            rows,
        ))
    }
}

/// A cell that is listed twice counts twice towards the total, and need not differ from itself.
fn cage(total: i64, cells: Vec<Cell>) -> Rule {
    match each_once(&cells) {
        once if once.len() == cells.len() => v::cage(total, cells),
        once => Rule::all([v::distinct(once), v::weighted_sum(total, vec![1; cells.len()], cells)]),
    }
}

fn all_pairs(cells: &[Cell]) -> impl Iterator<Item = (Cell, Cell)> + '_ {
    cells.iter().enumerate().flat_map(|(at, &a)| cells[at + 1..].iter().map(move |&b| (a, b)))
}
