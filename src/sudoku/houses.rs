//! Rows, columns and regions, as ordinary all-different constraints.

use crate::csp::{AllDifferent, Value};
use crate::grid::{Cell, Form, Posting, Puzzle, PuzzleError, Rule, limits};

/// The squarest box that is no taller than wide.
pub(crate) fn default_boxes(side: usize) -> (usize, usize) {
    let height = (1..=side.isqrt()).rev().find(|&height| side.is_multiple_of(height)).unwrap_or(1);
    (height, side / height)
}

impl Puzzle {
    /// An empty sudoku, with the squarest boxes that are no taller than wide.
    pub fn sudoku(side: usize) -> Result<Puzzle, PuzzleError> {
        limits::SIDE.check(side)?;
        let (height, width) = default_boxes(side);
        Puzzle::sudoku_with_boxes(height, width)
    }

    /// An empty sudoku whose boxes have this shape.
    pub fn sudoku_with_boxes(height: usize, width: usize) -> Result<Puzzle, PuzzleError> {
        let mut puzzle = Puzzle::latin(height.saturating_mul(width))?;
        puzzle.set_boxes(height, width)?;
        puzzle.set_houses(true, true);
        Ok(puzzle)
    }

    /// An empty Latin square: distinct rows and columns.
    pub fn latin(side: usize) -> Result<Puzzle, PuzzleError> {
        limits::SIDE.check(side)?;
        if side == 0 {
            return Err(PuzzleError::Invalid("a grid needs a side of at least 1".into()));
        }
        let mut puzzle = Puzzle::grid(side, side, 1..=side as Value)?;
        puzzle.set_houses(true, false);
        Ok(puzzle)
    }

    /// Sets the regions. In a sudoku they take the boxes' place, which makes a jigsaw; in another
    /// grid they are only there for rules to use. A cell may be in none.
    pub fn set_regions(&mut self, regions: Vec<Vec<Cell>>) -> Result<&mut Puzzle, PuzzleError> {
        let mut taken = vec![false; self.board().cells().len()];
        for &cell in regions.iter().flatten() {
            match self.board().var(cell).and_then(|var| taken.get_mut(var.index())) {
                None => return Err(PuzzleError::OffGrid { cell, clue: "a region".into() }),
                Some(true) => {
                    return Err(PuzzleError::Invalid(format!("{cell} is in two regions")));
                }
                Some(taken) => *taken = true,
            }
        }
        let mut regions: Vec<Vec<Cell>> =
            regions.into_iter().filter(|region| !region.is_empty()).collect();
        regions.iter_mut().for_each(|region| region.sort_unstable());
        regions.sort_unstable();
        let board = &mut self.edit().board;
        board.own_regions = (regions != board.boxes()).then_some(regions);
        Ok(self)
    }

    pub(crate) fn set_boxes(&mut self, height: usize, width: usize) -> Result<(), PuzzleError> {
        let (rows, columns) = (self.board().height(), self.board().width());
        if height == 0
            || width == 0
            || !rows.is_multiple_of(height)
            || !columns.is_multiple_of(width)
        {
            return Err(PuzzleError::Invalid(format!(
                "boxes of {height}x{width} do not tile a grid of {rows}x{columns}"
            )));
        }
        self.edit().board.box_shape = Some((height, width));
        Ok(())
    }

    /// Says whether rows and columns hold distinct values, and whether regions do.
    pub(crate) fn set_houses(&mut self, lines: bool, regions: bool) {
        let layout = self.edit();
        (layout.latin, layout.distinct_regions) = (lines, regions);
        layout.background = Some(Rule::new(Form::Named("houses".into(), Vec::new()), move |to| {
            if lines {
                to.houses("row", to.board.rows());
                to.houses("column", to.board.columns());
            }
            if regions {
                to.houses(
                    if to.board.own_regions.is_some() { "region" } else { "box" },
                    to.board.regions(),
                );
            }
        }));
    }
}

impl Posting<'_> {
    /// Posts each house under a name such as "row 3".
    pub(super) fn houses(&mut self, kind: &str, houses: Vec<Vec<Cell>>) {
        let outer = self.name.clone();
        for (house, number) in houses.iter().zip(1..) {
            self.name = format!("{kind} {number}").into();
            self.add(AllDifferent::new(self.vars(house)));
        }
        self.name = outer;
    }
}
