//! Streams puzzles through a command on all cores, and writes the answers in the input's order.

use crate::context::Context;
use crate::input::{Job, Jobs};
use crate::output::Outcome;
use crate::reply::{Failure, Page, Reply};
use arcwise::{Answer, Puzzle, Stats};
use std::collections::{BTreeMap, VecDeque};
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};
use std::time::{Duration, Instant};

/// The most plain 9x9 puzzles that a thread takes at once, for the kernel and otherwise.
const KERNEL_BATCH: usize = 1024;
const GENERAL_BATCH: usize = 32;
/// How many batches may wait behind a slow one. This bounds the memory.
const BACKLOG: usize = 64;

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
}

struct Intake<'a, J> {
    jobs: J,
    ahead: VecDeque<Job<'a>>,
    taken: usize,
    batches: usize,
}

#[derive(Default)]
struct Outbox {
    waiting: BTreeMap<usize, Page>,
    started: usize,
    sent: usize,
    threads_ended: usize,
}

struct Run<'r, 'a, J> {
    context: &'r Context,
    task: &'r dyn Task,
    intake: Mutex<Intake<'a, J>>,
    outbox: Mutex<Outbox>,
    /// Signals that a page was sent, and that a thread ended.
    sent: Condvar,
    ended: Condvar,
    splits_search: bool,
    threads: usize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn run<'a>(context: &Context, task: &dyn Task, mut jobs: impl Jobs<'a>) {
    let may_split = context.options.shard.is_some() && task.splits_search();
    let ahead: VecDeque<Job> = jobs.by_ref().take(if may_split { 2 } else { 0 }).collect();
    let run = Run {
        context,
        task,
        splits_search: ahead.len() == 1,
        threads: if task.is_serial() { 1 } else { context.threads },
        intake: Mutex::new(Intake { jobs, ahead, taken: 0, batches: 0 }),
        outbox: Mutex::default(),
        sent: Condvar::new(),
        ended: Condvar::new(),
    };
    std::thread::scope(|scope| {
        let threads: Vec<_> = (0..run.threads).map(|_| scope.spawn(|| run.work())).collect();
        run.watch(|| threads.iter().all(|thread| thread.is_finished()));
    });
    context.output.progress.finish();
}

impl<'a, J: Jobs<'a>> Run<'_, 'a, J> {
    /// Shows progress until the threads end. After Ctrl-C it does not wait for one that is reading.
    fn watch(&self, all_died: impl Fn() -> bool) {
        const TICK: Duration = Duration::from_millis(100);
        const TICKS_OF_GRACE: u32 = 3;
        let (output, mut idle_ticks) = (&self.context.output, 0);
        loop {
            let waited = self.ended.wait_timeout_while(lock(&self.outbox), TICK, |outbox| {
                outbox.threads_ended < self.threads
            });
            let outbox = waited.unwrap_or_else(PoisonError::into_inner).0;
            if outbox.threads_ended == self.threads || all_died() {
                return;
            }
            idle_ticks +=
                u32::from(self.context.cancel.is_cancelled() && outbox.sent == outbox.started);
            if idle_ticks == TICKS_OF_GRACE {
                self.report_interrupt();
                output.progress.finish();
                std::process::exit(output.exit_code().into());
            }
            drop(outbox);
            output.progress.tick();
        }
    }

    fn report_interrupt(&self) {
        self.context.output.tell("stopped: interrupted before the end of the input\n");
        self.context.output.record(Outcome::Stopped);
    }

    fn work(&self) {
        while let Some((number, jobs, reading, is_alone)) = self.take() {
            let page = self.answer(
                &jobs,
                reading,
                if is_alone || self.threads == 1 { self.context.threads } else { 1 },
            );
            self.context.output.progress.add(jobs.len() as u64);
            let mut outbox = lock(&self.outbox);
            outbox.waiting.insert(number, page);
            while let Some(mut page) = {
                let next = outbox.sent;
                outbox.waiting.remove(&next)
            } {
                page.send(self.context);
                outbox.sent += 1;
            }
            self.sent.notify_all();
            drop(self.sent.wait_while(outbox, |outbox| outbox.waiting.len() > BACKLOG));
        }
        let mut outbox = lock(&self.outbox);
        outbox.threads_ended += 1;
        if outbox.threads_ended == self.threads && self.context.cancel.is_cancelled() {
            self.report_interrupt();
        }
        self.ended.notify_one();
    }

    /// The next batch's number and jobs, the time that reading them took, and whether no other is in sight.
    fn take(&self) -> Option<(usize, Vec<Job<'a>>, Duration, bool)> {
        let mut intake = lock(&self.intake);
        let most = match self.task.kernel_limit().and(self.context.kernel()) {
            // Small batches at first, so that a short file is shared out too.
            Some(_) if self.threads > 1 => KERNEL_BATCH.min(192 + intake.taken / 4),
            Some(_) => KERNEL_BATCH,
            None if self.task.is_quick() => GENERAL_BATCH,
            None => 1,
        };
        let (mut jobs, start, was_ready) = (Vec::new(), Instant::now(), intake.jobs.is_ready());
        while jobs.len() < most && !self.context.cancel.is_cancelled() {
            let Some(job) = intake.ahead.pop_front().or_else(|| intake.jobs.next()) else { break };
            let is_ours = |(part, parts): (usize, usize)| {
                self.splits_search || (job.number - 1) % parts as u64 + 1 == part as u64
            };
            let is_classic = job.puzzle.as_ref().is_ok_and(Puzzle::is_classic);
            jobs.extend(self.context.options.shard.is_none_or(is_ours).then_some(job));
            let can_gather = is_classic && intake.jobs.is_ready();
            if !jobs.is_empty() && !can_gather {
                break;
            }
        }
        // A wait for input is no part of a puzzle's time.
        let reading = if was_ready {
            start.elapsed() / u32::try_from(jobs.len()).ok().filter(|&n| n > 0)?
        } else {
            Duration::ZERO
        };
        jobs.first()?;
        // What follows a lone puzzle may be no more than a comment.
        if self.threads > 1
            && intake.batches == 0
            && intake.ahead.is_empty()
            && intake.jobs.is_ready()
        {
            let next = intake.jobs.next();
            intake.ahead.extend(next);
        }
        let is_alone = intake.batches == 0 && intake.ahead.is_empty() && !intake.jobs.is_ready();
        intake.taken += jobs.len();
        intake.batches += 1;
        lock(&self.outbox).started += 1;
        Some((intake.batches - 1, jobs, reading, is_alone))
    }

    fn answer(&self, jobs: &[Job], reading: Duration, threads: usize) -> Page {
        let (context, task, mut start) = (self.context, self.task, Instant::now());
        let kernel = context.kernel().zip(task.kernel_limit()).filter(|_| !self.splits_search);
        let puzzles = jobs.iter().filter_map(|job| job.puzzle.as_ref().ok());
        let mut answers = kernel
            .map(|(kernel, limit)| kernel.solve(puzzles, limit))
            .unwrap_or_default()
            .into_iter();
        let spent = reading + start.elapsed() / jobs.len() as u32;
        let (mut page, shard) =
            (Page::default(), context.options.shard.filter(|_| self.splits_search));
        let is_timed = context.options.stats || context.options.timeout.is_some();
        for job in jobs {
            start = if is_timed { Instant::now() } else { start };
            let mut reply = Reply {
                context,
                job,
                page: &mut page,
                threads,
                shard,
                spent,
                start,
                stats: Stats::default(),
            };
            let outcome = job
                .puzzle
                .as_ref()
                .map_err(|message| Failure::Refused(message.clone()))
                .and_then(|puzzle| {
                    puzzle.warnings().iter().for_each(|warning| reply.note("warning", warning));
                    let go_on = || {
                        !context.cancel.is_cancelled()
                            && context
                                .options
                                .timeout
                                .is_none_or(|timeout| spent + start.elapsed() < timeout)
                    };
                    let settle = || kernel.filter(|&(_, limit)| limit > 0)?.0.settle(puzzle, go_on);
                    let is_answered =
                        answers.next().flatten().or_else(settle).is_some_and(|answer| {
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
}
