//! An empty grid has over 10^21 solutions. Each is found only when it is asked for.

use arcwise::{Puzzle, PuzzleError};

fn main() -> Result<(), PuzzleError> {
    let puzzle = Puzzle::sudoku(9)?;
    for solution in puzzle.model().solutions().take(5) {
        println!("{}", puzzle.line(&solution));
    }
    Ok(())
}
