//! New puzzles: fill the grid at random, then take away givens while the solution stays unique.

use super::explain::Explainer;
use crate::csp::{Limits, Random, Solution, Stopped, Var};
use crate::grid::{BLANK, Puzzle, cell};
use crate::sudoku::Kernel;
use std::fmt;

/// The work that all of one puzzle's uniqueness proofs may take, and the least that one may.
const PROOF_BUDGET: u64 = 500_000_000;
const LEAST_PROOF: u64 = 50_000;
/// On a grid of up to this many cells, a proof that passes its bound is tried again with this much,
/// which takes some seconds. A larger grid has too many such proofs.
const SMALL_GRID: usize = 81;
const LONGEST_PROOF: u64 = 4_000_000_000;
/// The cells of all the grids that are tried in search of a difficulty.
const CELLS_TRIED: usize = 20_000;

/// A band of ratings.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Difficulty {
    /// Under 2: hidden singles.
    Easy,
    /// Under 3: naked singles and locked candidates.
    Medium,
    /// Under 6: subsets, fish and wings.
    Hard,
    /// Chains.
    Expert,
}

impl Difficulty {
    /// All of them, easiest first.
    pub const ALL: &[Difficulty] =
        &[Difficulty::Easy, Difficulty::Medium, Difficulty::Hard, Difficulty::Expert];

    /// The band that a rating falls in.
    pub fn of(rating: f64) -> Difficulty {
        Difficulty::ALL[[2.0, 3.0, 6.0].into_iter().filter(|&bound| rating >= bound).count()]
    }

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["easy", "medium", "hard", "expert"][self as usize]
    }
}

/// A pattern for the givens.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Symmetry {
    /// Any.
    #[default]
    None,
    /// The same after a half turn.
    Rotational,
    /// The same from left to right.
    Mirror,
    /// The same across the diagonal from the top left.
    Diagonal,
}

impl Symmetry {
    /// All of them.
    pub const ALL: &[Symmetry] =
        &[Symmetry::None, Symmetry::Rotational, Symmetry::Mirror, Symmetry::Diagonal];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["none", "rotational", "mirror", "diagonal"][self as usize]
    }
}

/// A new puzzle, with one solution.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Generated {
    /// The template, with givens added.
    pub puzzle: Puzzle,
    /// Its solution.
    pub solution: Solution,
    /// Whether each added given is proved to be needed. Under a symmetry, that is said of each pair.
    pub minimal: bool,
}

/// Why no puzzle came.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GenerateError {
    /// The template has no solution.
    NoSolution,
    /// None of this many puzzles had the difficulty.
    OutOfReach(Difficulty, usize),
    /// It was stopped.
    Stopped(Stopped),
    /// The template is a pencil puzzle whose clues are not givens.
    NeedsClues,
}

impl From<Stopped> for GenerateError {
    fn from(stopped: Stopped) -> GenerateError {
        GenerateError::Stopped(stopped)
    }
}

impl fmt::Display for GenerateError {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            GenerateError::NoSolution => {
                f.write_str("these rules have no solution, so no puzzle can be made from them")
            }
            GenerateError::OutOfReach(difficulty, tries) => {
                write!(
                    f,
                    "found no {} puzzle in {tries} tries; this grid and these rules may have none",
                    difficulty.name()
                )
            }
            GenerateError::Stopped(stopped) => stopped.fmt(f),
            GenerateError::NeedsClues => f.write_str("generate cannot make this puzzle's clues, since all that it places is givens; `candidates` and `check` help with a draft"),
        }
    }
}

impl std::error::Error for GenerateError {}

/// Makes puzzles from a template, whose own rules and givens all stay.
///
/// ```
/// use arcwise::setter::Generator;
/// use arcwise::{Puzzle, Verdict};
///
/// let new = Generator::new(&Puzzle::sudoku(6)?).seed(7).generate(0)?;
/// assert_eq!(new.puzzle.solve(), Verdict::Unique(new.solution));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone)]
pub struct Generator<'p> {
    template: &'p Puzzle,
    seed: u64,
    symmetry: Symmetry,
    difficulty: Option<Difficulty>,
    limits: Limits,
}

super::stoppable!(Generator);

/// Variables that are given together, or not at all.
type Orbit = Vec<Var>;

impl<'p> Generator<'p> {
    /// With seed 0, no symmetry and any difficulty.
    pub fn new(template: &'p Puzzle) -> Generator<'p> {
        Generator {
            template,
            seed: 0,
            symmetry: Symmetry::None,
            difficulty: None,
            limits: Limits::default(),
        }
    }

    /// Within one version of arcwise, a seed gives the same puzzles on every machine.
    pub fn seed(self, seed: u64) -> Self {
        Generator { seed, ..self }
    }

    /// Sets the pattern of the givens.
    pub fn symmetry(self, symmetry: Symmetry) -> Self {
        Generator { symmetry, ..self }
    }

    /// Keeps only puzzles in this band.
    pub fn difficulty(self, difficulty: Difficulty) -> Self {
        Generator { difficulty: Some(difficulty), ..self }
    }

    /// The seed's puzzle number `index`. Each is made apart from the others.
    pub fn generate(&self, index: u64) -> Result<Generated, GenerateError> {
        let (sheet, board) = (self.template.layout.sheet.as_ref(), self.template.board());
        if board.height() > 0 && sheet.is_some_and(|sheet| !sheet.can_print_givens(board)) {
            return Err(GenerateError::NeedsClues);
        }
        let mut random = Random::new(self.seed, index);
        let tries = (CELLS_TRIED / self.template.givens.len().max(50)).max(5);
        for tried in 0..tries {
            let solution = self.fill(&mut random)?;
            let (removed, minimal) = self.dig(&solution, &mut random)?;
            let puzzle = self.without(&solution, &removed);
            let Some(wanted) = self.difficulty else {
                return Ok(Generated { puzzle, solution, minimal });
            };
            let band = self.band(&puzzle)?;
            if band == wanted {
                return Ok(Generated { puzzle, solution, minimal });
            }
            // Small grids soon give a minimal puzzle in each band. Large ones need givens put back.
            if band > wanted && (tried >= tries / 4 || solution.values().len() > 100) {
                let puzzle = self.ease(&solution, &removed, wanted)?;
                if self.band(&puzzle)? == wanted {
                    return Ok(Generated { puzzle, solution, minimal: false });
                }
            }
        }
        Err(GenerateError::OutOfReach(self.difficulty.unwrap_or(Difficulty::Expert), tries))
    }

    /// Random choices can lead far into a dead end, so it starts afresh, with more patience each time.
    fn fill(&self, random: &mut Random) -> Result<Solution, GenerateError> {
        let mut effort = 1_000_000 + 2_000 * self.template.givens.len() as u64;
        loop {
            let order = Random::new(random.below(usize::MAX >> (usize::BITS - 32)) as u64, 0);
            match self.template.solver().limits(self.limits.clone()).attempt(
                effort,
                1,
                Some(order),
            )? {
                Some(mut found) => return found.pop().ok_or(GenerateError::NoSolution),
                None => effort = effort.saturating_mul(3),
            }
        }
    }

    /// The orbits that could go, in order, and whether all the others were proved to be needed.
    fn dig(&self, solution: &Solution, random: &mut Random) -> Result<(Vec<Orbit>, bool), Stopped> {
        let mut orbits = self.orbits();
        random.shuffle(&mut orbits);
        // A given belongs in the grid, if one there will do.
        orbits.sort_by_key(|orbit| orbit[0].index() < self.template.board().cells().len());
        let effort = (PROOF_BUDGET / orbits.len().max(1) as u64).max(LEAST_PROOF);
        let (mut puzzle, mut removed) = (self.without(solution, &[]), Vec::new());
        let mut unsettled = self.take_away(&mut puzzle, solution, orbits, effort, &mut removed)?;
        if self.template.board().cells().len() <= SMALL_GRID {
            // By now more givens have gone, so most of these are soon shown to be needed.
            unsettled =
                self.take_away(&mut puzzle, solution, unsettled, LONGEST_PROOF, &mut removed)?;
        }
        Ok((removed, unsettled.is_empty()))
    }

    /// Moves each orbit that can go from the puzzle to `removed`. Returns those that stay only
    /// because their proof was too long.
    fn take_away(
        &self,
        puzzle: &mut Puzzle,
        solution: &Solution,
        orbits: Vec<Orbit>,
        effort: u64,
        removed: &mut Vec<Orbit>,
    ) -> Result<Vec<Orbit>, Stopped> {
        let (kernel, mut unsettled) = (Kernel::fastest(), Vec::new());
        for orbit in orbits {
            self.limits.check()?;
            orbit.iter().for_each(|var| puzzle.givens[var.index()] = BLANK);
            let is_unique = match kernel.solve([&*puzzle], 2).pop().flatten() {
                Some(answer) => Some(answer.count == 1),
                None => self.stays_unique(puzzle, solution, &orbit, effort)?,
            };
            if is_unique == Some(true) {
                removed.push(orbit);
                continue;
            }
            orbit.iter().for_each(|&var| puzzle.givens[var.index()] = solution[var]);
            if is_unique.is_none() {
                unsettled.push(orbit);
            }
        }
        Ok(unsettled)
    }

    /// Any new solution must differ in the orbit just removed. `None` if the proof is too long.
    fn stays_unique(
        &self,
        puzzle: &Puzzle,
        solution: &Solution,
        orbit: &[Var],
        effort: u64,
    ) -> Result<Option<bool>, Stopped> {
        for &var in orbit {
            let solver =
                self.template.solver().limits(self.limits.clone()).assume(puzzle.given_vars());
            match solver.forbid([(var, solution[var])]).attempt(effort, 1, None)? {
                Some(others) if others.is_empty() => {}
                others => return Ok(others.map(|_| false)),
            }
        }
        Ok(Some(true))
    }

    /// Puts back the givens that were removed last, as few as bring it down to `wanted`.
    fn ease(
        &self,
        solution: &Solution,
        removed: &[Orbit],
        wanted: Difficulty,
    ) -> Result<Puzzle, Stopped> {
        let (mut fits, mut too_hard) = (0, removed.len());
        while too_hard - fits > 1 {
            let middle = fits.midpoint(too_hard);
            *(if self.band(&self.without(solution, &removed[..middle]))? > wanted {
                &mut too_hard
            } else {
                &mut fits
            }) = middle;
        }
        Ok(self.without(solution, &removed[..fits]))
    }

    fn band(&self, puzzle: &Puzzle) -> Result<Difficulty, Stopped> {
        let explainer = Explainer::new(puzzle).limits(self.limits.clone());
        explainer
            .rate_until(|rating| Difficulty::of(rating) == Difficulty::Expert)
            .map(Difficulty::of)
    }

    fn without(&self, solution: &Solution, removed: &[Orbit]) -> Puzzle {
        let mut givens = solution.values().to_vec();
        removed.iter().flatten().for_each(|var| givens[var.index()] = BLANK);
        self.template.with_givens(givens)
    }

    /// Those with no given of the template's own.
    fn orbits(&self) -> Vec<Orbit> {
        let board = self.template.board();
        let orbit = |(&here, at): (&crate::grid::Cell, usize)| {
            let (row, column) = (here.row(), here.column());
            let image = match self.symmetry {
                Symmetry::Rotational if row > 0 => {
                    cell(board.height() + 1 - row, board.width() + 1 - column)
                }
                Symmetry::Mirror if row > 0 => cell(row, board.width() + 1 - column),
                Symmetry::Diagonal if row > 0 => cell(column, row),
                _ => here,
            };
            let mut orbit = vec![Var::at(at), board.var(image).unwrap_or(Var::at(at))];
            let is_free = orbit[0] <= orbit[1]
                && orbit.iter().all(|var| self.template.givens[var.index()] == BLANK);
            orbit.dedup();
            is_free.then_some(orbit)
        };
        board.places().iter().zip(0..).filter_map(orbit).collect()
    }
}
