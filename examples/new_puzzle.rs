//! Invents a grid puzzle from a closure: a Latin square whose rows zigzag.

use arcwise::{Puzzle, PuzzleError, Rule};

fn main() -> Result<(), PuzzleError> {
    let mut puzzle = Puzzle::latin(4)?;
    for row in puzzle.board().rows() {
        puzzle.add(Rule::relation("zigzag", row, |row| {
            row.windows(3).all(|w| (w[0] < w[1]) != (w[1] < w[2]))
        }))?;
    }
    println!("{} zigzag squares", puzzle.model().count());
    Ok(())
}
