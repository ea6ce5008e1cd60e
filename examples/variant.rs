//! Builds the Miracle Sudoku, by Mitchell Lee, from the built-in rules.

use arcwise::variants::{anti_king, anti_knight, non_consecutive};
use arcwise::{Puzzle, PuzzleError, Verdict, cell};

fn main() -> Result<(), PuzzleError> {
    let mut puzzle = Puzzle::sudoku(9)?;
    puzzle.add(anti_knight())?.add(anti_king())?.add(non_consecutive())?;
    puzzle.give(cell(5, 3), 1)?.give(cell(6, 7), 2)?;
    if let Verdict::Unique(solution) = puzzle.solve() {
        println!("{}", puzzle.line(&solution));
    }
    Ok(())
}
