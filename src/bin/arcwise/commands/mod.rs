//! One command a file.

mod candidates;
mod check;
mod compare;
mod convert;
mod count;
mod estimate;
mod explain;
mod generate;
mod genres;
mod graph;
mod manual;
mod propagate;
mod random;
mod solve;
mod trace;

use crate::args::Command;
use crate::batch::{self, Task};
use crate::context::Context;
use crate::input::{Puzzles, Source};
use crate::json::MOST_LISTED;
use crate::reply::Failure;
use arcwise::{Puzzle, Verdict};
use std::hash::{BuildHasher, RandomState};

pub fn run(command: &Command, context: &Context) {
    let sources = Source::all(command.inputs().unwrap_or_default());
    let each =
        |task: &dyn Task| batch::run(context, task, Puzzles::new(&sources, &context.options));
    let refuse = |why: String| context.output.refuse(&why);
    match command {
        Command::Solve(solve) if solve.all || solve.limit.is_some() => {
            each(&solve::All(solve.limit))
        }
        Command::Solve(solve) if solve.random => each(&solve::Random(seed_or_random(solve.seed))),
        Command::Solve(solve) => each(solve),
        Command::Count(count) if count.estimate => each(&estimate::Estimating(count)),
        Command::Count(count) => each(count),
        Command::Candidates(candidates) => each(candidates),
        Command::Propagate(_) => each(&propagate::Propagate),
        Command::Trace(trace) => each(trace),
        Command::Compare(compare) => compare::run(compare, context).unwrap_or_else(refuse),
        Command::Random(own) => random::run(own, context).unwrap_or_else(refuse),
        Command::Graph(graph) => each(graph),
        Command::Explain(explain) => each(explain),
        Command::Check(_) => each(&check::Check),
        Command::Generate(generate) => generate::run(generate, context),
        Command::Convert(convert) => each(convert),
        Command::Genres { name } => genres::run(name.as_deref(), context),
        Command::Completions { shell } => context.output.write(&manual::completions(*shell)),
        Command::Man => context.output.write(&manual::man_page()),
    }
}

/// One that is made up is short, so that it is easy to pass again.
fn seed_or_random(seed: Option<u64>) -> u64 {
    seed.unwrap_or_else(|| RandomState::new().hash_one(0) >> 32)
}

fn status_of(verdict: &Verdict) -> &'static str {
    match verdict {
        Verdict::None => "none",
        Verdict::Unique(_) => "unique",
        Verdict::Multiple(..) => "multiple",
    }
}

/// Explaining goes through every value of every variable, and generating rates by explaining.
fn require_listed_values(puzzle: &Puzzle) -> Result<(), Failure> {
    const MOST_IN_ALL: usize = 1 << 27;
    if puzzle.is_classic() {
        return Ok(());
    }
    let model = puzzle.model();
    let span = |var| {
        model
            .domain(var)
            .min()
            .zip(model.domain(var).max())
            .map_or(0, |(a, b)| a.abs_diff(b) as usize)
    };
    if model.vars().map(span).any(|span| span >= MOST_LISTED)
        || model.vars().map(span).sum::<usize>() > MOST_IN_ALL
    {
        let why = format!(
            "this command lists every value, so the limit on domain size is {MOST_LISTED}, and {MOST_IN_ALL} in all"
        );
        return Err(Failure::Refused(why));
    }
    Ok(())
}
