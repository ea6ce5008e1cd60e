//! A solution in steps that a person can follow.

mod house;
mod position;
mod progress;
mod step;
mod sums;
mod techniques;
mod words;

pub use house::House;
pub use position::Position;
pub use step::Step;
pub use techniques::Technique;

use crate::csp::{Limits, Stopped};
use crate::grid::Puzzle;

/// Solves a puzzle as a person would: by the easiest technique that makes progress, again and again.
///
/// ```
/// use arcwise::setter::Explainer;
///
/// let puzzle = "1030040203404023".parse()?;
/// let explanation = Explainer::new(&puzzle).explain()?;
/// assert_eq!(explanation.steps.len(), 7);
/// assert_eq!(explanation.rating, 1.0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Explainer<'p> {
    puzzle: &'p Puzzle,
    techniques: Vec<Technique>,
    limits: Limits,
}

super::stoppable!(Explainer);

/// The steps to a full grid, or to the contradiction that shows there is none.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Explanation {
    /// In order.
    pub steps: Vec<Step>,
    /// That of the hardest step, on a scale like Sudoku Explainer's; 0 if none was needed.
    pub rating: f64,
}

impl<'p> Explainer<'p> {
    /// With the [standard](Technique::standard) techniques.
    pub fn new(puzzle: &'p Puzzle) -> Explainer<'p> {
        Explainer { puzzle, techniques: Technique::standard(), limits: Limits::default() }
    }

    /// Uses these techniques, in this order. A guess still comes when none of them applies.
    pub fn techniques(self, techniques: Vec<Technique>) -> Self {
        Explainer { techniques, ..self }
    }

    /// The position before the first step.
    pub fn start(&self) -> Result<Position<'p>, Stopped> {
        Position::new(self.puzzle, &self.limits)
    }

    /// The position that a player has reached, with the digits that they [entered](Puzzle::entered)
    /// and without the candidates that they struck out. If those leave no solution, it is the
    /// position before the first step, and the next step names the mistakes.
    pub fn resume(&self) -> Result<Position<'p>, Stopped> {
        let mut position = self.start()?;
        progress::resume(&mut position)?;
        Ok(position)
    }

    /// Finds the next step and makes it. There is none once the grid is full, or shown to be broken.
    pub fn advance(&self, position: &mut Position) -> Result<Option<Step>, Stopped> {
        if let Some(mistake) = position.mistake.take() {
            position.apply(&mistake);
            return Ok(Some(mistake));
        }
        let step = match self.deduce(position)? {
            None if !position.is_over() => Some(position.complete(techniques::guess(position)?)),
            step => step,
        };
        step.iter().for_each(|step| position.apply(step));
        Ok(step)
    }

    fn deduce(&self, position: &Position) -> Result<Option<Step>, Stopped> {
        if position.is_broken {
            return Ok(None);
        }
        if let Some(contradiction) = techniques::contradiction(position) {
            return Ok(Some(contradiction));
        }
        for technique in self.techniques.iter().filter(|_| !position.is_over()) {
            self.limits.check()?;
            // A step that changes nothing would come again for ever.
            if let Some(step) = technique.find(position).filter(|step| position.is_changed_by(step))
            {
                return Ok(Some(position.complete(step)));
            }
        }
        self.limits.check().map(|()| None)
    }

    /// All the steps.
    pub fn explain(&self) -> Result<Explanation, Stopped> {
        let mut position = self.start()?;
        let steps: Vec<Step> = std::iter::from_fn(|| self.advance(&mut position).transpose())
            .collect::<Result<_, _>>()?;
        Ok(Explanation { rating: steps.iter().map(|step| step.rating).fold(0.0, f64::max), steps })
    }

    /// The rating alone. It ends at the first guess, so it is quicker on the hardest puzzles.
    pub fn rate(&self) -> Result<f64, Stopped> {
        self.rate_until(|_| false)
    }

    pub(super) fn rate_until(&self, is_enough: impl Fn(f64) -> bool) -> Result<f64, Stopped> {
        let (mut position, mut rating) = (self.start()?, 0.0);
        while !is_enough(rating) {
            let Some(step) = self.deduce(&position)? else {
                return Ok(if position.is_over() { rating } else { techniques::GUESS_RATING });
            };
            rating = step.rating.max(rating);
            position.apply(&step);
        }
        Ok(rating)
    }
}
