//! A line on standard error while long work goes on, at a terminal only.

use indicatif::{ProgressBar, ProgressStyle};
use std::io::IsTerminal;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::sync::{Mutex, OnceLock, PoisonError};
use std::time::{Duration, Instant};

/// Quick work shows nothing.
const DELAY: Duration = Duration::from_millis(500);

pub struct Progress {
    start: Instant,
    done: AtomicU64,
    /// The objective of the best solution so far.
    best: Mutex<Option<i64>>,
    bar: OnceLock<ProgressBar>,
}

impl Progress {
    pub fn new() -> Progress {
        Progress {
            start: Instant::now(),
            done: AtomicU64::new(0),
            best: Mutex::default(),
            bar: OnceLock::new(),
        }
    }

    pub fn add(&self, puzzles: u64) {
        self.done.fetch_add(puzzles, Relaxed);
    }

    pub fn set_best(&self, objective: Option<i64>) {
        *self.best.lock().unwrap_or_else(PoisonError::into_inner) = objective;
    }

    pub fn tick(&self) {
        if self.start.elapsed() >= DELAY && std::io::stderr().is_terminal() {
            let bar = self.bar.get_or_init(|| {
                let style = ProgressStyle::with_template("{spinner} {msg}")
                    .unwrap_or_else(|_| ProgressStyle::default_spinner());
                ProgressBar::new_spinner().with_style(style)
            });
            let (done, seconds) = (self.done.load(Relaxed), self.start.elapsed().as_secs());
            let best = *self.best.lock().unwrap_or_else(PoisonError::into_inner);
            let best =
                best.map_or(String::new(), |objective| format!(", best objective {objective}"));
            bar.set_message(format!("working for {seconds} s, {done} answered{best}; Ctrl-C stops, and keeps the answers so far"));
            bar.tick();
        }
    }

    /// Takes the line away while something else is written.
    pub fn suspend<T>(&self, write: impl FnOnce() -> T) -> T {
        match self.bar.get() {
            Some(bar) => bar.suspend(write),
            None => write(),
        }
    }

    pub fn finish(&self) {
        self.bar.get().into_iter().for_each(ProgressBar::finish_and_clear);
    }
}
