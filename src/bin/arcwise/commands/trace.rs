use crate::args::{Style, Trace};
use crate::batch::Task;
use crate::output::{Outcome, save};
use crate::reply::{Failure, Page, Reply};
use arcwise::study::{Replay, event_json, event_text};
use arcwise::{Event, Puzzle};
use std::ops::ControlFlow;
use std::path::Path;

fn stream(puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
    const BUFFER: usize = 1 << 16;
    let (context, turn, mut page) = (reply.context, reply.turn, Page::default());
    let is_for_people = context.style == Style::Grid || context.options.format == Some(Style::Line);
    let write = if is_for_people { event_text } else { event_json };
    let mut observer = |event: &Event| {
        page.results.extend(write(puzzle.model(), event).bytes().chain([b'\n']));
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
    let mut replay = Replay::new();
    replay.to_html(puzzle)?;
    let solution = reply.ask(puzzle, |solver| solver.trace(&mut replay));
    if solution.is_err() {
        replay.mark_stopped();
    }
    if reply.turn.claim() {
        save(path, &replay.to_html(puzzle)?).map_err(Failure::Refused)?;
    }
    if replay.is_cut() {
        reply.note(
            "warning",
            &format!("the page was cut at its limit of {} events", Replay::MOST_EVENTS),
        );
    }
    match solution? {
        Some(solution) => reply.solution("solved", puzzle, &solution),
        None => reply.unsolvable(puzzle),
    }
    Ok(())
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
