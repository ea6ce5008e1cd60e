//! What every command needs: the options, and somewhere to write.

use crate::args::{Engine, Options, Style};
use crate::output::Output;
use arcwise::{Cancel, Kernel, Puzzle, Search, Solver};
use signal_hook::consts::SIGINT;
use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

pub struct Context {
    pub options: Options,
    pub style: Style,
    pub colour: bool,
    pub threads: usize,
    /// Thrown by Ctrl-C, and when the output is lost.
    pub cancel: Cancel,
    pub output: Output,
}

impl Context {
    pub fn new(options: Options) -> Context {
        let flag = Arc::new(AtomicBool::new(false));
        // Without a handler, Ctrl-C still ends the run; it only loses the answers in hand.
        _ = signal_hook::flag::register(SIGINT, flag.clone());
        let (cancel, is_terminal) = (Cancel::from(flag), std::io::stdout().is_terminal());
        Context {
            style: options.format.unwrap_or(if is_terminal { Style::Grid } else { Style::Line }),
            colour: is_terminal
                && std::env::var_os("NO_COLOR").is_none_or(|value| value.is_empty()),
            threads: options.threads.map_or_else(
                || std::thread::available_parallelism().map_or(1, usize::from),
                usize::from,
            ),
            output: Output::new(cancel.clone()),
            cancel,
            options,
        }
    }

    /// The 9x9 kernel, unless the options ask for something that only the general engine does.
    pub fn kernel(&self) -> Option<Kernel> {
        let Options { engine, level, search, kernel, .. } = &self.options;
        let is_free = *engine == Engine::Auto
            && level.is_empty()
            && search.iter().all(|&search| search == Search::Auto);
        is_free.then(|| kernel.unwrap_or_else(Kernel::fastest))
    }

    /// A solver with the options' settings, for a puzzle that has `time_left`.
    pub fn solver<'p>(&self, puzzle: &'p Puzzle, time_left: Duration) -> Solver<'p> {
        let deadline =
            self.options.timeout.and_then(|_| std::time::Instant::now().checked_add(time_left));
        let solver = puzzle.solver().cancel_on(self.cancel.clone());
        let solver = deadline.into_iter().fold(solver, Solver::deadline);
        let solver = self.options.level.iter().copied().fold(solver, Solver::level);
        self.options.search.iter().copied().fold(solver, Solver::search)
    }
}
