//! Lets `--timeout` end an input that goes on and on without a puzzle.

use std::io::{self, Read};
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};
use std::time::{Duration, Instant};

/// Added to the timeout, so that a short one stops a large puzzle and not the rest of its file.
const GRACE: Duration = Duration::from_secs(2);

/// A source that fails once its reader has worked too long since the last puzzle. Waiting for
/// input is not work.
pub struct Patience<R> {
    source: R,
    timeout: Duration,
    /// How many puzzles have been found, now and at the last read.
    found: Arc<AtomicU64>,
    found_before: u64,
    last_read: Instant,
    worked: Duration,
}

impl<R> Patience<R> {
    pub fn new(source: R, timeout: Duration, found: Arc<AtomicU64>) -> Self {
        let (found_before, last_read) = (found.load(Relaxed), Instant::now());
        Patience { source, timeout, found, found_before, last_read, worked: Duration::ZERO }
    }
}

impl<R: Read> Read for Patience<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let found = self.found.load(Relaxed);
        if std::mem::replace(&mut self.found_before, found) == found {
            self.worked += self.last_read.elapsed();
        } else {
            self.worked = Duration::ZERO;
        }
        if self.worked > self.timeout.saturating_add(GRACE) {
            return Err(io::Error::other(
                "found no further puzzle within the timeout, and left the rest unread",
            ));
        }
        let length = self.source.read(buffer);
        self.last_read = Instant::now();
        length
    }
}
