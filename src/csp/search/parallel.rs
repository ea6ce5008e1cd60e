//! Spreads one enumeration over threads. An idle thread asks, and a busy one gives it the largest
//! part that it has left.

use super::path::{Share, Step};
use super::portfolio::Portfolio;
use crate::csp::engine::Engine;
use crate::csp::limits::Stopped;
use crate::csp::model::Stats;
use crate::csp::store::Choice;
use crate::csp::value::Var;
use std::ops::ControlFlow;
use std::sync::{Condvar, Mutex, MutexGuard, PoisonError};

/// The work between two looks at the other threads.
const SLICE: u64 = 100_000;
/// The work after which a search is worth more threads.
const WORTH_THREADS: u64 = 1_000_000;

/// What one thread does with its solutions. `Break` ends the whole search.
pub(crate) trait Worker: Clone + Send {
    fn take(&mut self, solution: &Engine) -> ControlFlow<()>;

    /// Hands on what it has taken. It is cloned only straight after this.
    fn flush(&mut self) -> ControlFlow<()>;
}

#[derive(Default)]
struct Board {
    shares: Vec<Share>,
    busy: usize,
    idle: usize,
    end: Option<Result<(), Stopped>>,
    stats: Stats,
}

struct Pool<'n> {
    board: Mutex<Board>,
    news: Condvar,
    focus: &'n [Var],
}

/// Gives each assignment of `focus` within `cubes` to a worker, once.
pub(crate) fn explore<'n>(
    portfolio: &mut Portfolio<'n>,
    cubes: Vec<Vec<Choice>>,
    focus: &'n [Var],
    threads: usize,
    mut worker: impl Worker,
    stats: &mut Stats,
) -> Result<(), Stopped> {
    let shares = cubes.into_iter().rev().map(Share::of).collect();
    let pool = Pool {
        board: Mutex::new(Board { shares, ..Board::default() }),
        news: Condvar::new(),
        focus,
    };
    let hire_at = portfolio.work() + WORTH_THREADS;
    let mut unhired = threads.saturating_sub(1);
    std::thread::scope(|scope| {
        pool.work(portfolio, &mut worker, |portfolio, worker| {
            while unhired > 0 && portfolio.work() >= hire_at {
                unhired -= 1;
                let (mut portfolio, mut worker, pool) = (portfolio.clone(), worker.clone(), &pool);
                portfolio.take_stats();
                scope.spawn(move || {
                    pool.work(&mut portfolio, &mut worker, |_, _| {});
                    pool.lock().stats += portfolio.stats();
                });
            }
        });
    });
    let board = pool.lock();
    *stats += board.stats;
    board.end.unwrap_or(Ok(()))
}

impl<'n> Pool<'n> {
    fn lock(&self) -> MutexGuard<'_, Board> {
        self.board.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work<W: Worker>(
        &self,
        portfolio: &mut Portfolio<'n>,
        worker: &mut W,
        mut between_slices: impl FnMut(&Portfolio<'n>, &W),
    ) {
        let _guard = WakeOnExit(self);
        while let Some(share) = self.next_share() {
            portfolio.take_over(share, self.focus);
            while self.slice(portfolio, worker) {
                between_slices(portfolio, worker);
            }
            between_slices(portfolio, worker);
            self.lock().busy -= 1;
        }
    }

    /// Searches for a while, and returns whether there is more to do in this share.
    fn slice(&self, portfolio: &mut Portfolio<'n>, worker: &mut impl Worker) -> bool {
        let until = portfolio.work() + SLICE;
        let mut step = portfolio.resume(until);
        while step == Step::Solution && worker.take(portfolio.engine()).is_continue() {
            step = portfolio.resume(until);
        }
        let satisfied = worker.flush().is_break() || step == Step::Solution;
        let mut board = self.lock();
        if satisfied {
            board.end = Some(Ok(()));
        } else if let Step::Stopped(stopped) = step {
            board.end.get_or_insert(Err(stopped));
        } else if board.idle > board.shares.len() {
            board.shares.extend(portfolio.split());
            self.news.notify_one();
        }
        step == Step::Paused && board.end.is_none()
    }

    fn next_share(&self) -> Option<Share> {
        let mut board = self.lock();
        board.idle += 1;
        let waiting =
            |board: &mut Board| board.shares.is_empty() && board.busy > 0 && board.end.is_none();
        let mut board =
            self.news.wait_while(board, waiting).unwrap_or_else(PoisonError::into_inner);
        board.idle -= 1;
        let share = board.shares.pop().filter(|_| board.end.is_none());
        board.busy += usize::from(share.is_some());
        share
    }
}

/// Wakes the others when a thread leaves, even by a panic in someone's own constraint.
struct WakeOnExit<'p, 'n>(&'p Pool<'n>);

impl Drop for WakeOnExit<'_, '_> {
    fn drop(&mut self) {
        if std::thread::panicking() {
            self.0.lock().end = Some(Err(Stopped::Cancelled));
        }
        self.0.news.notify_all();
    }
}
