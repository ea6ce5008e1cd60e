//! For setters and learners: explain, rate, generate and debug puzzles of any kind.
//!
//! docs/setting.md follows one puzzle through them.

mod check;
mod explain;
mod generate;

pub use check::{Checker, Diagnosis, Finding};
pub use explain::{Explainer, Explanation, House, Position, Step, Technique};
pub use generate::{Difficulty, GenerateError, Generated, Generator, Symmetry};

pub(crate) use check::Clue;

/// Gives a tool with a `limits` field the solver's own two ways of being stopped.
macro_rules! stoppable {
    ($tool:ident) => {
        impl $tool<'_> {
            /// Stops this long from now.
            pub fn timeout(mut self, timeout: std::time::Duration) -> Self {
                self.limits.deadline = web_time::Instant::now().checked_add(timeout);
                self
            }

            pub(crate) fn limits(mut self, limits: crate::csp::Limits) -> Self {
                self.limits = limits;
                self
            }

            /// Stops when `cancel` is thrown.
            pub fn cancel_on(mut self, cancel: crate::csp::Cancel) -> Self {
                self.limits.cancel = Some(cancel);
                self
            }
        }
    };
}

use stoppable;
