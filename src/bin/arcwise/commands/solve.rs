use crate::args::Solve;
use crate::batch::Task;
use crate::reply::{Failure, Page, Reply};
use arcwise::{Answer, Puzzle, Search, Solution};
use std::ops::ControlFlow;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, PoisonError};

impl Solve {
    /// Local search cannot tell whether there is a second solution.
    fn stops_at_first(&self, reply: &Reply) -> bool {
        self.first || reply.context.method.search == Search::MinConflicts
    }

    fn show(
        &self,
        puzzle: &Puzzle,
        solution: Option<&Solution>,
        is_unique: bool,
        reply: &mut Reply,
    ) {
        match solution {
            None => reply.unsolvable(puzzle),
            Some(solution) if self.stops_at_first(reply) => {
                reply.solution("solved", puzzle, solution)
            }
            Some(solution) => {
                reply.solution(if is_unique { "unique" } else { "multiple" }, puzzle, solution)
            }
        }
    }
}

impl Task for Solve {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        if puzzle.has_objective() && !self.first {
            return optimize(puzzle, reply);
        } else if self.stops_at_first(reply) {
            let solution = reply.ask(puzzle, |solver| solver.first())?;
            self.show(puzzle, solution.as_ref(), false, reply);
        } else {
            let verdict = reply.ask(puzzle, |solver| solver.solve())?;
            self.show(
                puzzle,
                verdict.solution(),
                matches!(verdict, arcwise::Verdict::Unique(_)),
                reply,
            );
        }
        Ok(())
    }

    fn kernel_limit(&self) -> Option<u64> {
        Some(if self.first { 1 } else { 2 })
    }

    fn answer_from_kernel(&self, puzzle: &Puzzle, answer: Answer, reply: &mut Reply) -> bool {
        self.show(puzzle, answer.solution.as_ref(), answer.count == 1, reply);
        true
    }

    fn is_quick(&self) -> bool {
        true
    }
}

fn optimize(puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
    let (progress, mut best) = (&reply.context.output.progress, None);
    let outcome = reply.ask(puzzle, |solver| {
        solver.optimize(|better| {
            progress.set_best(Some(better.objective));
            best = Some(better.clone());
        })
    });
    progress.set_best(None);
    match (best, outcome) {
        (Some(best), outcome) => reply.best(puzzle, &best, outcome.err()),
        (None, Ok(_)) => reply.unsolvable(puzzle),
        (None, Err(stopped)) => return Err(stopped.into()),
    }
    Ok(())
}

/// `solve --random`, with its seed.
pub struct Random(pub u64);

impl Task for Random {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        let found = reply.ask(puzzle, |solver| {
            *solver = solver.clone().seed(self.0);
            solver.first()
        });
        match found? {
            None => reply.unsolvable(puzzle),
            Some(solution) if reply.is_json() => {
                reply.open("solved");
                reply.field("seed", self.0);
                reply.solution_fields(puzzle, &solution);
                reply.close();
            }
            Some(solution) => reply.solution("solved", puzzle, &solution),
        }
        Ok(())
    }
}

/// `solve --all`, with its limit.
pub struct All(pub Option<u64>);

impl Task for All {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        reply.page.stream(reply.context, reply.turn);
        let Reply { context, job, turn, threads, shard, spent, start, stats, .. } = *reply;
        let (limit, found) = (self.0.unwrap_or(u64::MAX), AtomicU64::new(0));
        // With --stats, the latest solution is held back, so that the last one can carry the totals.
        let held: Mutex<Option<Solution>> = Mutex::default();
        let visit = |batch: &[Solution]| {
            let before = found.fetch_add(batch.len() as u64, Relaxed);
            let mut page = Page::default();
            let mut part =
                Reply { context, job, page: &mut page, turn, threads, shard, spent, start, stats };
            for (solution, _) in batch.iter().zip(before..limit) {
                if !context.options.stats {
                    part.solution("solved", puzzle, solution);
                } else if let Some(earlier) =
                    held.lock().unwrap_or_else(PoisonError::into_inner).replace(solution.clone())
                {
                    part.solution("solved", puzzle, &earlier);
                }
            }
            page.stream(context, turn);
            if before + batch.len() as u64 >= limit {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        };
        let listed = reply.ask(puzzle, |solver| solver.for_each(visit));
        held.into_inner()
            .unwrap_or_default()
            .iter()
            .for_each(|last| reply.solution("solved", puzzle, last));
        listed?;
        // An empty shard says nothing about the whole.
        if found.into_inner() == 0 && shard.is_none_or(|(_, parts)| parts == 1) {
            reply.unsolvable(puzzle);
        }
        Ok(())
    }

    fn is_serial(&self) -> bool {
        true
    }

    fn splits_search(&self) -> bool {
        true
    }
}
