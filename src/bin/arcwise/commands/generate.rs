use crate::args::{Generate, Style};
use crate::batch::{self, Task};
use crate::context::Context;
use crate::input::{Job, Jobs, Puzzles, Source};
use crate::json::{grid_json, quoted};
use crate::output::Outcome;
use crate::reply::{Failure, Reply};
use arcwise::setter::{Explainer, GenerateError, Generated, Generator};
use arcwise::{Puzzle, PuzzleError};

/// Each template, `count` times over.
struct Repeats<'a> {
    templates: Box<dyn Iterator<Item = Job<'a>> + Send + 'a>,
    current: Option<Job<'a>>,
    count: u64,
    left: u64,
    number: u64,
}

impl<'a> Iterator for Repeats<'a> {
    type Item = Job<'a>;

    fn next(&mut self) -> Option<Job<'a>> {
        if self.left == 0 {
            self.current = self.templates.next().filter(|_| self.count > 0);
            self.left = if self.current.as_ref()?.puzzle.is_ok() { self.count } else { 1 };
        }
        let template = self.current.as_ref()?;
        (self.left, self.number) = (self.left - 1, self.number + 1);
        Some(Job { number: self.number, puzzle: template.puzzle.clone(), ..*template })
    }
}

impl<'a> Jobs<'a> for Repeats<'a> {
    fn is_ready(&self) -> bool {
        self.left > 0
    }
}

fn empty_grid(size: Option<usize>, boxes: Option<(usize, usize)>) -> Result<Puzzle, PuzzleError> {
    match (size, boxes) {
        (Some(size), Some((height, width))) if height.checked_mul(width) != Some(size) => {
            Err(PuzzleError::Invalid(format!(
                "boxes of {height}x{width} do not fit a grid of side {size}"
            )))
        }
        (_, Some((height, width))) => Puzzle::sudoku_with_boxes(height, width),
        _ => Puzzle::sudoku(size.unwrap_or(9)),
    }
}

pub fn run(generate: &Generate, context: &Context) {
    let sources = Source::all(generate.template.as_slice());
    let templates: Box<dyn Iterator<Item = Job> + Send> = match generate.template {
        Some(_) => Box::new(Puzzles::new(&sources, &context.options)),
        None => {
            let puzzle =
                empty_grid(generate.size, context.options.boxes).map_err(|error| error.to_string());
            Box::new(std::iter::once(Job { number: 1, source: "generate", line: 0, puzzle }))
        }
    };
    let seed = super::seed_or_random(generate.seed);
    batch::run(
        context,
        &Make { generate, seed },
        Repeats { templates, current: None, count: generate.count, left: 0, number: 0 },
    );
}

struct Make<'g> {
    generate: &'g Generate,
    seed: u64,
}

impl Make<'_> {
    fn show(
        &self,
        Generated { puzzle, solution, minimal, .. }: &Generated,
        reply: &mut Reply,
    ) -> Result<(), Failure> {
        let plain = if reply.context.style == Style::Grid {
            puzzle.to_grid()
        } else {
            puzzle.to_line().map(|line| line + "\n")
        };
        if !reply.is_json() {
            reply.text(
                &plain.or_else(|_| super::convert::separated_text(puzzle, reply.job.number))?,
            );
            if !minimal {
                reply.note("note", "this puzzle may have givens that it does not need");
            }
            return Ok(());
        }
        let rating = Explainer::new(puzzle)
            .timeout(reply.time_left())
            .cancel_on(reply.context.cancel.clone())
            .rate()?;
        let text = plain.err().map(|_| puzzle.to_text()).transpose()?;
        let given = |var: arcwise::Var| {
            puzzle
                .given(puzzle.board().places()[var.index()])
                .map_or("null".into(), |value| value.to_string())
        };
        reply.open("unique");
        reply.field("givens", grid_json(puzzle, given));
        reply.solution_fields(puzzle, solution);
        reply.field("rating", format_args!("{rating:.1}"));
        reply.field("minimal", minimal);
        reply.field("seed", self.seed);
        text.iter().for_each(|text| reply.field("text", quoted(text)));
        reply.close();
        Ok(())
    }
}

impl Task for Make<'_> {
    fn answer(&self, template: &Puzzle, reply: &mut Reply) -> Result<(), Failure> {
        super::require_listed_values(template)?;
        let generator = Generator::new(template)
            .seed(self.seed)
            .symmetry(self.generate.symmetry.unwrap_or_default());
        let generator = self.generate.difficulty.into_iter().fold(generator, Generator::difficulty);
        match generator
            .timeout(reply.time_left())
            .cancel_on(reply.context.cancel.clone())
            .generate(reply.job.number - 1)
        {
            Ok(generated) => self.show(&generated, reply),
            Err(GenerateError::Stopped(stopped)) => Err(stopped.into()),
            Err(error @ GenerateError::NoSolution) => {
                reply.note("no solution", &error.to_string());
                reply.record(Outcome::NoSolution);
                if reply.is_json() {
                    reply.unsolvable(template);
                }
                Ok(())
            }
            Err(error) => Err(Failure::Refused(error.to_string())),
        }
    }

    fn keeps_lines(&self) -> bool {
        false
    }

    fn is_quick(&self) -> bool {
        self.generate.difficulty.is_none()
    }
}
