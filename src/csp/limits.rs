//! Deadlines, budgets and cancellation, and word of how far a question has come.

use std::fmt;
use std::panic::RefUnwindSafe;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, AtomicU64, Ordering};
use web_time::Instant;

/// The work ended before it had an answer. This says nothing about the solutions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Stopped {
    /// The deadline passed.
    Timeout,
    /// It was cancelled.
    Cancelled,
    /// It did all the work that it was allowed.
    Budget,
    /// Local search gave up, or was asked more than whether it can find a solution.
    Incomplete,
    /// The [`Algorithm`](crate::Algorithm) would need too much memory.
    TooLarge,
}

impl fmt::Display for Stopped {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Stopped::Timeout => "timed out",
            Stopped::Cancelled => "interrupted",
            Stopped::Budget => "ran out of its budget",
            Stopped::Incomplete => "local search has no answer to this, which proves nothing",
            Stopped::TooLarge => "too large for this algorithm",
        })
    }
}

impl std::error::Error for Stopped {}

/// A switch that stops solvers from another thread. Its clones are the same switch.
#[derive(Clone, Debug, Default)]
pub struct Cancel {
    flag: Arc<AtomicBool>,
    outer: Option<Arc<Cancel>>,
}

impl Cancel {
    /// A switch that is not yet thrown.
    pub fn new() -> Cancel {
        Cancel::default()
    }

    /// Stops every solver that holds this switch.
    pub fn cancel(&self) {
        self.flag.store(true, Ordering::Relaxed);
    }

    /// Whether it has been thrown.
    pub fn is_cancelled(&self) -> bool {
        self.flag.load(Ordering::Relaxed)
            || self.outer.as_ref().is_some_and(|own| own.is_cancelled())
    }

    /// A switch that is thrown along with this one, and can also be thrown alone.
    pub(crate) fn within(&self) -> Cancel {
        Cancel { flag: Arc::default(), outer: Some(Arc::new(self.clone())) }
    }
}

/// Uses a flag that something else sets, such as a signal handler.
impl From<Arc<AtomicBool>> for Cancel {
    fn from(flag: Arc<AtomicBool>) -> Cancel {
        Cancel { flag, outer: None }
    }
}

/// News from a question that is not yet answered.
#[derive(Clone, Copy)]
pub(crate) enum Headway {
    /// This much more work has been done.
    Work(u64),
    /// There are at least this many solutions.
    Solutions(u64),
    /// Of this many variables, so many have their candidates settled.
    Settled { done: usize, all: usize },
}

#[derive(Clone)]
pub(crate) struct Watcher(pub Arc<dyn Fn(Headway) + Send + Sync + RefUnwindSafe>);

impl fmt::Debug for Watcher {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str("Watcher")
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Limits {
    pub deadline: Option<Instant>,
    pub cancel: Option<Cancel>,
    /// The work that is left, which all the searches for one answer draw on.
    pub budget: Option<Arc<AtomicU64>>,
    pub watcher: Option<Watcher>,
}

impl Limits {
    pub fn tell(&self, headway: Headway) {
        if let Some(Watcher(watcher)) = &self.watcher {
            watcher(headway);
        }
    }

    /// Takes work from the budget, and returns how much is left.
    pub fn draw(&self, work: u64) -> Result<u64, Stopped> {
        let Some(budget) = &self.budget else { return Ok(u64::MAX) };
        let less = |left: u64| Some(left.saturating_sub(work));
        let before = budget.fetch_update(Ordering::Relaxed, Ordering::Relaxed, less).unwrap_or(0);
        before.checked_sub(work).ok_or(Stopped::Budget)
    }

    pub fn check(&self) -> Result<(), Stopped> {
        if self.cancel.as_ref().is_some_and(Cancel::is_cancelled) {
            Err(Stopped::Cancelled)
        } else if self.deadline.is_some_and(|deadline| Instant::now() >= deadline) {
            Err(Stopped::Timeout)
        } else {
            Ok(())
        }
    }
}
