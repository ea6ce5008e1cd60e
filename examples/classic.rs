//! Solves a classic sudoku, given in any format.

use arcwise::{Puzzle, ReadError, Verdict};

fn main() -> Result<(), ReadError> {
    let puzzle: Puzzle =
        "071400005000050080003907600000001000090806003000000820060040708300000090000085000"
            .parse()?;
    match puzzle.solve() {
        Verdict::Unique(solution) => print!("{}", puzzle.draw(&solution, false)),
        Verdict::Multiple(..) => println!("It has several solutions."),
        Verdict::None => println!("It has no solution."),
    }
    Ok(())
}
