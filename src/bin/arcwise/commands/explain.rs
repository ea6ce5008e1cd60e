use super::status_of;
use crate::args::Explain;
use crate::batch::Task;
use crate::json::{grid_json, list, quoted};
use crate::reply::{Failure, Reply};
use arcwise::setter::{Difficulty, Explainer, Step};
use arcwise::{Candidates, Puzzle, Value, Var, Verdict, printable};

fn step_json(puzzle: &Puzzle, step: &Step, board: Option<&Candidates>) -> String {
    let pairs = |pairs: &[(Var, Value)]| {
        list(pairs.iter().map(|&(var, value)| {
            format!("[{},{value}]", quoted(&puzzle.model().variable_name(var)))
        }))
    };
    let board = board
        .map(|board| {
            format!(r#","candidates":{}"#, grid_json(puzzle, |var| list(board[var].iter())))
        })
        .unwrap_or_default();
    let (technique, text, rating) = (quoted(&step.technique), quoted(&step.text), step.rating);
    format!(
        r#"{{"technique":{technique},"text":{text},"rating":{rating:.1},"place":{},"remove":{}{board}}}"#,
        pairs(&step.place),
        pairs(&step.remove)
    )
}

impl Task for Explain {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        super::require_listed_values(puzzle)?;
        let explainer = Explainer::new(puzzle)
            .timeout(reply.time_left())
            .cancel_on(reply.context.cancel.clone());
        let verdict = reply.ask(puzzle, |solver| solver.solve())?;
        let mut position = if self.next { explainer.resume()? } else { explainer.start()? };
        let (mut steps, mut rating) = (Vec::new(), 0.0);
        while (steps.is_empty() || !self.next)
            && let Some(step) = explainer.advance(&mut position)?
        {
            let board = self.boards.then(|| position.candidates());
            rating = step.rating.max(rating);
            steps.push(if reply.is_json() {
                step_json(puzzle, &step, board.as_ref())
            } else {
                let board = board
                    .map(|board| puzzle.draw_candidates(&board, reply.context.colour))
                    .unwrap_or_default();
                format!(
                    "{:>3}. {}: {}\n{board}",
                    steps.len() + 1,
                    step.technique,
                    printable(&step.text)
                )
            });
        }
        // Where there are several solutions, this is the one that the steps reach.
        let reached = position.candidates();
        if verdict == Verdict::None {
            reply.open_unsolvable(puzzle);
        } else if reply.is_json() {
            reply.open(status_of(&verdict));
        }
        let is_solved = !self.next && verdict != Verdict::None;
        if reply.is_json() {
            if is_solved {
                reply.grid_fields("solution", puzzle, |var| reached[var].min().unwrap_or_default());
            }
            reply.field("rating", format_args!("{rating:.1}"));
            reply.field("steps", list(steps));
            reply.close();
            return Ok(());
        }
        reply.text(&steps.concat());
        if is_solved && !self.boards {
            reply.text(&puzzle.draw_candidates(&reached, reply.context.colour));
        }
        match verdict {
            Verdict::None => reply.say("There is no solution."),
            Verdict::Multiple(..) => reply.say("There are multiple solutions."),
            Verdict::Unique(_) if self.next && steps.is_empty() => {
                reply.say("The grid is full, and right.")
            }
            Verdict::Unique(_) if self.next => {}
            Verdict::Unique(_) => {
                reply.say(format_args!("Rating: {rating:.1} ({})", Difficulty::of(rating).name()))
            }
        }
        Ok(())
    }
}
