//! The right to write a puzzle's answer.

use std::sync::OnceLock;

#[derive(PartialEq)]
enum Holder {
    Worker,
    Watcher,
}

/// It goes to whoever asks first: the thread that works on the puzzle, or the one that watches the
/// time and would report it stopped.
#[derive(Default)]
pub struct Turn(OnceLock<Holder>);

impl Turn {
    /// Whether the worker may write. If so, it always may.
    pub fn claim(&self) -> bool {
        *self.0.get_or_init(|| Holder::Worker) == Holder::Worker
    }

    /// Takes it from a worker that has written nothing, and says whether that was in time.
    pub fn revoke(&self) -> bool {
        self.0.set(Holder::Watcher).is_ok()
    }
}
