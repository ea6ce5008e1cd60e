//! Why a puzzle has no solution, where its solutions differ, or which of its clues are spare.

use crate::csp::{Limits, Solution, Stopped, Verdict};
use crate::grid::{BLANK, Cell, PrintedClue, Puzzle};
use crate::language::{self, ClueChange};
use rustc_hash::FxHashMap;

/// The work allowed for each question in the first round. Each round allows more, so that a
/// timeout leaves only the hard questions open.
const FIRST_EFFORT: u64 = 2_000_000;

/// What a setter needs to know. A given is named `r1c1=5`, any other clue by its rule's name.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Finding {
    /// There is no solution, since these clues cannot hold together; without any one, the rest can.
    /// The grid's own rows, columns and boxes are not clues. A dot that is not listed says nothing
    /// of its cells, even under a negative rule. Nor does a pencil puzzle's number that is not listed,
    /// though its walls and ends stay: those are listed only if nothing else is to blame.
    Conflict(Vec<String>),
    /// Two solutions, and the cells in which they differ.
    Ambiguous([Solution; 2], Vec<Cell>),
    /// The one solution, and each clue that could be removed alone and leave it so.
    Unique(Solution, Vec<String>),
}

/// A finding, and what was left unproved if the check was stopped.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Diagnosis {
    /// What is proved, apart from the clues below.
    pub finding: Finding,
    /// Clues that may not be needed in the conflict, or that may be spare.
    pub unproved: Vec<String>,
    /// Why any were left.
    pub stopped: Option<Stopped>,
}

/// Debugs a puzzle.
///
/// ```
/// use arcwise::setter::{Checker, Finding};
///
/// let puzzle = ".Thermo~R1C1~R1C2~R1C3.~R1C1_8~R5C5_1".parse()?;
/// let clues = vec!["r1c1=8".to_string(), "thermo at r1c1".to_string()];
/// assert_eq!(Checker::new(&puzzle).run()?.finding, Finding::Conflict(clues));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub struct Checker<'p> {
    puzzle: &'p Puzzle,
    limits: Limits,
}

super::stoppable!(Checker);

/// A given by its variable, or a rule or a printed clue by its position.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Clue {
    Given(usize),
    Rule(usize),
    Printed(usize),
}

fn all_but(clues: &[Clue], left_out: Clue) -> Vec<Clue> {
    clues.iter().copied().filter(|&clue| clue != left_out).collect()
}

/// The change to a printed clue that takes no solution away, if there is one.
fn loosening(clue: &PrintedClue) -> Option<ClueChange> {
    if clue.only_adds {
        Some(ClueChange::Erased)
    } else {
        clue.can_be_vague.then_some(ClueChange::Vague)
    }
}

impl<'p> Checker<'p> {
    /// A check with no deadline.
    pub fn new(puzzle: &'p Puzzle) -> Checker<'p> {
        Checker { puzzle, limits: Limits::default() }
    }

    /// It fails only if it is stopped before it knows how many solutions there are.
    pub fn run(&self) -> Result<Diagnosis, Stopped> {
        self.diagnose().map(|(diagnosis, _)| diagnosis)
    }

    /// With the clues that the finding names.
    pub(crate) fn diagnose(&self) -> Result<(Diagnosis, Vec<Clue>), Stopped> {
        let givens = self.puzzle.given_vars().map(|(var, _)| Clue::Given(var.index()));
        let mut clues: Vec<Clue> = givens
            .chain((0..self.printed().len()).map(Clue::Printed))
            .chain((0..self.puzzle.layout.rules.len()).map(Clue::Rule))
            .collect();
        let (mut open, mut spare) = (clues.clone(), Vec::new());
        let verdict = self.puzzle.solver().limits(self.limits.clone()).solve()?;
        let (finding, named, outcome) = match verdict {
            Verdict::Multiple(first, second) => {
                let places = self
                    .puzzle
                    .board()
                    .places()
                    .iter()
                    .zip(first.values().iter().zip(second.values()));
                let differ = places.filter(|(_, (a, b))| a != b).map(|(&cell, _)| cell).collect();
                open.clear();
                (Finding::Ambiguous([first, second], differ), Vec::new(), Ok(()))
            }
            Verdict::None => {
                let fixed = Vec::from_iter(clues.extract_if(.., |clue| matches!(*clue, Clue::Printed(at) if loosening(&self.printed()[at]).is_none())));
                open.clone_from(&clues);
                let outcome = self.shrink(&mut clues, &mut open);
                let blamed = if clues.is_empty() { fixed } else { clues };
                (Finding::Conflict(self.names(&blamed)), blamed, outcome)
            }
            Verdict::Unique(solution) => {
                let outcome = self.in_rounds(&mut open, |clue, effort| {
                    let found = match self
                        .with_only(&all_but(&clues, clue), |_| Some(ClueChange::Erased))
                    {
                        Some(puzzle) => self.search(&puzzle, effort, 2)?,
                        None => return Ok(true),
                    };
                    spare.extend(
                        found
                            .as_ref()
                            .filter(|found| found[..] == [solution.clone()])
                            .map(|_| clue),
                    );
                    Ok(found.is_some())
                });
                spare.sort_unstable();
                (Finding::Unique(solution, self.names(&spare)), spare, outcome)
            }
        };
        Ok((Diagnosis { finding, unproved: self.names(&open), stopped: outcome.err() }, named))
    }

    /// Drops each clue that the conflict does not need.
    fn shrink(&self, clues: &mut Vec<Clue>, open: &mut Vec<Clue>) -> Result<(), Stopped> {
        if let Some(clash) = self.puzzle.clash().filter(|_| self.puzzle.layout.latin) {
            let pair = clash
                .cells
                .map(|cell| self.puzzle.board().var(cell).map(|var| Clue::Given(var.index())));
            let pair: Vec<Clue> = pair.into_iter().flatten().collect();
            // Two givens that clash in the grid's own houses are the plainest conflict.
            if self.conflicts(&pair, FIRST_EFFORT)? == Some(true) {
                (*clues, *open) = (pair.clone(), pair);
            }
        }
        self.in_rounds(open, |clue, effort| {
            let others = all_but(clues, clue);
            let found = self.conflicts(&others, effort)?;
            if found == Some(true) {
                *clues = others;
            }
            Ok(found.is_some())
        })
    }

    /// Takes each clue from `open` once `settle` has settled it.
    fn in_rounds(
        &self,
        open: &mut Vec<Clue>,
        mut settle: impl FnMut(Clue, u64) -> Result<bool, Stopped>,
    ) -> Result<(), Stopped> {
        let mut effort = FIRST_EFFORT;
        while !open.is_empty() {
            for at in (0..open.len()).rev() {
                self.limits.check()?;
                if settle(open[at], effort)? {
                    open.remove(at);
                }
            }
            effort = effort.saturating_mul(8);
        }
        Ok(())
    }

    /// Up to `most` solutions, unless that is too hard.
    fn search(
        &self,
        puzzle: &Puzzle,
        effort: u64,
        most: usize,
    ) -> Result<Option<Vec<Solution>>, Stopped> {
        puzzle.solver().limits(self.limits.clone()).attempt(effort, most, None)
    }

    /// The printed clues, unless variables were added that reading the text again would not have.
    fn printed(&self) -> &'p [PrintedClue] {
        let (board, sheet) = (self.puzzle.board(), self.puzzle.layout.sheet.as_ref());
        let is_as_read = |made: [usize; 3]| made[1..] == [board.outside.len(), board.hidden.len()];
        sheet.filter(|sheet| is_as_read(sheet.script.made)).map_or(&[], |sheet| &sheet.clues)
    }

    /// The puzzle as it would be printed with only these clues, unless its rules refuse that.
    /// `change` says what becomes of each other printed clue.
    fn with_only(
        &self,
        clues: &[Clue],
        change: fn(&PrintedClue) -> Option<ClueChange>,
    ) -> Option<Puzzle> {
        let mut changes = Vec::from_iter(self.printed().iter().map(change));
        let (mut givens, mut rules) = (vec![BLANK; self.puzzle.givens.len()], Vec::new());
        for &clue in clues {
            match clue {
                Clue::Given(at) => givens[at] = self.puzzle.givens[at],
                Clue::Rule(at) => rules.push(at),
                Clue::Printed(at) => changes[at] = None,
            }
        }
        let mut puzzle = match &self.puzzle.layout.sheet {
            Some(sheet) if changes.iter().any(Option::is_some) => {
                let mut again = language::reread(&sheet.script, &|at| *changes.get(at)?).ok()?;
                again
                    .edit()
                    .rules
                    .extend_from_slice(&self.puzzle.layout.rules[sheet.script.made[0]..]);
                again.with_givens(givens)
            }
            _ => self.puzzle.with_givens(givens),
        };
        if rules.len() < puzzle.layout.rules.len() {
            puzzle.edit().rules =
                rules.into_iter().map(|at| puzzle.layout.rules[at].clone()).collect();
        }
        Some(puzzle)
    }

    /// Whether these clues leave no solution, unless that is too hard. Leaving a clue out only ever
    /// adds solutions here. Erasing a dot would put its cells under the negative rule, which would
    /// then take the blame for any conflict.
    fn conflicts(&self, clues: &[Clue], effort: u64) -> Result<Option<bool>, Stopped> {
        let (Some(mut puzzle), all) = (self.with_only(clues, loosening), &self.puzzle.layout.rules)
        else {
            return Ok(Some(false));
        };
        if puzzle.layout.rules.len() < all.len() {
            puzzle.edit().suspended.clone_from(all);
        }
        Ok(self.search(&puzzle, effort, 1)?.map(|found| found.is_empty()))
    }

    /// Rules of one name are numbered from the second on.
    fn names(&self, clues: &[Clue]) -> Vec<String> {
        let (board, mut uses) = (self.puzzle.board(), FxHashMap::<String, usize>::default());
        let numbered = |name: String| match *uses
            .entry(name.clone())
            .and_modify(|uses| *uses += 1)
            .or_insert(1)
        {
            1 => name,
            number => format!("{name} ({number})"),
        };
        let rules: Vec<String> =
            self.puzzle.layout.rules.iter().map(|rule| rule.name(board)).map(numbered).collect();
        let name = |&clue: &Clue| match clue {
            Clue::Given(at) => {
                format!("{}={}", board.name(board.places()[at]), self.puzzle.givens[at])
            }
            Clue::Rule(at) => rules[at].clone(),
            Clue::Printed(at) => self.printed()[at].name(),
        };
        clues.iter().map(name).collect()
    }
}
