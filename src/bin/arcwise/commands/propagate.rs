use crate::batch::Task;
use crate::reply::{Failure, Reply};
use arcwise::{Level, Puzzle};

pub struct Propagate;

impl Task for Propagate {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        let method = reply.context.method;
        let left = reply.ask(puzzle, |solver| {
            if method.level.is_none() && method.algorithm.is_none() {
                *solver = solver.clone().level(Level::Hidden);
            }
            solver.propagate()
        })?;
        match left {
            Some(left) => {
                reply.candidates(if left.is_solved() { "solved" } else { "open" }, puzzle, &left)
            }
            None => reply.unsolvable(puzzle),
        }
        Ok(())
    }

    fn is_quick(&self) -> bool {
        true
    }
}
