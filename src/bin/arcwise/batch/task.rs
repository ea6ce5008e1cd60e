//! What a command does with each puzzle, and how a batch is put to it.

use super::intake::Batch;
use crate::context::Context;
use crate::reply::{Failure, Page, Reply};
use arcwise::{Answer, Puzzle, Stats, Stopped};
use std::time::Instant;

/// What a command does with each puzzle.
pub trait Task: Sync {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure>;

    /// How many solutions the 9x9 kernel should look for, if its answer can serve.
    fn kernel_limit(&self) -> Option<u64> {
        None
    }

    /// Replies from the kernel's answer, and says whether that was enough.
    fn answer_from_kernel(&self, _puzzle: &Puzzle, _answer: Answer, _reply: &mut Reply) -> bool {
        false
    }

    /// Whether it takes one puzzle at a time, as it must if it writes while it works.
    fn is_serial(&self) -> bool {
        false
    }

    /// Whether `--shard` splits the search of a lone puzzle.
    fn splits_search(&self) -> bool {
        false
    }

    /// Whether each puzzle has one line of output in the line format.
    fn keeps_lines(&self) -> bool {
        true
    }

    /// Whether the jobs are quick enough to be handed out several at a time, if they are plain 9x9.
    fn is_quick(&self) -> bool {
        false
    }

    /// Writes what comes after the last puzzle.
    fn finish(&self, _context: &Context) {}
}

impl Batch<'_> {
    fn reply<'r>(&'r self, at: usize, context: &'r Context, page: &'r mut Page) -> Reply<'r> {
        Reply {
            context,
            job: &self.jobs[at],
            page,
            turn: &self.turn,
            threads: self.threads,
            shard: self.shard,
            spent: self.reading,
            start: self.start,
            stats: Stats::default(),
        }
    }

    pub fn answer(&self, context: &Context, task: &dyn Task) -> Page {
        let kernel = context.kernel().zip(task.kernel_limit()).filter(|_| self.shard.is_none());
        let puzzles = self.jobs.iter().filter_map(|job| job.puzzle.as_ref().ok());
        let answers = kernel.map(|(kernel, limit)| kernel.solve(puzzles, limit));
        let mut answers = answers.unwrap_or_default().into_iter();
        let spent = self.reading + self.start.elapsed() / self.jobs.len() as u32;
        let is_timed = context.options.stats || context.options.timeout.is_some();
        let mut page = Page::default();
        for (at, job) in self.jobs.iter().enumerate() {
            let start = if is_timed { Instant::now() } else { self.start };
            let mut reply = Reply { spent, start, ..self.reply(at, context, &mut page) };
            let puzzle = job.puzzle.as_ref().map_err(|message| Failure::Refused(message.clone()));
            let outcome = puzzle.and_then(|puzzle| {
                puzzle.warnings().iter().for_each(|warning| reply.note("warning", warning));
                let answer = answers.next().flatten().or_else(|| {
                    let (kernel, _) = kernel.filter(|&(_, limit)| limit > 0)?;
                    kernel.solve_pencil_marks(puzzle, || reply.stopped().is_none())
                });
                let is_answered = answer.is_some_and(|answer| {
                    reply.stats = answer.stats;
                    task.answer_from_kernel(puzzle, answer, &mut reply)
                });
                if is_answered { Ok(()) } else { task.answer(puzzle, &mut reply) }
            });
            outcome.unwrap_or_else(|failure| reply.fail(failure, task.keeps_lines()));
            reply.report_stats();
        }
        page
    }

    /// What stands for the answers of a batch that was given up.
    pub fn unanswered(&self, context: &Context, task: &dyn Task) -> Page {
        let mut page = Page::default();
        for at in 0..self.jobs.len() {
            let mut reply = self.reply(at, context, &mut page);
            let stopped = reply.stopped().unwrap_or(Stopped::Timeout);
            reply.fail(stopped.into(), task.keeps_lines());
        }
        page
    }
}
