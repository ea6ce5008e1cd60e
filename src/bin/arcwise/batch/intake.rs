//! Gathers jobs into batches.

use super::task::Task;
use crate::context::Context;
use crate::input::{Job, Jobs};
use crate::turn::Turn;
use arcwise::Puzzle;
use std::collections::VecDeque;
use std::time::{Duration, Instant};

/// The most plain 9x9 puzzles that a thread takes at once, for the kernel and otherwise.
const KERNEL_BATCH: usize = 1024;
const GENERAL_BATCH: usize = 32;

/// Some plain 9x9 puzzles, or one job of any other kind.
pub struct Batch<'a> {
    /// Its position among the batches, from 0.
    pub number: usize,
    pub jobs: Vec<Job<'a>>,
    /// The time that reading one job took, and the moment at which all were read.
    pub reading: Duration,
    pub start: Instant,
    /// The threads, and the part of the search, that each job gets.
    pub threads: usize,
    pub shard: Option<(usize, usize)>,
    pub turn: Turn,
}

pub struct Intake<'a, J> {
    jobs: J,
    ahead: VecDeque<Job<'a>>,
    /// The threads that take batches.
    workers: usize,
    splits_search: bool,
    taken: usize,
    batches: usize,
}

impl<'a, J: Jobs<'a>> Intake<'a, J> {
    pub fn new(mut jobs: J, context: &Context, task: &dyn Task, workers: usize) -> Self {
        let may_split = context.options.shard.is_some() && task.splits_search();
        let ahead: VecDeque<Job> = jobs.by_ref().take(if may_split { 2 } else { 0 }).collect();
        Intake { jobs, splits_search: ahead.len() == 1, ahead, workers, taken: 0, batches: 0 }
    }

    pub fn take(&mut self, context: &Context, task: &dyn Task) -> Option<Batch<'a>> {
        let most = match task.kernel_limit().and(context.kernel()) {
            // Small batches at first, so that a short file is shared out too.
            Some(_) if self.workers > 1 => KERNEL_BATCH.min(192 + self.taken / 4),
            Some(_) => KERNEL_BATCH,
            None if task.is_quick() => GENERAL_BATCH,
            None => 1,
        };
        let (start, was_ready) = (Instant::now(), self.jobs.is_ready());
        let jobs = Some(self.gather(most, context)).filter(|jobs| !jobs.is_empty())?;
        // A wait for input is no part of a puzzle's time.
        let reading = if was_ready { start.elapsed() / jobs.len() as u32 } else { Duration::ZERO };
        let threads = if self.workers == 1 || self.is_only_batch() { context.threads } else { 1 };
        self.taken += jobs.len();
        self.batches += 1;
        Some(Batch {
            number: self.batches - 1,
            jobs,
            reading,
            start: Instant::now(),
            threads,
            shard: context.options.shard.filter(|_| self.splits_search),
            turn: Turn::default(),
        })
    }

    fn gather(&mut self, most: usize, context: &Context) -> Vec<Job<'a>> {
        let shard = context.options.shard.filter(|_| !self.splits_search);
        let mut jobs = Vec::new();
        while jobs.len() < most && !context.cancel.is_cancelled() {
            let Some(job) = self.ahead.pop_front().or_else(|| self.jobs.next()) else { break };
            let is_classic = job.puzzle.as_ref().is_ok_and(Puzzle::is_classic);
            if !is_classic && !jobs.is_empty() {
                self.ahead.push_front(job);
                break;
            }
            let is_ours =
                |(part, parts): (usize, usize)| (job.number - 1) % parts as u64 + 1 == part as u64;
            jobs.extend(shard.is_none_or(is_ours).then_some(job));
            let can_gather = is_classic && self.jobs.is_ready();
            if !jobs.is_empty() && !can_gather {
                break;
            }
        }
        jobs
    }

    /// Whether the batch being taken is the first, with no other in sight.
    fn is_only_batch(&mut self) -> bool {
        // What follows a lone puzzle may be no more than a comment.
        if self.batches == 0 && self.ahead.is_empty() && self.jobs.is_ready() {
            self.ahead.extend(self.jobs.next());
        }
        self.batches == 0 && self.ahead.is_empty() && !self.jobs.is_ready()
    }
}
