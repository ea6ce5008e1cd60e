use crate::args::{Compare, Style};
use crate::batch::Task;
use crate::context::Context;
use crate::json::stats_json;
use crate::output::{Outcome, save};
use crate::reply::{Failure, Reply};
use arcwise::study::{Comparison, Trial};
use arcwise::{Level, Puzzle, Search};
use std::path::Path;
use std::sync::{Mutex, PoisonError};
use std::time::Duration;

/// The weak levels can run for hours on one hard puzzle.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(1);

/// One run at a time, so that the times can be compared.
struct Gather<'g> {
    comparison: Mutex<Comparison>,
    plot: Option<&'g Path>,
}

impl Task for Gather<'_> {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        let timeout = reply.context.options.timeout.unwrap_or(DEFAULT_TIMEOUT);
        // Only the model's building counts against the puzzle. Each run then has its own timeout.
        drop(puzzle.solver());
        if reply.turn.claim() {
            let mut comparison = self.comparison.lock().unwrap_or_else(PoisonError::into_inner);
            comparison.run(puzzle, timeout, &reply.context.cancel);
        }
        Ok(())
    }

    fn finish(&self, Context { output, style, .. }: &Context) {
        let comparison = self.comparison.lock().unwrap_or_else(PoisonError::into_inner);
        let table = if *style == Style::Json {
            comparison.trials().iter().map(json).collect()
        } else {
            comparison.to_string()
        };
        output.write(table.as_bytes());
        for trial in comparison.trials() {
            output.record(if trial.stopped > 0 {
                Outcome::Stopped
            } else if trial.unsolvable > 0 {
                Outcome::NoSolution
            } else {
                Outcome::Answered
            });
        }
        if let Some(Err(message)) = self.plot.map(|path| save(path, &comparison.to_svg())) {
            output.refuse(&message);
        }
    }

    fn is_serial(&self) -> bool {
        true
    }

    fn keeps_lines(&self) -> bool {
        false
    }
}

fn json(
    Trial { level, search, puzzles, solved_without_search, stopped, stats, time, .. }: &Trial,
) -> String {
    let (level, search, stats) = (level.name(), search.name(), stats_json(*stats, *time));
    let counts = format!(
        r#""puzzles":{puzzles},"solved_without_search":{solved_without_search},"stopped":{stopped}"#
    );
    format!(
        "{{\"level\":\"{level}\",\"search\":\"{search}\",{counts},{stats},\"stats\":{{{stats}}}}}\n"
    )
}

pub fn run(compare: &Compare, context: &Context, each_puzzle: impl FnOnce(&dyn Task)) {
    let options = &context.options;
    let levels = if options.level.is_empty() { Level::ALL } else { &options.level };
    let searches = if options.search.is_empty() {
        &[Search::Input, Search::Mrv, Search::Weighted]
    } else {
        &options.search[..]
    };
    let comparison = Mutex::new(Comparison::new(levels, searches));
    each_puzzle(&Gather { comparison, plot: compare.svg.as_deref() });
}
