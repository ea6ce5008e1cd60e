//! The grid of an ISS string, and its groups of further cells.

use super::entry::Entry;
use super::{chaos, doppelganger};
use crate::csp::{Domain, Value};
use crate::formats::iss::{self, LARGEST};
use crate::grid::{Cell, Declaration, Puzzle, cell, limits};
use crate::sudoku::variants;
use rustc_hash::FxHashMap;
use std::collections::BTreeMap;

/// The entries that shape the grid, and are no clues.
pub(super) const DECLARATIONS: [&str; 9] = [
    "Shape",
    "Var",
    "NoBoxes",
    "RegionSize",
    "Jigsaw",
    "SearchPriority",
    "ChaosConstruction",
    "Doppelganger",
    "FullRankTies",
];

/// The grid, or a `Var` group: cells laid out in rows.
pub(super) struct Sheet {
    pub prefix: String,
    pub cells: Vec<Cell>,
    pub width: usize,
}

pub(super) struct Geometry {
    /// The grid comes first.
    pub sheets: Vec<Sheet>,
    variables: FxHashMap<String, Cell>,
    pub is_sudoku: bool,
    pub has_region_size: bool,
    /// For each cell of the grid, the variable of its region, if this is a chaos construction.
    pub regions: Vec<Cell>,
    /// Whether a line with a rank may equal another.
    pub ranks_may_tie: bool,
    /// Jigsaw pieces that hold beside the boxes.
    pub extra_regions: Vec<Vec<Cell>>,
}

fn size(text: &str) -> Option<(usize, usize)> {
    text.split_once('x')
        .and_then(|(height, width)| Some((height.parse().ok()?, width.parse().ok()?)))
}

impl Geometry {
    pub fn read(entries: &[Entry]) -> Result<(Geometry, Puzzle), String> {
        let named = |name: &'static str| entries.iter().filter(move |entry| entry.name == name);
        let only = |name: &'static str| match named(name).next() {
            Some(first) if named(name).any(|other| other.args != first.args) => {
                Err(format!("there are two different {name} rules"))
            }
            first => Ok(first.map(|entry| &entry.args[..])),
        };
        let shape = only("Shape")?.filter(|args| !args.is_empty()).unwrap_or(&["9x9"]);
        let (mut puzzle, is_sudoku) = read_shape(shape)
            .ok_or_else(|| format!("Shape~{:.40} is not a shape that ISS has", shape.join("~")))?;
        let (height, width) = (puzzle.board().height(), puzzle.board().width());
        let region_size = match only("RegionSize")? {
            Some(args) => args
                .concat()
                .parse()
                .ok()
                .filter(|size| (1..=LARGEST).contains(size))
                .ok_or("RegionSize needs a size from 1 to 16")?,
            None => height.max(width),
        };
        let mut pieces = Vec::new();
        for entry in named("Jigsaw") {
            pieces.extend(jigsaw_pieces(entry.args.last().unwrap_or(&""), &puzzle, region_size)?);
        }
        if is_sudoku {
            let shape = iss::box_shape(height, width, region_size);
            shape.map_or(Ok(()), |(height, width)| puzzle.set_boxes(height, width))?;
            if shape.is_none() || named("NoBoxes").next().is_some() {
                // Pieces from several layouts may overlap, and then only stand as rules.
                if puzzle.set_regions(pieces.clone()).is_ok() {
                    pieces.clear()
                } else {
                    _ = puzzle.set_regions(Vec::new())?
                }
            }
            puzzle.set_houses(true, true);
        }
        let ties = only("FullRankTies")?.map_or("only-unclued".into(), <[&str]>::concat);
        match &ties[..] {
            "none" => _ = puzzle.add(variants::no_rank_ties())?,
            "any" | "only-unclued" => {}
            _ => return Err("FullRankTies needs `none`, `only-unclued` or `any`".into()),
        }
        let grid = Sheet { prefix: String::new(), cells: puzzle.board().cells().to_vec(), width };
        let mut geometry = Geometry {
            sheets: vec![grid],
            variables: FxHashMap::default(),
            is_sudoku,
            has_region_size: named("RegionSize").next().is_some(),
            regions: Vec::new(),
            ranks_may_tie: ties == "any",
            extra_regions: pieces,
        };
        named("Var").try_for_each(|entry| geometry.add_group(&entry.args, &mut puzzle))?;
        let is_on = |name: &'static str| match only(name)? {
            Some(args) if !is_sudoku || !args.is_empty() => {
                Err(format!("{name} needs a sudoku grid, and no arguments"))
            }
            args => Ok(args.is_some()),
        };
        if is_on("Doppelganger")? {
            doppelganger::declare(region_size, &mut geometry, &mut puzzle)?;
        }
        if is_on("ChaosConstruction")? {
            chaos::declare(region_size, &mut geometry, &mut puzzle)?;
        }
        Ok((geometry, puzzle))
    }

    /// Declares the variables that a rule brings with it, under ISS's `prefix` and our `name`.
    pub fn add_array(
        &mut self,
        (prefix, name): (&str, &str),
        shape: &[usize],
        values: Domain,
        puzzle: &mut Puzzle,
    ) -> Result<Vec<Cell>, String> {
        let mut array = Declaration::single(name.into(), values);
        array.shape = shape.to_vec();
        let (cells, width) = (puzzle.declare(array)?, shape[shape.len() - 1]);
        let names = cells.iter().zip(1..).map(|(&cell, nth)| (format!("{prefix}{nth}"), cell));
        self.variables.extend(names);
        self.sheets.push(Sheet { prefix: prefix.into(), cells: cells.clone(), width });
        Ok(cells)
    }

    fn add_group(&mut self, args: &[&str], puzzle: &mut Puzzle) -> Result<(), String> {
        let letters = args.first().filter(|name| {
            (1..=20).contains(&name.len()) && name.bytes().all(|c| c.is_ascii_uppercase())
        });
        let prefix = format!("V{}", letters.ok_or("Var needs a name in capital letters")?);
        let (count, width) =
            match args.get(2).copied().filter(|text| !text.is_empty()).unwrap_or("1") {
                text if text.contains('x') => {
                    size(text).map(|(height, width)| (height.saturating_mul(width), width))
                }
                text => text.parse().ok().map(|count| (count, self.sheets[0].width)),
            }
            .filter(|&(count, _)| count > 0)
            .ok_or("Var needs a size, such as 9 or 9x9")?;
        limits::VARIABLES.check(count)?;
        if self.variables.contains_key(&prefix)
            || self.variables.contains_key(&format!("{prefix}1"))
        {
            return Err(format!("there are two groups named {prefix}"));
        }
        let mut cells = Vec::with_capacity(count);
        for number in 1..=count {
            let name = if count == 1 { prefix.clone() } else { format!("{prefix}{number}") };
            cells.push(puzzle.variable(&name, puzzle.board().values().clone())?);
            self.variables.insert(name, cells[number - 1]);
        }
        self.sheets.push(Sheet { prefix, cells, width });
        Ok(())
    }

    /// Rows and columns past 9 are letters, from `a`.
    pub fn cell(&self, name: &str) -> Result<Cell, String> {
        let digit = |byte: u8| char::from(byte).to_digit(17).map(|digit| digit as usize);
        let named = match *name.as_bytes() {
            [b'R' | b'r', row, b'C' | b'c', column] => {
                digit(row).zip(digit(column)).map(|(row, column)| cell(row, column))
            }
            _ => self.variables.get(name).copied(),
        };
        named
            .filter(|&cell| self.place(cell).is_some())
            .ok_or_else(|| format!("the cell {name:.20} is not on the grid"))
    }

    /// A cell's sheet, and its position there.
    pub fn place(&self, cell: Cell) -> Option<(usize, usize)> {
        let sheet = self.sheets.partition_point(|sheet| sheet.cells[0] <= cell).checked_sub(1)?;
        Some((sheet, self.sheets[sheet].cells.binary_search(&cell).ok()?))
    }

    /// The rows and columns from one cell to another of its sheet.
    pub fn offset(&self, from: Cell, to: Cell) -> Option<(isize, isize)> {
        let ((sheet, from), (other, to)) = (self.place(from)?, self.place(to)?);
        let (from, to, width) = (from as isize, to as isize, self.sheets[sheet].width as isize);
        (sheet == other).then(|| (to / width - from / width, to % width - from % width))
    }

    pub fn step(&self, from: Cell, (down, right): (isize, isize)) -> Option<Cell> {
        let (sheet, at) = self.place(from)?;
        let Sheet { cells, width, .. } = &self.sheets[sheet];
        let column = (at % width).checked_add_signed(right).filter(|column| column < width)?;
        cells.get((at / width).checked_add_signed(down)? * width + column).copied()
    }
}

/// `9x9`, then the values as `15` or `0-8`, then `Raw` for a grid with no houses.
fn read_shape(args: &[&str]) -> Option<(Puzzle, bool)> {
    let (height, width) = size(args[0])
        .filter(|&(height, width)| height.min(width) > 0 && height.max(width) <= LARGEST)?;
    let (least, most): (Value, Value) = match args.get(1).copied().unwrap_or_default() {
        "" => (1, height.max(width) as Value),
        range => range
            .split_once('-')
            .or(Some(("1", range)))
            .and_then(|(a, b)| a.parse().ok().zip(b.parse().ok()))?,
    };
    let is_sudoku = match args.get(2..).unwrap_or_default() {
        [] | ["Sudoku"] => true,
        ["Raw"] => false,
        _ => return None,
    };
    let fewest = if is_sudoku { height.max(width) } else { 1 };
    let is_valid = matches!(least, 0 | 1)
        && (least + fewest as Value - 1..least + LARGEST as Value).contains(&most);
    Some((is_valid.then(|| Puzzle::grid(height, width, least..=most).ok())??, is_sudoku))
}

/// One label may be of another size: it marks the cells that are in no piece.
fn jigsaw_pieces(layout: &str, puzzle: &Puzzle, size: usize) -> Result<Vec<Vec<Cell>>, String> {
    let board = puzzle.board();
    if layout.chars().count() != board.cells().len() {
        return Err(format!(
            "Jigsaw needs {} cells, and has {}",
            board.cells().len(),
            layout.chars().count()
        ));
    }
    let mut labelled: BTreeMap<char, Vec<Cell>> = BTreeMap::new();
    layout
        .chars()
        .zip(board.cells())
        .for_each(|(label, &cell)| labelled.entry(label).or_default().push(cell));
    let could_be_piece = board.height().max(board.width())..=board.values().len();
    let (pieces, others): (Vec<_>, Vec<_>) =
        labelled.into_values().partition(|piece| could_be_piece.contains(&piece.len()));
    if others.len() > 1 || pieces.iter().any(|piece| piece.len() != size) {
        return Err(format!("Jigsaw needs pieces of {size} cells"));
    }
    Ok(pieces)
}
