//! The families that a board's cells form: lines, boxes, regions and neighbours.

use super::board::Board;
use super::cell::{Cell, cell};
use super::direction::Direction;

const SIDES: [(isize, isize); 2] = [(0, 1), (1, 0)];

impl Board {
    fn present(&self, cells: impl Iterator<Item = Cell>) -> Vec<Cell> {
        cells.filter(|&cell| self.var(cell).is_some()).collect()
    }

    /// The cells of a row, counted from 1.
    pub fn row(&self, row: usize) -> Vec<Cell> {
        self.present((1..=self.width).map(|column| cell(row, column)))
    }

    /// The cells of a column, counted from 1.
    pub fn column(&self, column: usize) -> Vec<Cell> {
        self.present((1..=self.height).map(|row| cell(row, column)))
    }

    /// Every row.
    pub fn rows(&self) -> Vec<Vec<Cell>> {
        (1..=self.height).map(|row| self.row(row)).collect()
    }

    /// Every column.
    pub fn columns(&self) -> Vec<Vec<Cell>> {
        (1..=self.width).map(|column| self.column(column)).collect()
    }

    /// Where a clue stands that looks along a whole row, column or diagonal: "above column 2".
    pub(crate) fn place_of_clue(&self, line: &[Cell]) -> Option<String> {
        let (_, way) = self.viewpoint(line)?;
        let first = line[0];
        Some(match way {
            (0, 1) => format!("left of row {}", first.row()),
            (0, _) => format!("right of row {}", first.row()),
            (1, 0) => format!("above column {}", first.column()),
            (_, 0) => format!("below column {}", first.column()),
            (1, 1) => format!("from {first} down and right"),
            (1, _) => format!("from {first} down and left"),
            (_, 1) => format!("from {first} up and right"),
            _ => format!("from {first} up and left"),
        })
    }

    /// The way into the grid from a spot that lies along one of its sides.
    pub(crate) fn way_in(&self, spot: Cell) -> Option<Direction> {
        let leads_in = |way: &Direction| {
            spot.shifted(way.step().0, way.step().1).and_then(|next| self.position(next)).is_some()
        };
        Direction::STRAIGHT.into_iter().find(leads_in).filter(|_| !self.covers(spot))
    }

    /// Whether a place is a cell or a hole.
    pub(crate) fn covers(&self, place: Cell) -> bool {
        self.position(place).is_some()
    }

    /// The cells that are seen from just off the grid, looking one way.
    pub(crate) fn ray(&self, from: Cell, way: (isize, isize)) -> Vec<Cell> {
        let next = |at: &Cell| at.shifted(way.0, way.1).filter(|&next| self.var(next).is_some());
        if way == (0, 0) || self.var(from).is_some() {
            return Vec::new();
        }
        std::iter::successors(next(&from), next).collect()
    }

    /// The place just off the grid, and the way to look from there, that has this [ray](Self::ray).
    pub(crate) fn viewpoint(&self, line: &[Cell]) -> Option<(Cell, (isize, isize))> {
        let &[first, second, ..] = line else { return None };
        let way = first.distance_to(second);
        let from = first.shifted(-way.0, -way.1)?;
        let is_step = way.0.abs().max(way.1.abs()) == 1;
        (is_step && self.position(from).is_none() && self.ray(from, way) == line)
            .then_some((from, way))
    }

    pub(crate) fn rectangle(
        &self,
        top: usize,
        left: usize,
        (height, width): (usize, usize),
    ) -> Vec<Cell> {
        self.present(
            (top..top + height)
                .flat_map(|row| (left..left + width).map(move |column| cell(row, column))),
        )
    }

    /// The boxes, if the grid has a box shape.
    pub fn boxes(&self) -> Vec<Vec<Cell>> {
        let Some(shape) = self.box_shape else { return Vec::new() };
        let band = |top| {
            (1..=self.width).step_by(shape.1).map(move |left| self.rectangle(top, left, shape))
        };
        (1..=self.height).step_by(shape.0).flat_map(band).collect()
    }

    /// The box-shaped windows of a windoku.
    pub(crate) fn windows(&self) -> Vec<Vec<Cell>> {
        let Some(shape) = self.box_shape else { return Vec::new() };
        let starts = |side: usize, size: usize| (2..=side.saturating_sub(size)).step_by(size + 1);
        let band =
            |top| starts(self.width, shape.1).map(move |left| self.rectangle(top, left, shape));
        starts(self.height, shape.0).flat_map(band).collect()
    }

    /// The regions: the boxes, unless others were set.
    pub fn regions(&self) -> Vec<Vec<Cell>> {
        self.own_regions.clone().unwrap_or_else(|| self.boxes())
    }

    pub(crate) fn has_regions(&self) -> bool {
        self.own_regions.as_ref().map_or(self.box_shape.is_some(), |own| !own.is_empty())
    }

    /// The position of a cell's region.
    pub(crate) fn region_of(&self, cell: Cell) -> Option<usize> {
        *self.known_regions.get_or_init(|| self.region_numbers()).get(self.var(cell)?.index())?
    }

    /// For each variable, the position of its region.
    pub(crate) fn region_numbers(&self) -> Vec<Option<usize>> {
        let mut numbers = vec![None; self.places().len()];
        for (number, region) in self.regions().into_iter().enumerate() {
            region
                .into_iter()
                .filter_map(|cell| self.var(cell))
                .for_each(|var| numbers[var.index()] = Some(number));
        }
        numbers
    }

    pub(crate) fn reach(
        &self,
        from: Cell,
        moves: impl IntoIterator<Item = (isize, isize)>,
    ) -> Vec<Cell> {
        self.present(moves.into_iter().filter_map(|(down, right)| from.shifted(down, right)))
    }

    fn pairs(&self, moves: &[(isize, isize)]) -> Vec<[Cell; 2]> {
        let from = |&a: &Cell| {
            moves.iter().filter_map(move |&(down, right)| Some([a, a.shifted(down, right)?]))
        };
        self.cells().iter().flat_map(from).filter(|&[_, b]| self.var(b).is_some()).collect()
    }

    /// The cells that share a side with `cell`.
    pub fn neighbours(&self, cell: Cell) -> Vec<Cell> {
        self.reach(cell, [(-1, 0), (0, -1), (0, 1), (1, 0)])
    }

    /// Each pair of cells that share a side, once.
    pub fn adjacent(&self) -> Vec<[Cell; 2]> {
        self.pairs(&SIDES)
    }

    /// Each pair of cells a king's move apart, once.
    pub fn kings(&self) -> Vec<[Cell; 2]> {
        self.pairs(&[(0, 1), (1, -1), (1, 0), (1, 1)])
    }

    /// Each pair of cells a knight's move apart, once.
    pub fn knights(&self) -> Vec<[Cell; 2]> {
        self.pairs(&[(1, -2), (1, 2), (2, -1), (2, 1)])
    }

    /// Every 2x2 block that has no hole.
    pub fn blocks(&self) -> Vec<Vec<Cell>> {
        let blocks =
            self.cells().iter().map(|corner| self.rectangle(corner.row(), corner.column(), (2, 2)));
        blocks.filter(|block| block.len() == 4).collect()
    }
}
