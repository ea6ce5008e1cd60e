//! Writes a sudoku in the forms that have no room for rules.

use super::default_boxes;
use crate::csp::{Candidates, Domain, Value};
use crate::grid::{Form, Puzzle, PuzzleError, Rule};

impl Puzzle {
    /// The puzzle on one line. It fails if that would drop a rule.
    pub fn to_line(&self) -> Result<String, PuzzleError> {
        Ok(self
            .pencil_marks()?
            .map_or_else(|| self.givens_line(), |marks| self.candidates_line(&marks)))
    }

    /// The puzzle as a grid with borders. It fails if that would drop a rule.
    pub fn to_grid(&self) -> Result<String, PuzzleError> {
        Ok(self
            .pencil_marks()?
            .map_or_else(|| self.draw_givens(), |marks| self.draw_candidates(&marks, false)))
    }

    /// The candidates, if it has pencil marks and no other rule.
    fn pencil_marks(&self) -> Result<Option<Candidates>, PuzzleError> {
        let (layout, board, side) = (&self.layout, self.board(), self.board().height());
        let is_mark = |rule: &Rule| matches!(rule.form, Form::Call("one_of", _));
        let is_plain = layout.latin
            && !self.needs_language()
            && layout.distinct_regions
            && (board.own_regions.is_none()
                && board.outside.is_empty()
                && board.cells().len() == side * side)
            && (board.width(), board.box_shape, board.values())
                == (side, Some(default_boxes(side)), &Domain::from(1..=side as Value))
            && layout.rules.iter().all(is_mark);
        let marks = (is_plain && !layout.rules.is_empty())
            .then(|| Candidates::new(self.model().domains.clone()));
        if !is_plain
            || marks.as_ref().is_some_and(|marks| marks.domains().iter().any(Domain::is_empty))
        {
            return Err(PuzzleError::Invalid(
                "a line or a plain grid cannot hold this puzzle's rules; use the puzzle language"
                    .into(),
            ));
        }
        Ok(marks)
    }
}
