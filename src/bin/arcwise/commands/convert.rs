use crate::args::{Convert, Target};
use crate::batch::Task;
use crate::json::quoted;
use crate::output::Outcome;
use crate::reply::{Failure, Reply};
use arcwise::{Puzzle, PuzzleError, Verdict};

/// `.puzzle` text, set apart from any before it.
pub fn separated_text(puzzle: &Puzzle, number: u64) -> Result<String, PuzzleError> {
    Ok(format!("{}{}", if number > 1 { "---\n" } else { "" }, puzzle.to_text()?))
}

impl Task for Convert {
    fn answer(&self, puzzle: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        let (number, is_json) = (reply.job.number, reply.is_json());
        if self.to == Target::Svg && number > 1 && !is_json {
            return Err(Failure::Refused(
                "an SVG file holds one puzzle; use --format json to draw several".into(),
            ));
        }
        let verdict =
            self.solution.then(|| reply.ask(puzzle, |solver| solver.solve())).transpose()?;
        match verdict {
            Some(Verdict::None) => {
                reply.note("no solution", "the puzzle is written without one");
                reply.record(Outcome::NoSolution);
            }
            Some(Verdict::Multiple(..)) => {
                reply.note("warning", "there are multiple solutions; this is one")
            }
            _ => {}
        }
        let solution = verdict.as_ref().and_then(Verdict::solution);
        let mut filled = puzzle.clone();
        for (&cell, &value) in puzzle
            .board()
            .places()
            .iter()
            .zip(solution.map_or(&[][..], |solution| solution.values()))
        {
            filled.give(cell, value)?;
        }
        let text = match self.to {
            Target::Puzzle => separated_text(&filled, if is_json { 1 } else { number })?,
            Target::Line => filled.to_line()? + "\n",
            Target::Grid => filled.to_grid()?,
            Target::Iss => filled.to_iss()? + "\n",
            Target::Fpuzzles => filled.to_fpuzzles()? + "\n",
            Target::Svg => puzzle.to_svg(solution),
        };
        if is_json {
            reply.open("converted");
            reply.field("text", quoted(&text));
            reply.close();
        } else {
            reply.text(&text);
        }
        Ok(())
    }

    fn keeps_lines(&self) -> bool {
        matches!(self.to, Target::Line | Target::Iss | Target::Fpuzzles)
    }

    fn is_quick(&self) -> bool {
        true
    }
}
