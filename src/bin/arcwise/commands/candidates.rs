use super::require_listed_values;
use crate::args::{self, Style};
use crate::batch::Task;
use crate::json::{
    edge_kinds, edges_json, grid_json, is_on_edges, quoted, values_json, variables_json,
};
use crate::reply::{Failure, Reply};
use arcwise::{Candidates, PartialCandidates, Puzzle, Stopped, Value, Var};

impl Task for args::Candidates {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        if self.counts {
            require_listed_values(puzzle)?;
        }
        match reply.ask(puzzle, |solver| solver.candidates_so_far()) {
            Ok(Some(left)) if self.counts => self.count(puzzle, &left, reply),
            Ok(Some(left)) => reply.candidates(status_of(&left), puzzle, &left),
            Ok(None) => reply.unsolvable(puzzle),
            Err(partial) => show_partial(puzzle, &partial, reply),
        }
        Ok(())
    }
}

fn status_of(left: &Candidates) -> &'static str {
    if left.is_solved() { "unique" } else { "multiple" }
}

impl args::Candidates {
    fn count(&self, puzzle: &Puzzle, left: &Candidates, reply: &mut Reply) {
        let counts = match reply.ask(puzzle, |solver| solver.count_candidates(left, self.limit)) {
            Ok(counts) => counts,
            Err(stopped) => return show_stopped(puzzle, stopped, &[("possible", left)], reply),
        };
        let board = puzzle.board();
        let name = |var: Var, value: Value| {
            board.label(var, value).map_or(value.to_string(), String::from)
        };
        let each = |var: Var, separator: &str, entry: &dyn Fn(String, u64) -> String| {
            let entries = left[var].iter().zip(&counts[var.index()]);
            Vec::from_iter(entries.map(|(value, &count)| entry(name(var, value), count)))
                .join(separator)
        };
        let more = |count: u64| if count == self.limit { "+" } else { "" };
        let bare_cells = if board.has_values() { 0 } else { board.cells().len() };
        let places = board.places()[bare_cells..]
            .iter()
            .filter_map(|&cell| Some((board.name(cell), board.var(cell)?)));
        match reply.context.style {
            Style::Json => {
                reply.open(status_of(left));
                reply.candidate_fields(puzzle, left);
                let entry = |value: String, count| format!("{}:{count}", quoted(&value));
                fields("counts", puzzle, &|var| format!("{{{}}}", each(var, ",", &entry)), reply);
                reply.field("limit", self.limit);
                reply.close();
            }
            Style::Grid => {
                reply.candidates(status_of(left), puzzle, left);
                let entry = |value, count| format!("{value} in {count}{}", more(count));
                for (place, var) in places.filter(|&(_, var)| left[var].len() > 1) {
                    reply.say(format_args!("{place}: {}", each(var, ", ", &entry)));
                }
            }
            _ => {
                let entry = |value, count| format!("{value}:{count}{}", more(count));
                let all = places.map(|(place, var)| format!("{place}={}", each(var, ",", &entry)));
                reply.say(Vec::from_iter(all).join(" "));
            }
        }
    }
}

fn show_partial(puzzle: &Puzzle, partial: &PartialCandidates, reply: &mut Reply) {
    let PartialCandidates { stopped, possible, impossible, open, .. } = partial;
    show_stopped(
        puzzle,
        *stopped,
        &[("possible", possible), ("impossible", impossible), ("open", open)],
        reply,
    );
}

/// In a file of lines, the puzzle's own is still the one word, so that no script takes it for an answer.
fn show_stopped(
    puzzle: &Puzzle,
    stopped: Stopped,
    parts: &[(&str, &Candidates)],
    reply: &mut Reply,
) {
    reply.open_answer("stopped", Some(stopped));
    for &(name, values) in parts {
        match reply.context.style {
            Style::Json => {
                fields(name, puzzle, &|var| values_json(puzzle, var, &values[var]), reply)
            }
            Style::Grid => {
                reply.say(format_args!(
                    "{} {name}:",
                    if name == "open" { "Left" } else { "Proved" }
                ));
                reply.text(&puzzle.draw_candidates(values, reply.context.colour));
            }
            _ => reply.note(name, &puzzle.candidates_line(values)),
        }
    }
    match reply.context.style {
        Style::Json => reply.close(),
        Style::Grid => {}
        _ => reply.say("stopped"),
    }
}

/// An entry for each variable: the grid's under `name`, and the others' under names that end with it.
fn fields(name: &str, puzzle: &Puzzle, entry: &dyn Fn(Var) -> String, reply: &mut Reply) {
    if puzzle.board().has_values() {
        reply.field(name, grid_json(puzzle, entry));
    }
    if !puzzle.board().declarations().iter().all(is_on_edges) {
        reply.field(&format!("values_{name}"), variables_json(puzzle, entry));
    }
    for (kind, edges) in edge_kinds(puzzle) {
        let extra = |var| Some(format!(",{}", entry(var)));
        reply.field(&format!("{kind}_{name}"), edges_json(puzzle, edges, extra));
    }
}
