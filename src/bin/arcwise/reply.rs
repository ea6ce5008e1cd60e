//! The answer to one puzzle, written in the chosen style.

use crate::args::Style;
use crate::context::Context;
use crate::input::Job;
use crate::json::{
    edge_kinds, edges_json, grid_json, is_on_edges, list, quoted, stats_json, value_json,
    values_json, variables_json,
};
use crate::output::Outcome;
use crate::turn::Turn;
use arcwise::{Candidates, Puzzle, Scored, Solution, Stats, Stopped, Value, Var, printable};
use std::fmt::{Display, Write as _};
use std::io::Write as _;
use std::time::{Duration, Instant};

/// Why a puzzle got no answer.
pub enum Failure {
    Refused(String),
    Stopped(Stopped),
}

impl From<Stopped> for Failure {
    fn from(stopped: Stopped) -> Failure {
        Failure::Stopped(stopped)
    }
}

impl From<arcwise::PuzzleError> for Failure {
    fn from(error: arcwise::PuzzleError) -> Failure {
        Failure::Refused(error.to_string())
    }
}

/// What is waiting to be written.
#[derive(Default)]
pub struct Page {
    pub results: Vec<u8>,
    pub messages: String,
    pub outcome: Outcome,
}

impl Page {
    pub fn send(&mut self, context: &Context) {
        context.output.write(&self.results);
        context.output.tell(&self.messages);
        context.output.record(self.outcome);
        self.results.clear();
        self.messages.clear();
    }

    /// Sends the start of an answer that is still being worked out, unless that was given up.
    pub fn stream(&mut self, context: &Context, turn: &Turn) {
        if self.results.is_empty() || turn.claim() {
            self.send(context)
        } else {
            *self = Page::default()
        }
    }
}

pub struct Reply<'r> {
    pub context: &'r Context,
    pub job: &'r Job<'r>,
    pub page: &'r mut Page,
    pub turn: &'r Turn,
    /// The threads, and the part of the search, that are this puzzle's.
    pub threads: usize,
    pub shard: Option<(usize, usize)>,
    /// The time spent on it before `start`.
    pub spent: Duration,
    pub start: Instant,
    pub stats: Stats,
}

impl<'r> Reply<'r> {
    pub fn is_json(&self) -> bool {
        self.context.style == Style::Json
    }

    fn elapsed(&self) -> Duration {
        self.spent + self.start.elapsed()
    }

    pub fn time_left(&self) -> Duration {
        self.context
            .options
            .timeout
            .map_or(Duration::MAX, |timeout| timeout.saturating_sub(self.elapsed()))
    }

    /// Why the work should end now, if it should.
    pub fn stopped(&self) -> Option<Stopped> {
        let cancelled = self.context.cancel.is_cancelled().then_some(Stopped::Cancelled);
        cancelled.or_else(|| self.time_left().is_zero().then_some(Stopped::Timeout))
    }

    /// Puts a question to a solver with the options' settings, and keeps its statistics.
    pub fn ask<'p, T, E>(
        &mut self,
        puzzle: &'p Puzzle,
        question: impl FnOnce(&mut arcwise::Solver<'p>) -> Result<T, E>,
    ) -> Result<T, E> {
        let solver = self.context.solver(puzzle, self.time_left()).threads(self.threads);
        let mut solver =
            self.shard.into_iter().fold(solver, |solver, (part, parts)| solver.shard(part, parts));
        let answer = question(&mut solver);
        self.stats += solver.stats();
        answer
    }

    /// A line of results.
    pub fn say(&mut self, line: impl Display) {
        _ = writeln!(self.page.results, "{line}");
    }

    pub fn text(&mut self, text: &str) {
        self.page.results.extend(text.bytes());
    }

    /// A message about this puzzle, on standard error.
    pub fn note(&mut self, kind: &str, message: &str) {
        _ = writeln!(self.page.messages, "{kind}: {}: {}", self.place(), printable(message));
    }

    fn place(&self) -> String {
        if self.job.line == 0 {
            self.job.source.into()
        } else {
            format!("{}, line {}", self.job.source, self.job.line)
        }
    }

    pub fn record(&mut self, outcome: Outcome) {
        self.page.outcome = self.page.outcome.max(outcome);
    }

    /// Starts the JSON object.
    pub fn open(&mut self, status: &str) {
        _ = write!(self.page.results, r#"{{"puzzle":{},"status":"{status}""#, self.job.number);
        if let Some((part, parts)) = self.shard {
            self.field("shard", format_args!("\"{part}/{parts}\""));
        }
        if let Ok(warnings @ [_, ..]) = self.job.puzzle.as_ref().map(Puzzle::warnings) {
            self.field("warnings", list(warnings.iter().map(|warning| quoted(warning))));
        }
    }

    pub fn field(&mut self, name: &str, json: impl Display) {
        _ = write!(self.page.results, r#","{name}":{json}"#);
    }

    pub fn close(&mut self) {
        if self.context.options.stats {
            let stats =
                stats_json(self.stats, self.elapsed(), self.context.method.algorithm.is_some());
            self.field("stats", format_args!("{{{stats}}}"));
        }
        self.say('}');
    }

    /// A field for the grid, and one for any variables outside it.
    pub fn grid_fields<T: Display>(
        &mut self,
        name: &str,
        puzzle: &Puzzle,
        entry: impl Fn(Var) -> T,
    ) {
        let board = puzzle.board();
        if board.has_values() {
            self.field(name, grid_json(puzzle, &entry));
        }
        if !board.declarations().iter().all(is_on_edges) {
            self.field("values", variables_json(puzzle, entry));
        }
    }

    pub fn solution_fields(&mut self, puzzle: &Puzzle, solution: &Solution) {
        self.grid_fields("solution", puzzle, |var| value_json(puzzle, var, solution[var]));
        self.edge_fields(puzzle, |var| Some(solution[var]));
    }

    /// The edges that are known to be drawn. Where one can be more than 1, its value follows.
    pub fn edge_fields(&mut self, puzzle: &Puzzle, value: impl Fn(Var) -> Option<Value>) {
        for (name, edges) in edge_kinds(puzzle) {
            let has_weights = *edges.values() != (0..=1).into();
            let extra = |var| {
                value(var)
                    .filter(|&own| own != 0)
                    .map(|own| if has_weights { format!(",{own}") } else { String::new() })
            };
            self.field(name, edges_json(puzzle, edges, extra));
        }
    }

    /// Starts an answer. If that is only as far as a stopped search got, it says so instead of `status`.
    pub fn open_answer(&mut self, status: &str, stopped: Option<Stopped>) {
        match stopped {
            Some(stopped) => self.open_failure(stopped.into()),
            None if self.is_json() => self.open(status),
            None => {}
        }
    }

    /// The best solution that was found, which is the best there is unless the search was stopped.
    pub fn best(&mut self, puzzle: &Puzzle, best: &Scored, stopped: Option<Stopped>) {
        let objective = best.objective;
        let status = if stopped.is_some() { "stopped" } else { "optimal" };
        self.open_answer(status, stopped);
        match self.context.style {
            Style::Json => {
                self.field("objective", objective);
                self.solution_fields(puzzle, &best.solution);
                self.close();
            }
            Style::Grid => {
                self.text(&puzzle.draw(&best.solution, self.context.colour));
                match stopped {
                    None => {
                        self.say(format_args!("This is optimal, with the objective {objective}."))
                    }
                    Some(_) => self.say(format_args!(
                        "This is the best so far, with the objective {objective}."
                    )),
                }
            }
            _ => self.say(format_args!(
                "{} # {status}, objective {objective}",
                puzzle.line(&best.solution)
            )),
        }
    }

    pub fn solution(&mut self, status: &str, puzzle: &Puzzle, solution: &Solution) {
        match self.context.style {
            Style::Json => {
                self.open(status);
                self.solution_fields(puzzle, solution);
                self.close();
            }
            Style::Grid => {
                self.text(&puzzle.draw(solution, self.context.colour));
                self.say(match status {
                    "unique" => "This is the only solution.",
                    "multiple" => "There are multiple solutions; this is one.",
                    _ => "",
                });
            }
            _ => {
                puzzle.write_line(solution, &mut self.page.results);
                self.text(if status == "multiple" { " # multiple\n" } else { "\n" });
            }
        }
    }

    pub fn candidate_fields(&mut self, puzzle: &Puzzle, candidates: &Candidates) {
        self.grid_fields("candidates", puzzle, |var| values_json(puzzle, var, &candidates[var]));
        self.edge_fields(puzzle, |var| candidates[var].single());
        for (name, edges) in edge_kinds(puzzle) {
            let open = |var| {
                (candidates[var].len() > 1)
                    .then(|| format!(",{}", values_json(puzzle, var, &candidates[var])))
            };
            self.field(&format!("open_{name}"), edges_json(puzzle, edges, open));
        }
    }

    pub fn candidates(&mut self, status: &str, puzzle: &Puzzle, candidates: &Candidates) {
        match self.context.style {
            Style::Json => {
                self.open(status);
                self.candidate_fields(puzzle, candidates);
                self.close();
            }
            Style::Grid => {
                self.text(&puzzle.draw_candidates(candidates, self.context.colour));
                let board = puzzle.board();
                let bare_cells = if board.has_values() { 0 } else { board.cells().len() };
                let left: usize =
                    candidates.domains()[bare_cells..].iter().map(|domain| domain.len()).sum();
                self.say(format_args!("Status: {status}, with {left} candidates left."));
            }
            _ => self.say(puzzle.candidates_line(candidates)),
        }
    }

    /// Records that there is no solution, and opens the JSON object that says so.
    pub fn open_unsolvable(&mut self, puzzle: &Puzzle) {
        self.record(Outcome::NoSolution);
        let clash = puzzle.clash().map(|clash| puzzle.describe_clash(&clash));
        clash.iter().for_each(|clash| self.note("no solution", clash));
        if self.is_json() {
            self.open("none");
            clash.iter().for_each(|clash| self.field("message", quoted(clash)));
        }
    }

    pub fn unsolvable(&mut self, puzzle: &Puzzle) {
        self.open_unsolvable(puzzle);
        match self.context.style {
            Style::Json => self.close(),
            Style::Grid => self.say("There is no solution."),
            _ => self.say("none"),
        }
    }

    /// Stands in the place of an answer. With `keeps_lines`, so does a word in a file of lines.
    pub fn fail(&mut self, failure: Failure, keeps_lines: bool) {
        let word = if matches!(failure, Failure::Stopped(_)) { "stopped" } else { "error" };
        self.open_failure(failure);
        if self.is_json() {
            self.close();
        } else if keeps_lines && self.context.style == Style::Line {
            self.say(word);
        }
    }

    fn open_failure(&mut self, failure: Failure) {
        let (status, outcome, message) = match failure {
            Failure::Refused(message) if self.job.puzzle.is_err() => {
                ("error", Outcome::Refused, message)
            }
            Failure::Refused(message) => {
                ("error", Outcome::Refused, format!("{}: {}", self.place(), printable(&message)))
            }
            Failure::Stopped(stopped) => {
                ("stopped", Outcome::Stopped, format!("{}: {stopped}", self.place()))
            }
        };
        self.record(outcome);
        _ = writeln!(self.page.messages, "{status}: {message}");
        if self.is_json() {
            self.open(status);
            self.field("error", quoted(&message));
        }
    }

    pub fn report_stats(&mut self) {
        if self.context.options.stats && !self.is_json() {
            let (Stats { nodes, failures, propagations, checks, revisions, .. }, seconds) =
                (self.stats, self.elapsed().as_secs_f64());
            let work = match self.context.method.algorithm {
                Some(_) => format!("{revisions} revisions, {checks} checks"),
                None => format!("{propagations} propagations"),
            };
            self.note(
                "stats",
                &format!("{nodes} nodes, {failures} failures, {work}, {seconds:.6} s"),
            );
        }
    }
}
