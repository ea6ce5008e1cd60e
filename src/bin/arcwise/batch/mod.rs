//! Streams puzzles through a command on all cores, and writes the answers in the input's order.
//!
//! Solvers look at the clock themselves, but not while a model is built or within one step. So a
//! worker that overruns is left behind: its puzzle is reported as stopped, and a new worker goes on.

mod intake;
mod task;

pub use task::Task;

use crate::context::Context;
use crate::input::Jobs;
use crate::output::Outcome;
use crate::reply::Page;
use intake::{Batch, Intake};
use std::collections::BTreeMap;
use std::sync::{Arc, Condvar, Mutex, MutexGuard, PoisonError};
use std::thread::{Scope, ScopedJoinHandle};
use std::time::{Duration, Instant};

/// How many batches may wait behind a slow one. This bounds the memory.
const BACKLOG: usize = 64;
/// So does the number of workers that were left behind and still run.
const MOST_LEFT_BEHIND: usize = 4;
/// How long a worker has to stop by itself, after a timeout or Ctrl-C.
const GRACE: Duration = Duration::from_millis(500);
const TICK: Duration = Duration::from_millis(100);

#[derive(Default)]
struct State<'a> {
    running: BTreeMap<usize, Arc<Batch<'a>>>,
    /// Pages that are done, by the number of their batch, and how many have been sent.
    waiting: BTreeMap<usize, Page>,
    sent: usize,
    workers: usize,
    left_behind: usize,
    is_input_over: bool,
}

struct Run<'r, 'a, J> {
    context: &'r Context,
    task: &'r dyn Task,
    intake: Mutex<Intake<'a, J>>,
    state: Mutex<State<'a>>,
    /// Signals that a page was sent, and that a worker ended.
    sent: Condvar,
    ended: Condvar,
    workers: usize,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn run<'a>(context: &Context, task: &dyn Task, jobs: impl Jobs<'a>) {
    let workers = if task.is_serial() { 1 } else { context.threads };
    let run = Run {
        context,
        task,
        intake: Mutex::new(Intake::new(jobs, context, task, workers)),
        state: Mutex::default(),
        sent: Condvar::new(),
        ended: Condvar::new(),
        workers,
    };
    std::thread::scope(|scope| {
        let state = run.watch(scope);
        if context.cancel.is_cancelled() {
            context.output.tell("stopped: interrupted before the end of the input\n");
            context.output.record(Outcome::Stopped);
        }
        context.output.progress.finish();
        task.finish(context);
        // The scope would wait for the threads that are stuck, in a puzzle or in reading.
        if state.workers + state.left_behind > 0 {
            std::process::exit(context.output.exit_code().into());
        }
    });
}

impl<'a, J: Jobs<'a>> Run<'_, 'a, J> {
    /// Keeps the workers going and shows progress, until no more answers will come.
    fn watch<'s>(&'s self, scope: &'s Scope<'s, '_>) -> MutexGuard<'s, State<'a>> {
        let mut threads: Vec<ScopedJoinHandle<()>> = Vec::new();
        let (mut state, mut last_call) = (lock(&self.state), None);
        loop {
            if self.context.cancel.is_cancelled() {
                last_call.get_or_insert_with(|| Instant::now() + GRACE);
            }
            let is_late = last_call.is_some_and(|last_call| Instant::now() >= last_call);
            self.give_up_overdue(&mut state, is_late);
            while state.workers < self.workers
                && state.left_behind <= MOST_LEFT_BEHIND
                && !state.is_input_over
            {
                state.workers += 1;
                threads.push(scope.spawn(|| self.work()));
            }
            if state.running.is_empty() && (is_late || (state.is_input_over && state.workers == 0))
            {
                return state;
            }
            // A worker that panicked has said why. The others would wait for its page for ever.
            if threads.extract_if(.., |thread| thread.is_finished()).any(|t| t.join().is_err()) {
                std::process::exit(101);
            }
            self.context.output.progress.tick();
            state = self.ended.wait_timeout(state, TICK).unwrap_or_else(PoisonError::into_inner).0;
        }
    }

    fn give_up_overdue(&self, state: &mut State<'a>, is_late: bool) {
        let is_overdue = |batch: &Batch| {
            self.context.options.timeout.is_some_and(|timeout| {
                let allowed = timeout.saturating_mul(batch.jobs.len() as u32).saturating_add(GRACE);
                batch.start.elapsed() > allowed
            })
        };
        let overdue = state.running.values().filter(|batch| is_late || is_overdue(batch));
        for batch in overdue.filter(|batch| batch.turn.revoke()).cloned().collect::<Vec<_>>() {
            (state.workers, state.left_behind) = (state.workers - 1, state.left_behind + 1);
            self.deliver(state, &batch, batch.unanswered(self.context, self.task));
        }
    }

    fn work(&self) {
        crate::heap::reserve_for_thread();
        while let Some(batch) = self.take() {
            let page = batch.answer(self.context, self.task);
            let is_wanted = batch.turn.claim();
            let mut state = lock(&self.state);
            if !is_wanted {
                state.left_behind -= 1;
                return self.ended.notify_one();
            }
            self.deliver(&mut state, &batch, page);
            drop(self.sent.wait_while(state, |state| state.waiting.len() > BACKLOG));
        }
        let mut state = lock(&self.state);
        (state.workers, state.is_input_over) = (state.workers - 1, true);
        self.ended.notify_one();
    }

    fn take(&self) -> Option<Arc<Batch<'a>>> {
        let batch = Arc::new(lock(&self.intake).take(self.context, self.task)?);
        lock(&self.state).running.insert(batch.number, batch.clone());
        Some(batch)
    }

    /// Sends a batch's page, once those before it have been sent.
    fn deliver(&self, state: &mut State<'a>, batch: &Batch, page: Page) {
        self.context.output.progress.add(batch.jobs.len() as u64);
        state.running.remove(&batch.number);
        state.waiting.insert(batch.number, page);
        while let Some(mut page) = state.waiting.remove(&state.sent) {
            page.send(self.context);
            state.sent += 1;
        }
        self.sent.notify_all();
    }
}
