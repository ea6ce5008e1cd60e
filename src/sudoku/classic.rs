//! Sends plain 9x9 puzzles to the kernel.

use super::kernel::{Digits, Kernel, Pool};
use crate::csp::{Solution, Stats, Value, Verdict};
use crate::grid::Puzzle;

/// The work that the general engine gets, for the puzzles that only clause learning makes easy: some
/// milliseconds.
const GENERAL_TRY: u64 = 5_000_000;

/// What the [`Kernel`] found for one puzzle.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Answer {
    /// The number of solutions, up to the limit.
    pub count: u64,
    /// The first of them.
    pub solution: Option<Solution>,
    /// Its guesses, its dead ends, and its sweeps over the grid.
    pub stats: Stats,
}

impl Puzzle {
    /// Whether it is a 9x9 sudoku with nothing but givens, which the [`Kernel`] can take.
    pub fn is_classic(&self) -> bool {
        self.layout.rules.is_empty() && self.has_classic_houses()
    }

    /// Whether it is a 9x9 sudoku whose rules only narrow single cells.
    fn is_pencil_marked(&self) -> bool {
        !self.layout.rules.is_empty()
            && self.has_classic_houses()
            && self.model().constraint_ids().count() == 27
            && self.model().vars().count() == 81
    }

    fn has_classic_houses(&self) -> bool {
        let (layout, board) = (&self.layout, self.board());
        self.givens.len() == 81
            && (layout.latin && layout.distinct_regions && board.own_regions.is_none())
            && (board.height(), board.width(), board.box_shape) == (9, 9, Some((3, 3)))
            && board.bounds() == (1, 9)
            && board.values().len() == 9
            && board.outside.is_empty()
            && !self.needs_language()
    }

    /// Whether there are no solutions, one, or more, by the fastest means.
    pub fn solve(&self) -> Verdict {
        let kernel = Kernel::fastest();
        match kernel
            .solve([self], 2)
            .pop()
            .flatten()
            .or_else(|| kernel.solve_pencil_marks(self, || true))
        {
            Some(Answer { count: 0 | 1, solution, .. }) => Verdict::of(solution),
            _ => Verdict::of(self.solver().solutions().flatten()),
        }
    }
}

impl Kernel {
    /// Counts each puzzle's solutions up to `limit`, many puzzles at once, on this thread.
    ///
    /// The answer is `None` for a puzzle that is not [classic](Puzzle::is_classic), or that takes
    /// more than a few milliseconds. [`Puzzle::solver`] is the better tool for those.
    ///
    /// ```
    /// use arcwise::{Kernel, Puzzle};
    ///
    /// let puzzle: Puzzle =
    ///     "071400005000050080003907600000001000090006003000000820000040008300000090000085000".parse()?;
    /// let answers = Kernel::fastest().solve([&puzzle], 10);
    /// assert_eq!(answers[0].as_ref().unwrap().count, 10);
    /// # Ok::<(), arcwise::ReadError>(())
    /// ```
    pub fn solve<'p>(
        self,
        puzzles: impl IntoIterator<Item = &'p Puzzle>,
        limit: u64,
    ) -> Vec<Option<Answer>> {
        let mut grids: Vec<Digits> = Vec::new();
        let take =
            |puzzle: &Puzzle| puzzle.is_classic().then(|| grids.push(digits(&puzzle.givens)));
        let taken: Vec<Option<()>> = puzzles.into_iter().map(take).collect();
        let mut outcomes = self.run(&grids, limit.max(1)).into_iter();
        let answer = |taken: Option<()>| {
            let outcome =
                taken.and_then(|()| outcomes.next()).filter(|outcome| outcome.finished)?;
            Some(Answer {
                count: outcome.count.min(limit),
                solution: (outcome.count > 0).then(|| solution(&outcome.first)),
                stats: outcome.stats,
            })
        };
        taken.into_iter().map(answer).collect()
    }

    /// Proves that a pencil-mark 9x9 has one solution or none, with all lanes on that one puzzle.
    /// It asks `go_on` every few milliseconds.
    ///
    /// The answer is `None` for any other puzzle, for one with several solutions, and once `go_on`
    /// says no.
    pub fn solve_pencil_marks(
        self,
        puzzle: &Puzzle,
        mut go_on: impl FnMut() -> bool,
    ) -> Option<Answer> {
        let model = puzzle.is_pencil_marked().then(|| puzzle.model())?;
        let domains: Vec<_> = model.vars().map(|var| model.domain(var)).collect();
        let mut pool = Pool::new(|cell, digit| domains[cell].contains(digit.into()));
        self.advance(&mut pool);
        if !pool.is_finished() {
            let mut solver = puzzle.solver();
            if let Some(mut found) = solver.attempt(GENERAL_TRY, 2, None).ok()? {
                let count = Some(found.len() as u64).filter(|&count| count < 2)?;
                return Some(Answer { count, solution: found.pop(), stats: solver.stats() });
            }
        }
        while !pool.is_finished() {
            go_on().then(|| self.advance(&mut pool))?;
        }
        let count = Some(pool.solutions.len() as u64).filter(|&count| count < 2)?;
        Some(Answer { count, solution: pool.solutions.first().map(solution), stats: pool.stats })
    }
}

fn solution(digits: &Digits) -> Solution {
    Solution::new(digits.iter().map(|&digit| Value::from(digit)).collect())
}

/// The low byte of a blank is 0.
fn digits(givens: &[Value]) -> Digits {
    let mut digits = [0; 81];
    digits.iter_mut().zip(givens).for_each(|(digit, &given)| *digit = given as u8);
    digits
}
