//! Standard output and standard error, output files, and the exit code.

use crate::progress::Progress;
use arcwise::{Cancel, printable};
use std::io::{self, Write};
use std::path::Path;
use std::sync::atomic::{AtomicBool, AtomicU8, Ordering::Relaxed};

/// How a run went, from best to worst.
#[derive(Clone, Copy, Default, PartialEq, PartialOrd, Eq, Ord)]
pub enum Outcome {
    #[default]
    Answered,
    NoSolution,
    Stopped,
    Refused,
}

pub struct Output {
    pub progress: Progress,
    worst: AtomicU8,
    /// Whether standard output can take no more.
    lost: AtomicBool,
    cancel: Cancel,
}

impl Output {
    pub fn new(cancel: Cancel) -> Output {
        Output {
            progress: Progress::new(),
            worst: AtomicU8::new(0),
            lost: AtomicBool::new(false),
            cancel,
        }
    }

    /// Writes results. If it cannot, the run ends: quietly, if the reader has just gone away.
    pub fn write(&self, bytes: &[u8]) {
        if bytes.is_empty() || self.lost.load(Relaxed) {
            return;
        }
        let written = self.progress.suspend(|| {
            let mut stdout = io::stdout().lock();
            stdout.write_all(bytes).and_then(|()| stdout.flush())
        });
        if let Err(error) = written {
            if error.kind() != io::ErrorKind::BrokenPipe {
                self.refuse(&format!("cannot write the output: {error}"));
            }
            self.lost.store(true, Relaxed);
            self.cancel.cancel();
        }
    }

    /// Writes whole lines to standard error.
    pub fn tell(&self, lines: &str) {
        if !lines.is_empty() && !self.lost.load(Relaxed) {
            // There is nowhere left to report a failure here.
            _ = self.progress.suspend(|| io::stderr().write_all(lines.as_bytes()));
        }
    }

    pub fn refuse(&self, message: &str) {
        self.tell(&format!("error: {}\n", printable(message)));
        self.record(Outcome::Refused);
    }

    pub fn record(&self, outcome: Outcome) {
        if !self.lost.load(Relaxed) {
            self.worst.fetch_max(outcome as u8, Relaxed);
        }
    }

    pub fn exit_code(&self) -> u8 {
        [0, 1, 3, 2][usize::from(self.worst.load(Relaxed))]
    }
}

/// Writes a file whole, or leaves what was there.
pub fn save(path: &Path, text: &str) -> Result<(), String> {
    let write = || {
        // A device or a pipe must be written to, and not replaced.
        let existing = std::fs::metadata(path).ok();
        if existing.as_ref().is_some_and(|existing| !existing.is_file()) {
            return std::fs::write(path, text);
        }
        let path = path.canonicalize().unwrap_or_else(|_| path.into());
        let folder =
            path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
        let mut draft = tempfile::Builder::new()
            .prefix(".arcwise")
            .make_in(folder, |draft| std::fs::File::create_new(draft))?;
        existing
            .map_or(Ok(()), |existing| draft.as_file().set_permissions(existing.permissions()))?;
        draft.write_all(text.as_bytes())?;
        draft.as_file().sync_all()?;
        draft.persist(path).map(drop).map_err(|failure| failure.error)
    };
    write().map_err(|error| format!("cannot write {}: {error}", path.display()))
}
