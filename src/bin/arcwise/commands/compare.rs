use crate::args::{Compare, Options, Parameters, Style, SweepRange};
use crate::batch::{self, Task};
use crate::context::Context;
use crate::input::{Job, Jobs, Puzzles, Source};
use crate::json::{quoted, stats_json};
use crate::output::{Outcome, save};
use crate::reply::{Failure, Reply};
use arcwise::study::{Comparison, RandomProblem, Sweep, Trial};
use arcwise::{Level, Puzzle, Search};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Duration;

/// The weak levels can run for hours on one hard puzzle.
const DEFAULT_TIMEOUT: Duration = Duration::from_secs(1);
const DEFAULT_COUNT: u64 = 30;

/// One run at a time, so that the times can be compared.
struct Gather<'g> {
    compare: &'g Compare,
    comparison: Mutex<Comparison>,
    /// In a sweep: the points so far, this one's value, and whether it is the last.
    point: Option<(&'g Mutex<Sweep>, f64, bool)>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Task for Gather<'_> {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        let timeout = reply.context.options.timeout.unwrap_or(DEFAULT_TIMEOUT);
        // Only the model's building counts against the puzzle. Each run then has its own timeout.
        drop(puzzle.solver());
        if reply.turn.claim() {
            lock(&self.comparison).run(puzzle, timeout, &reply.context.cancel);
        }
        Ok(())
    }

    fn finish(&self, context: &Context) {
        let (comparison, output) = (lock(&self.comparison), &context.output);
        for trial in comparison.trials() {
            output.record(match (trial.stopped, trial.unsolvable) {
                (1.., _) => Outcome::Stopped,
                // Problems with no solution are what an experiment expects.
                (0, 1..) if self.point.is_none() && !self.compare.makes_problems() => {
                    Outcome::NoSolution
                }
                _ => Outcome::Answered,
            });
        }
        let Some((sweep, value, is_last)) = self.point else {
            let json = comparison.trials().iter().map(|trial| json(trial, "")).collect();
            return self.write(
                [comparison.to_string(), json, comparison.to_svg(), comparison.to_csv()],
                context,
            );
        };
        let (mut sweep, name) =
            (lock(sweep), self.compare.sweep.as_ref().map_or("", |own| &own.name));
        sweep.push(value, comparison.clone());
        if is_last || context.cancel.is_cancelled() {
            let point = |value: f64| format!(r#""parameter":{},"value":{value},"#, quoted(name));
            let json = sweep.trials().map(|(value, trial)| json(trial, &point(value))).collect();
            self.write([sweep.to_string(), json, sweep.to_svg(), sweep.to_csv()], context);
        }
    }

    fn is_serial(&self) -> bool {
        true
    }

    fn keeps_lines(&self) -> bool {
        false
    }
}

impl Gather<'_> {
    fn write(&self, [table, json, svg, csv]: [String; 4], Context { output, style, .. }: &Context) {
        output.write(if *style == Style::Json { json } else { table }.as_bytes());
        for (path, text) in [(&self.compare.svg, svg), (&self.compare.csv, csv)] {
            path.iter()
                .filter_map(|path| save(path, &text).err())
                .for_each(|why| output.refuse(&why));
        }
    }
}

/// `point` has any fields that go first.
fn json(trial: &Trial, point: &str) -> String {
    let Trial { puzzles, solved_without_search, soluble, unsolvable, stopped, .. } = trial;
    let (level, search) = (trial.level.name(), trial.search.name());
    let algorithm =
        trial.algorithm.map_or(String::new(), |own| format!(r#""algorithm":"{}","#, own.name()));
    let stats = stats_json(trial.stats, trial.time, trial.algorithm.is_some());
    format!(
        r#"{{{point}"level":"{level}",{algorithm}"search":"{search}","puzzles":{puzzles},"solved_without_search":{solved_without_search},"stopped":{stopped},"soluble":{soluble},"insoluble":{unsolvable},{stats},"stats":{{{stats}}}}}"#
    ) + "\n"
}

/// Random problems, each made when it is asked for.
struct Made {
    problem: RandomProblem,
    seed: u64,
    numbers: std::ops::Range<u64>,
}

impl Iterator for Made {
    type Item = Job<'static>;

    fn next(&mut self) -> Option<Job<'static>> {
        let nth = self.numbers.next()?;
        let text = self.problem.text(self.seed, nth).map_err(|error| error.to_string());
        let puzzle = text
            .and_then(|text| text.parse().map_err(|error: arcwise::ReadError| error.to_string()));
        Some(Job { number: nth + 1, source: "a random problem", line: 0, puzzle })
    }
}

impl Jobs<'static> for Made {
    fn is_ready(&self) -> bool {
        true
    }
}

/// With a sweep, the usual trials are few, since each is a line of the plot.
fn trials(options: &Options, is_sweep: bool) -> Comparison {
    let has_algorithms = !options.algorithm.is_empty();
    let levels = match &options.level[..] {
        [] if !has_algorithms && is_sweep => &[Level::Arc],
        [] if !has_algorithms => Level::ALL,
        own => own,
    };
    let searches = match &options.search[..] {
        [] if has_algorithms || is_sweep => &[Search::Mrv][..],
        [] => &[Search::Input, Search::Mrv, Search::Weighted],
        own => own,
    };
    let comparison =
        Comparison::new(levels, searches).with_algorithms(&options.algorithm, searches);
    if is_sweep { comparison.up_to_first() } else { comparison }.value_order(options.value_order)
}

/// The random problems at one point, with their parameters checked.
fn made(compare: &Compare, point: Option<(&str, f64)>) -> Result<Made, String> {
    let mut parameters: Parameters = compare.parameters.clone();
    point.map_or(Ok(()), |(name, value)| parameters.set(name, value))?;
    let (problem, seed) = (parameters.problem(compare.family)?, parameters.seed.unwrap_or(0));
    problem.text(seed, 0)?;
    Ok(Made { problem, seed, numbers: 0..parameters.count.unwrap_or(DEFAULT_COUNT) })
}

pub fn run(compare: &Compare, context: &Context) -> Result<(), String> {
    let inputs = &compare.inputs.puzzles;
    let (sources, comparison) =
        (Source::all(inputs), trials(&context.options, compare.sweep.is_some()));
    let gather = |point| Gather { compare, comparison: Mutex::new(comparison.clone()), point };
    if compare.makes_problems() && !inputs.is_empty() {
        return Err("give puzzles or the parameters of random problems, and not both".into());
    }
    let Some(SweepRange { name, values }) = &compare.sweep else {
        match compare.makes_problems() {
            true => batch::run(context, &gather(None), made(compare, None)?),
            false => batch::run(context, &gather(None), Puzzles::new(&sources, &context.options)),
        }
        return Ok(());
    };
    if compare.makes_problems() {
        values.iter().try_for_each(|&value| made(compare, Some((name, value))).map(drop))?;
    } else if inputs.is_empty() || inputs.iter().any(|own| own == "-") {
        return Err(
            "a sweep needs files to read at each point, or the parameters of random problems"
                .into(),
        );
    } else if values.iter().any(|value| value.fract() != 0.0) {
        return Err(format!("`{name:.40}` takes whole numbers"));
    }
    let sweep = Mutex::new(Sweep::new(name));
    for (at, &value) in values.iter().enumerate().take_while(|_| !context.cancel.is_cancelled()) {
        let task = gather(Some((&sweep, value, at + 1 == values.len())));
        let mut options = context.options.clone();
        match name.as_str() {
            "colors" | "colours" => options.colors = Some(value as usize),
            _ => options.set.push((name.clone(), value.to_string())),
        }
        match compare.makes_problems() {
            true => batch::run(context, &task, made(compare, Some((name, value)))?),
            false => batch::run(context, &task, Puzzles::new(&sources, &options)),
        }
    }
    Ok(())
}
