//! The shape of a puzzle: its cells and variables, and their values.

use super::cell::{Cell, cell};
use super::declaration::{Declaration, Enumeration, Site};
use super::error::PuzzleError;
use super::limits;
use crate::csp::{Domain, Value, Var, WIDEST_BITSET};
use std::sync::{Arc, OnceLock};

const HOLE: u32 = u32::MAX;

/// A grid, and any variables beside it. Families of cells come in reading order, without holes.
#[derive(Clone, Debug)]
pub struct Board {
    pub(super) height: usize,
    pub(super) width: usize,
    values: Domain,
    pub(crate) has_values: bool,
    /// The value of whatever lies off the grid, if it has one.
    pub(crate) beyond: Option<Value>,
    /// The cell of each variable: the grid's, then those outside it.
    places: Vec<Cell>,
    /// For each position in the grid, its variable.
    vars: Vec<u32>,
    /// The names of the grid's values, if they have any.
    pub(crate) enumeration: Option<Arc<Enumeration>>,
    /// The variables beside the grid, and the hidden ones. Those follow all others in the model.
    pub(crate) outside: Vec<Declaration>,
    pub(crate) hidden: Vec<Declaration>,
    cell_count: usize,
    candidates: usize,
    pub(crate) box_shape: Option<(usize, usize)>,
    /// Regions that stand in the place of the boxes.
    pub(crate) own_regions: Option<Vec<Vec<Cell>>>,
    /// [`Board::region_numbers`], once it has been asked for since the last edit.
    pub(super) known_regions: OnceLock<Vec<Option<usize>>>,
}

impl Board {
    pub(crate) fn new(
        height: usize,
        width: usize,
        values: Domain,
        holes: &[Cell],
    ) -> Result<Board, PuzzleError> {
        limits::SIDE.check(height.max(width))?;
        let candidates = (height * width).saturating_mul(stored_bits(&values));
        limits::CANDIDATES.check(candidates)?;
        let (height, width) = if height * width == 0 { (0, 0) } else { (height, width) };
        let (places, vars, outside) = (Vec::new(), vec![0; height * width], Vec::new());
        let mut board = Board {
            height,
            width,
            values,
            has_values: true,
            beyond: None,
            places,
            vars,
            enumeration: None,
            outside,
            hidden: Vec::new(),
            cell_count: 0,
            candidates,
            box_shape: None,
            own_regions: None,
            known_regions: OnceLock::new(),
        };
        for &hole in holes {
            let at = board
                .position(hole)
                .ok_or_else(|| PuzzleError::OffGrid { cell: hole, clue: "a hole".into() })?;
            board.vars[at] = HOLE;
        }
        for (at, var) in board.vars.iter_mut().enumerate().filter(|(_, var)| **var != HOLE) {
            *var = board.places.len() as u32;
            board.places.push(cell(at / width + 1, at % width + 1));
        }
        board.cell_count = board.places.len();
        Ok(board)
    }

    pub(crate) fn declare(&mut self, mut new: Declaration) -> Result<&Declaration, PuzzleError> {
        if new.site != Site::Beside {
            new.sides = self.sides_at(new.site).into();
            new.shape = vec![new.sides.len()];
        }
        let (count, bits) = (new.len(), stored_bits(&new.values));
        limits::VARIABLES
            .check(count.saturating_add(self.variables().len() + self.hidden_count()))?;
        limits::CANDIDATES.check(self.candidates + count * bits)?;
        self.candidates += count * bits;
        new.first = if new.is_hidden { self.hidden_count() } else { self.variables().len() };
        if !new.is_hidden {
            self.places.extend(new.cells());
        }
        let kind = if new.is_hidden { &mut self.hidden } else { &mut self.outside };
        kind.push(new);
        Ok(&kind[kind.len() - 1])
    }

    fn sides_at(&self, site: Site) -> Vec<[Cell; 2]> {
        match site {
            Site::Beside => Vec::new(),
            Site::Cells => self.cells().iter().map(|&cell| [cell; 2]).collect(),
            Site::Lines | Site::Borders => self.adjacent(),
            Site::Fences => {
                let touch_grid =
                    |sides: &[Cell; 2]| sides.iter().any(|&cell| self.var(cell).is_some());
                all_sides(self).filter(touch_grid).collect()
            }
        }
    }

    /// The variables on the edges of one kind, if it has them.
    pub(crate) fn edges(&self, site: Site) -> Option<&Declaration> {
        self.outside.iter().chain(&self.hidden).find(|own| own.site == site)
    }

    /// Where a cell or a variable stands, as in [`Declaration::sides`].
    pub(crate) fn site_of(&self, cell: Cell) -> Option<(Site, [Cell; 2])> {
        let Some((own, at)) = self.declaration_of(cell) else {
            return Some((Site::Cells, [cell; 2]));
        };
        Some((own.site, *own.sides.get(at - own.first)?))
    }

    /// Whether the cells hold anything. In a puzzle of lines or borders alone, each is always 0.
    pub fn has_values(&self) -> bool {
        self.has_values && self.height > 0
    }

    pub(crate) fn hidden_count(&self) -> usize {
        self.hidden.last().map_or(0, |last| last.first + last.len())
    }

    /// The declaration of a variable beside the grid, and its position among those of its kind.
    pub(super) fn declaration_of(&self, cell: Cell) -> Option<(&Declaration, usize)> {
        let (kind, at) = match cell.outside_index() {
            Some(at) => (&self.outside, at),
            None => (&self.hidden, cell.hidden_index()?),
        };
        Some((kind.get(kind.partition_point(|own| own.first + own.len() <= at))?, at))
    }

    /// The variables beside the grid that are not hidden, singly or in arrays.
    pub fn declarations(&self) -> &[Declaration] {
        &self.outside
    }

    /// The name that a value has in a cell or a variable, if it has one.
    pub fn label(&self, var: Var, value: Value) -> Option<&str> {
        let declared = self.declaration_of(self.cell_of(var));
        declared.map_or(&self.enumeration, |(own, _)| &own.enumeration).as_ref()?.label(value)
    }

    /// The number of rows: 0 for a puzzle with no grid.
    pub fn height(&self) -> usize {
        self.height
    }

    /// The number of columns.
    pub fn width(&self) -> usize {
        self.width
    }

    /// The values of the grid's cells.
    pub fn values(&self) -> &Domain {
        &self.values
    }

    pub(crate) fn values_of(&self, cell: Cell) -> &Domain {
        self.declaration_of(cell).map_or(&self.values, |(own, _)| &own.values)
    }

    /// The least and the greatest of the grid's values.
    pub(crate) fn bounds(&self) -> (Value, Value) {
        (self.values.min().unwrap_or(0), self.values.max().unwrap_or(0))
    }

    pub(super) fn position(&self, cell: Cell) -> Option<usize> {
        let inside =
            (1..=self.height).contains(&cell.row()) && (1..=self.width).contains(&cell.column());
        inside.then(|| (cell.row() - 1) * self.width + cell.column() - 1)
    }

    /// The cell's variable in the puzzle's model, unless it is off the grid.
    pub fn var(&self, cell: Cell) -> Option<Var> {
        if cell.has_position() {
            return Some(Var(self.vars[self.position(cell)?])).filter(|var| var.0 != HOLE);
        }
        let (own, at) = self.declaration_of(cell)?;
        Some(Var::at(at + if own.is_hidden { self.places.len() } else { self.cell_count }))
    }

    pub(crate) fn cell_of(&self, var: Var) -> Cell {
        let place = self.places.get(var.index()).copied();
        place.unwrap_or_else(|| Cell::hidden(var.index() - self.places.len()))
    }

    /// The cell of each of the model's variables, in order, up to the hidden ones.
    pub fn places(&self) -> &[Cell] {
        &self.places
    }

    /// `r1c2`, or the name of a variable outside the grid.
    pub fn name(&self, cell: Cell) -> String {
        self.declaration_of(cell).map_or_else(
            || cell.to_string(),
            |(own, at)| own.name_at(at, |side| self.var(side).is_some()),
        )
    }

    /// The grid's cells.
    pub fn cells(&self) -> &[Cell] {
        &self.places[..self.cell_count]
    }

    /// The variables outside the grid.
    pub fn variables(&self) -> &[Cell] {
        &self.places[self.cells().len()..]
    }

    /// Something for each position in the grid, row by row: `None` in a hole.
    pub fn table<T>(&self, entry: impl Fn(Var) -> T) -> Vec<Vec<Option<T>>> {
        let row =
            |row: &[u32]| row.iter().map(|&var| (var != HOLE).then(|| entry(Var(var)))).collect();
        self.vars.chunks(self.width.max(1)).map(row).collect()
    }

    pub(crate) fn has_holes(&self) -> bool {
        self.cells().len() < self.vars.len()
    }
}

/// Each pair of neighbours, in reading order, on the grid with a frame of one cell around it.
pub(super) fn all_sides(board: &Board) -> impl Iterator<Item = [Cell; 2]> {
    let corners =
        (0..=board.height).flat_map(|row| (0..=board.width).map(move |column| (row, column)));
    corners.flat_map(|(row, column)| {
        [cell(row, column + 1), cell(row + 1, column)].map(|next| [cell(row, column), next])
    })
}

/// The room that the solver may take for one variable. A wide one has only its two bounds.
fn stored_bits(values: &Domain) -> usize {
    if values.span() > WIDEST_BITSET { 128 } else { values.span() }
}
