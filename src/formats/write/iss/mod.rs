//! A string of the Interactive Sudoku Solver.

mod codes;
mod constraints;
mod grid;
mod rules;

use crate::grid::{Puzzle, PuzzleError};

impl Puzzle {
    /// The puzzle as an ISS string. It fails if that would drop a rule.
    ///
    /// ```
    /// use arcwise::Puzzle;
    ///
    /// let puzzle: Puzzle = "sudoku 4\ncage(3, r1c1, r1c2)".parse()?;
    /// assert_eq!(puzzle.to_iss()?, ".Shape~4x4.Cage~3~R1C1~R1C2");
    /// # Ok::<(), Box<dyn std::error::Error>>(())
    /// ```
    pub fn to_iss(&self) -> Result<String, PuzzleError> {
        let (grid, mut text) = grid::Grid::declare(self)?;
        let mut writer = rules::Writer::new(&grid);
        for rule in super::leaves::leaves(self) {
            text.extend(writer.entries(rule, false)?);
        }
        Ok(text)
    }
}
