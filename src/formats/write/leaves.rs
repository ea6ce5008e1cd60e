//! A puzzle's rules as a writer sees them: by name and arguments, or by what they post.

use crate::csp::{Constraint, Domain, Shared, Value, Var};
use crate::grid::{Arg, Cell, Form, Puzzle, PuzzleError, Rule};

pub(super) const LANGUAGE_ONLY: &str =
    "a genre, edges, layers, printed clues, hidden variables, named values or an objective";

/// A built-in rule.
pub(super) struct Call<'r> {
    pub keyword: &'static str,
    pub args: &'r [Arg],
    /// All the cells that it names, in order.
    pub cells: Vec<Cell>,
}

impl<'r> Call<'r> {
    pub fn of(rule: &'r Rule) -> Option<Call<'r>> {
        let Form::Call(keyword, args) = &rule.form else { return None };
        Some(Call { keyword, args, cells: rule.cells() })
    }

    /// Its first argument, if that is a number, and otherwise 0.
    pub fn clue(&self) -> i64 {
        if let Some(&Arg::Number(clue)) = self.args.first() { clue } else { 0 }
    }

    /// The numbers in one argument.
    pub fn numbers(&self, at: usize) -> Vec<i64> {
        self.args.get(at).map_or(Vec::new(), numbers_in)
    }

    /// The cells of one argument.
    pub fn cells_of(&self, at: usize) -> &'r [Cell] {
        if let Some(Arg::Cells(cells)) = self.args.get(at) { cells } else { &[] }
    }

    /// The lists of cells in its last argument.
    pub fn groups(&self) -> Vec<&'r [Cell]> {
        let Some(Arg::List(groups)) = self.args.last() else { return Vec::new() };
        groups
            .iter()
            .filter_map(|g| if let Arg::Cells(cells) = g { Some(&cells[..]) } else { None })
            .collect()
    }

    pub fn has_repeats(&self) -> bool {
        crate::grid::each_once(&self.cells).len() < self.cells.len()
    }

    /// Whether it names two cells that share a side.
    pub fn is_on_edge(&self) -> bool {
        matches!(self.cells[..], [a, b] if a.touches(b))
    }

    /// Whether its cells are a 2x2 block.
    pub fn is_on_block(&self, puzzle: &Puzzle) -> bool {
        let mut cells = self.cells.clone();
        cells.sort_unstable();
        cells.len() == 4
            && puzzle.board().rectangle(cells[0].row(), cells[0].column(), (2, 2)) == cells
    }
}

pub(super) fn numbers_in(arg: &Arg) -> Vec<i64> {
    match arg {
        Arg::Number(number) => vec![*number],
        Arg::List(items) => items.iter().flat_map(numbers_in).collect(),
        _ => Vec::new(),
    }
}

/// The rules that must each hold.
pub(super) fn leaves(puzzle: &Puzzle) -> Vec<&Rule> {
    let mut leaves = Vec::new();
    puzzle.layout.rules.iter().for_each(|rule| rule.for_each_leaf(&mut |leaf| leaves.push(leaf)));
    leaves
}

pub(super) fn constraints(puzzle: &Puzzle, rule: &Rule) -> Vec<Shared> {
    let mut posting = puzzle.layout.posting();
    posting.unnamed(rule);
    posting.constraints.into_iter().map(|(_, constraint)| constraint).collect()
}

/// The variables of a constraint, each once.
pub(super) fn variables(constraint: &dyn Constraint) -> Vec<Var> {
    let mut vars = constraint.scope().to_vec();
    vars.sort_unstable();
    vars.dedup();
    vars
}

pub(super) fn holds(constraint: &dyn Constraint, value_of: impl Fn(Var) -> Value) -> bool {
    constraint
        .is_satisfied(&constraint.scope().iter().map(|&var| value_of(var)).collect::<Vec<_>>())
}

/// The cell of a constraint that has only one, and the values that it leaves there.
pub(super) fn as_marks(puzzle: &Puzzle, constraint: &dyn Constraint) -> Option<(Cell, Domain)> {
    let [var] = variables(constraint)[..] else { return None };
    let cell = puzzle.board().places()[var.index()];
    Some((cell, puzzle.board().values_of(cell).filter(|value| holds(constraint, |_| value))))
}

pub(super) fn lacks(format: &str, what: &str) -> PuzzleError {
    PuzzleError::Invalid(format!(
        "{format} has no way to state {what:.200}; use the puzzle language"
    ))
}

pub(super) fn lacks_rule(format: &str, rule: &Rule, puzzle: &Puzzle) -> PuzzleError {
    let name = rule.name(puzzle.board());
    match Call::of(rule).filter(|call| !name.contains(call.keyword)) {
        Some(call) => lacks(format, &format!("`{}` ({name})", call.keyword)),
        None => lacks(format, &format!("`{name}`")),
    }
}
