use crate::batch::Task;
use crate::reply::{Failure, Reply};
use arcwise::Puzzle;

pub struct Candidates;

impl Task for Candidates {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        match reply.ask(puzzle, |solver| solver.candidates())? {
            Some(left) => reply.candidates(
                if left.is_solved() { "unique" } else { "multiple" },
                puzzle,
                &left,
            ),
            None => reply.unsolvable(puzzle),
        }
        Ok(())
    }
}
