//! The grid as ISS declares it, and the names of its cells.

use crate::csp::{Domain, Value};
use crate::formats::iss::{LARGEST, box_shape};
use crate::formats::write::leaves::{self, Call, LANGUAGE_ONLY, lacks};
use crate::grid::{Cell, Puzzle, PuzzleError};

pub(super) const FORMAT: &str = "an ISS string";
/// The grid's and all others together.
const MOST_CELLS: usize = 1000;

pub(super) struct Grid<'p> {
    pub puzzle: &'p Puzzle,
    /// The variables outside the grid, in groups that each have a prefix.
    groups: Vec<(String, &'p [Cell])>,
    /// The boxes that ISS gives a grid of this size.
    pub boxes: Option<(usize, usize)>,
    /// Whether ISS's regions are the puzzle's.
    pub has_regions: bool,
}

impl<'p> Grid<'p> {
    /// Also gives the entries for the shape, the houses and the givens.
    pub fn declare(puzzle: &'p Puzzle) -> Result<(Grid<'p>, String), PuzzleError> {
        let board = puzzle.board();
        let (height, width, (least, most)) = (board.height(), board.width(), board.bounds());
        let (side, is_latin) = (height.max(width), puzzle.layout.latin);
        let is_within =
            |&cell: &Cell| board.values_of(cell).iter().all(|v| board.values().contains(v));
        let lacking = if puzzle.needs_language() {
            Some(LANGUAGE_ONLY)
        } else if height == 0 || side > LARGEST || board.has_holes() {
            Some("a grid that is not a whole rectangle of side 1 to 16")
        } else if !matches!(least, 0 | 1)
            || board.values().len() > LARGEST
            || *board.values() != Domain::from(least..=most)
        {
            Some("values other than a run of up to 16, from 0 or 1")
        } else if is_latin && board.values().len() < side {
            Some("rows that differ with fewer values than cells")
        } else if !board.variables().iter().all(is_within) || board.places().len() > MOST_CELLS {
            Some("variables with values that the grid lacks, or over 1,000 cells")
        } else {
            None
        };
        lacking.map_or(Ok(()), |what| Err(lacks(FORMAT, what)))?;

        let mut text = format!(".Shape~{height}x{width}");
        if !is_latin || (least, most) != (1, side as Value) {
            text += &format!("~{least}-{most}{}", if is_latin { "" } else { "~Raw" });
        }
        let boxes = box_shape(height, width, side).filter(|_| is_latin);
        let mut grid = Grid { puzzle, groups: Vec::new(), boxes, has_regions: false };
        grid.declare_regions(&mut text);
        grid.declare_variables(&mut text);
        let mut givens = Vec::new();
        for &cell in board.places() {
            let values =
                puzzle.given(cell).map_or(board.values_of(cell).clone(), |given| [given].into());
            givens.extend((values != *board.values()).then(|| grid.marks(cell, &values)));
        }
        if !givens.is_empty() {
            text += &format!(".~{}", givens.join("~"));
        }
        Ok((grid, text))
    }

    fn declare_regions(&mut self, text: &mut String) {
        let (layout, board) = (&self.puzzle.layout, self.puzzle.board());
        let regions = if layout.distinct_regions { board.regions() } else { Vec::new() };
        let is_boxed = board.own_regions.is_none() && board.box_shape == self.boxes;
        if is_boxed && self.boxes.is_some() && layout.distinct_regions {
            self.has_regions = true;
            return;
        }
        *text += if self.boxes.is_some() { ".NoBoxes" } else { "" };
        let side = board.height().max(board.width());
        self.has_regions = layout.latin
            && regions.iter().all(|region| region.len() == side)
            && regions.len() * side == board.cells().len();
        if self.has_regions {
            let label = |number: Option<usize>| char::from_digit(number? as u32, 36);
            let labels = board.region_numbers().into_iter().filter_map(label);
            *text += &format!(".Jigsaw~{}", labels.collect::<String>().to_uppercase());
        } else {
            text.extend(regions.iter().map(|region| self.entry("AllDifferent", &[], region)));
        }
    }

    /// A run of variables whose names differ only in a number is one group. One that a rule lays
    /// out as a table gets that shape.
    fn declare_variables(&mut self, text: &mut String) {
        let board = self.puzzle.board();
        let stem = |cell: Cell| {
            board
                .name(cell)
                .trim_end_matches(|c: char| c.is_ascii_digit() || "[]".contains(c))
                .to_string()
        };
        let calls: Vec<Call> =
            leaves::leaves(self.puzzle).into_iter().filter_map(Call::of).collect();
        for (number, cells) in board.variables().chunk_by(|&a, &b| stem(a) == stem(b)).enumerate() {
            let letter = |place: usize| char::from(b'A' + (number / place % 26) as u8);
            let prefix: String =
                [676, 26, 1].into_iter().filter(|&p| p == 1 || p <= number).map(letter).collect();
            let table = calls.iter().find(|call| call.keyword == "island" && call.cells == cells);
            let size = match table.map(|call| call.groups()[0].len()) {
                Some(width) if width <= LARGEST && cells.len().is_multiple_of(width) => {
                    format!("{}x{width}", cells.len() / width)
                }
                _ => cells.len().to_string(),
            };
            *text += &format!(".Var~{prefix}~~{size}");
            self.groups.push((format!("V{prefix}"), cells));
        }
    }

    /// The prefix of the group that is these rows, which is empty for the grid itself.
    pub fn sheet(&self, rows: &[&[Cell]]) -> Option<&str> {
        let (board, cells) = (self.puzzle.board(), rows.concat());
        let width = rows.first()?.len();
        if rows.iter().any(|row| row.len() != width) || width > LARGEST {
            return None;
        } else if cells == board.cells() && width == board.width() {
            return Some("");
        }
        // The group took its shape from the first rule that lays it out.
        let calls = leaves::leaves(self.puzzle).into_iter().filter_map(Call::of);
        let first =
            calls.into_iter().find(|call| call.keyword == "island" && call.cells == cells)?;
        let group = self.groups.iter().find(|group| group.1 == cells && first.groups() == rows);
        group.map(|group| group.0.as_str())
    }

    /// Rows and columns past 9 are letters, from `a`.
    pub fn name(&self, cell: Cell) -> String {
        let digit = |number: usize| char::from_digit(number as u32, 17).unwrap_or('?');
        let in_group =
            self.groups.iter().find_map(|(prefix, cells)| match cells.binary_search(&cell) {
                Ok(_) if cells.len() == 1 => Some(prefix.clone()),
                found => found.ok().map(|at| format!("{prefix}{}", at + 1)),
            });
        in_group.unwrap_or_else(|| format!("R{}C{}", digit(cell.row()), digit(cell.column())))
    }

    /// `R1C1_2_3`.
    pub fn marks(&self, cell: Cell, values: &Domain) -> String {
        values.iter().fold(self.name(cell), |text, value| format!("{text}_{value}"))
    }

    pub fn entry(&self, name: &str, args: &[String], cells: &[Cell]) -> String {
        let args = args.iter().cloned().chain(cells.iter().map(|&cell| self.name(cell)));
        args.fold(format!(".{name}"), |text, arg| text + "~" + &arg)
    }
}

/// Entries that must all hold, as one alternative among others.
pub(super) fn alternative(entries: Vec<String>) -> String {
    match &entries[..] {
        [only] => only.clone(),
        _ => format!(".And{}.End", entries.concat()),
    }
}

pub(super) fn choice(alternatives: impl IntoIterator<Item = String>) -> String {
    format!(".Or{}.End", alternatives.into_iter().collect::<String>())
}
