use crate::args::{Method, Style, Trace};
use crate::batch::Task;
use crate::output::{Outcome, save};
use crate::reply::{Failure, Page, Reply};
use arcwise::study::{Replay, event_json, event_text};
use arcwise::{Event, Puzzle, Search, ValueOrder};
use std::ops::ControlFlow;
use std::path::Path;

fn stream(puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
    const BUFFER: usize = 1 << 16;
    let (context, turn, mut page) = (reply.context, reply.turn, Page::default());
    let is_for_people = context.style == Style::Grid || context.options.format == Some(Style::Line);
    let write = if is_for_people { event_text } else { event_json };
    let model = if context.method.algorithm.is_some() {
        puzzle.model().as_written()
    } else {
        puzzle.model()
    };
    let mut observer = |event: &Event| {
        page.results.extend(write(model, event).bytes().chain([b'\n']));
        if page.results.len() > BUFFER {
            page.stream(context, turn);
        }
        ControlFlow::Continue(())
    };
    let solution = reply.ask(puzzle, |solver| solver.trace(&mut observer));
    page.stream(context, turn);
    if solution?.is_none() {
        reply.record(Outcome::NoSolution);
        reply.note(
            "no solution",
            &puzzle
                .clash()
                .map_or("every branch fails".into(), |clash| puzzle.describe_clash(&clash)),
        );
    }
    Ok(())
}

fn record(puzzle: &Puzzle, path: &Path, reply: &mut Reply) -> Result<(), Failure> {
    if reply.job.number > 1 {
        return Err(Failure::Refused(
            "a replay page holds one puzzle, so this one was not traced".into(),
        ));
    }
    Replay::new().to_html(puzzle)?;
    let (context, mut replays, mut outcomes) = (reply.context, Vec::new(), Vec::new());
    // The runs share the time evenly, so that a long one does not starve the other.
    let methods = context.options.methods();
    let time_left = reply.time_left() / methods.len() as u32;
    for method in methods {
        let mut replay = Replay::titled(title(method, context.options.value_order));
        let mut solver = context.solver_by(method, puzzle, time_left);
        let outcome = solver.trace(&mut replay);
        if outcome.is_err() {
            replay.mark_stopped();
        }
        reply.stats += solver.stats();
        replays.push(replay);
        outcomes.push(outcome);
    }
    if reply.turn.claim() {
        save(path, &Replay::side_by_side(&replays, puzzle)?).map_err(Failure::Refused)?;
    }
    if replays.iter().any(Replay::is_cut) {
        reply.note(
            "warning",
            &format!("the page was cut at its limit of {} events", Replay::MOST_EVENTS),
        );
    }
    let solution = outcomes.into_iter().collect::<Result<Vec<_>, _>>()?.swap_remove(0);
    match solution {
        Some(solution) => reply.solution("solved", puzzle, &solution),
        None => reply.unsolvable(puzzle),
    }
    Ok(())
}

fn title(Method { level, algorithm, search }: Method, value_order: ValueOrder) -> String {
    let inference = match (algorithm, level) {
        _ if search == Search::MinConflicts => return "Local search by min-conflicts".into(),
        (Some(algorithm), _) => format!("Algorithm {}", algorithm.name()),
        (None, Some(level)) => format!("Level {}", level.name()),
        (None, None) => "The solver's own level".into(),
    };
    format!("{inference}, order {}, values {}", search.name(), value_order.name())
}

impl Task for Trace {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        match &self.html {
            Some(path) => record(puzzle, path, reply),
            None => stream(puzzle, reply),
        }
    }

    fn is_serial(&self) -> bool {
        true
    }

    fn keeps_lines(&self) -> bool {
        false
    }
}
