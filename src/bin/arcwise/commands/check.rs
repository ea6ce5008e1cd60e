use crate::batch::Task;
use crate::json::{edge_kinds, grid_json, list, quoted, value_json};
use crate::output::Outcome;
use crate::reply::{Failure, Reply};
use arcwise::setter::{Checker, Diagnosis, Finding};
use arcwise::{Puzzle, Solution, printable};

pub struct Check;

fn names(names: &[String]) -> String {
    list(names.iter().map(|name| quoted(name)))
}

fn write_json(
    puzzle: &Puzzle,
    Diagnosis { finding, unproved, stopped, .. }: &Diagnosis,
    reply: &mut Reply,
) {
    let verdict = match finding {
        Finding::Conflict(_) => "none",
        Finding::Ambiguous(..) => "multiple",
        Finding::Unique(..) => "unique",
    };
    reply.open(if stopped.is_some() { "stopped" } else { verdict });
    match finding {
        Finding::Conflict(clues) => reply.field("conflict", names(clues)),
        Finding::Ambiguous(solutions, differ) => {
            reply.grid_fields("solution", puzzle, |var| solutions[0][var]);
            reply.edge_fields(puzzle, |var| Some(solutions[0][var]));
            if puzzle.board().has_values() || edge_kinds(puzzle).next().is_none() {
                let grid =
                    |own: &Solution| grid_json(puzzle, |var| value_json(puzzle, var, own[var]));
                reply.field("solutions", list(solutions.iter().map(grid)));
            }
            reply.field(
                "differ",
                list(differ.iter().map(|&cell| quoted(&puzzle.board().name(cell)))),
            );
        }
        Finding::Unique(solution, spare) => {
            reply.solution_fields(puzzle, solution);
            reply.field("redundant", names(spare));
        }
    }
    if let Some(stopped) = stopped {
        reply.field(
            "error",
            quoted(&format!("{stopped} before {} clues were settled", unproved.len())),
        );
        reply.field("verdict", quoted(verdict));
        reply.field("unproved", names(unproved));
    }
    reply.close();
}

fn write_list(heading: &str, clues: &[String], reply: &mut Reply) {
    reply.say(heading);
    clues.iter().for_each(|clue| reply.say(format_args!("  {}", printable(clue))));
}

fn write_text(
    puzzle: &Puzzle,
    Diagnosis { finding, unproved, stopped, .. }: &Diagnosis,
    reply: &mut Reply,
) {
    match finding {
        Finding::Conflict(clues) if clues.is_empty() => {
            reply.say("There is no solution, even with no clues: the grid itself cannot be filled.")
        }
        Finding::Conflict(clues) => {
            write_list("There is no solution. These clues cannot hold together:", clues, reply)
        }
        Finding::Ambiguous(solutions, differ) => {
            reply.say(format_args!(
                "There are multiple solutions. These two differ in {} {}, marked *:",
                differ.len(),
                if edge_kinds(puzzle).next().is_some() { "places" } else { "cells" }
            ));
            solutions.iter().for_each(|solution| reply.text(&puzzle.draw_marked(solution, differ)));
        }
        Finding::Unique(_, spare) if spare.is_empty() && stopped.is_none() => {
            reply.say("There is one solution, and every clue is needed.")
        }
        Finding::Unique(_, spare) if spare.is_empty() => reply.say("There is one solution."),
        Finding::Unique(_, spare) => {
            write_list("There is one solution. Any one of these clues could go:", spare, reply)
        }
    }
    if let Some(stopped) = stopped {
        write_list(&format!("Not proved to be needed or not ({stopped}):"), unproved, reply);
    }
}

impl Task for Check {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        let diagnosis = Checker::new(puzzle)
            .timeout(reply.time_left())
            .cancel_on(reply.context.cancel.clone())
            .run()?;
        match (&diagnosis.finding, diagnosis.stopped) {
            (_, Some(_)) => reply.record(Outcome::Stopped),
            (Finding::Conflict(_), _) => reply.record(Outcome::NoSolution),
            _ => {}
        }
        (if reply.is_json() { write_json } else { write_text })(puzzle, &diagnosis, reply);
        Ok(())
    }
}
