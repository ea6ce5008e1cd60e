//! What every command needs: the options, and somewhere to write.

use crate::args::{Engine, Method, Options, Style};
use crate::output::Output;
use arcwise::{Cancel, Kernel, Puzzle, Search, Solver, ValueOrder};
use signal_hook::consts::SIGINT;
use std::io::IsTerminal;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

pub struct Context {
    pub options: Options,
    /// The first that the options name.
    pub method: Method,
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
            method: options.methods()[0],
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
        let Options { engine, level, algorithm, search, value_order, kernel, .. } = &self.options;
        let is_free = *engine == Engine::Auto
            && level.is_empty()
            && algorithm.is_empty()
            && *value_order == ValueOrder::Ascending
            && search.iter().all(|&search| search == Search::Auto);
        is_free.then(|| kernel.unwrap_or_else(Kernel::fastest))
    }

    /// A solver with the options' settings, for a puzzle that has `time_left`.
    pub fn solver<'p>(&self, puzzle: &'p Puzzle, time_left: Duration) -> Solver<'p> {
        self.solver_by(self.method, puzzle, time_left)
    }

    pub fn solver_by<'p>(
        &self,
        method: Method,
        puzzle: &'p Puzzle,
        time_left: Duration,
    ) -> Solver<'p> {
        let deadline =
            self.options.timeout.and_then(|_| std::time::Instant::now().checked_add(time_left));
        let solver =
            puzzle.solver().cancel_on(self.cancel.clone()).value_order(self.options.value_order);
        let solver = deadline.into_iter().fold(solver.search(method.search), Solver::deadline);
        let solver = method.level.into_iter().fold(solver, Solver::level);
        method.algorithm.into_iter().fold(solver, Solver::algorithm)
    }
}
