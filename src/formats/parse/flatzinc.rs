//! FlatZinc models, as puzzles with no grid.

use crate::csp::{Domain, Member, Objective, Sum, Tree, Var};
use crate::flatzinc::Instance;
use crate::formats::error::ReadError;
use crate::grid::{Board, Cell, Declaration, Form, Goal, Posting, Puzzle, PuzzleError, Rule};
use std::sync::Arc;

pub(super) fn read(text: &str, first_line: usize) -> Result<Puzzle, ReadError> {
    let located = |line: usize, message: String| ReadError::new(first_line + line - 1, message);
    let instance = Instance::parse(text).map_err(|error| located(error.line, error.message))?;
    // A puzzle's verdict is about all its solutions, and has no way to say "within 32 bits".
    if let Some((name, line)) = instance.unbounded() {
        return Err(located(
            line,
            format!("{name} has no bounds: give it a range, or use fzn-arcwise"),
        ));
    }
    puzzle_of(instance, first_line).map_err(|error| located(1, error.into()))
}

fn puzzle_of(instance: Instance, first_line: usize) -> Result<Puzzle, PuzzleError> {
    let mut puzzle = Puzzle::grid(0, 0, Domain::default())?;
    let shown = declare_outputs(&instance, &mut puzzle)?;
    let cells = declare_others(&instance, &shown, &mut puzzle)?;
    if let Some((var, maximizes)) = instance.objective() {
        let (cell, values) = (cells[var.index()], instance.domain(var).clone());
        let text = format!(
            "{} {}",
            if maximizes { "maximize" } else { "minimize" },
            puzzle.board().name(cell)
        );
        let objective = move |board: &Board| {
            let var = board.var(cell).expect("its cell has been declared");
            Objective { value: Tree::variable(var, &values), maximizes }
        };
        puzzle.edit().goal = Some(Goal { text, objective: Arc::new(objective) });
    }
    let form = Form::Named("the FlatZinc constraints".into(), cells.clone());
    let post = move |to: &mut Posting| {
        let places = to.vars(&cells);
        for &(cell, var) in &shown {
            let own = to.var(cell);
            to.add(Member { var: own, values: instance.domain(var).clone() });
            if own != places[var.index()] && instance.domain(var).len() > 1 {
                to.name =
                    format!("{} == {}", to.board.name(cell), to.board.name(cells[var.index()]))
                        .into();
                to.add(Sum::weighted([(1, own), (-1, places[var.index()])], 0..=0));
            }
        }
        instance.post(&places, |predicate, line, constraint| {
            to.name = format!("{predicate} on line {}", first_line + line - 1).into();
            to.add_shared(constraint);
        });
    };
    puzzle.add(Rule::new(form, post))?;
    Ok(puzzle)
}

/// Each item of an output gets a cell of its own, though it may be a constant or stand twice. An
/// array has one set of values for all its items.
fn declare_outputs(
    instance: &Instance,
    puzzle: &mut Puzzle,
) -> Result<Vec<(Cell, Var)>, PuzzleError> {
    let mut shown = Vec::new();
    for output in instance.outputs().iter().filter(|own| !own.vars.is_empty()) {
        let values =
            Domain::of_runs(output.vars.iter().flat_map(|&var| instance.domain(var).runs()));
        let mut declaration = Declaration::single(output.name.to_string(), values);
        declaration.shape = output.indexes.iter().map(|own| (own.1 - own.0 + 1) as usize).collect();
        shown.extend(puzzle.declare(declaration)?.into_iter().zip(output.vars.iter().copied()));
    }
    Ok(shown)
}

/// Gives a cell for each variable. Those that MiniZinc introduced are hidden.
fn declare_others(
    instance: &Instance,
    shown: &[(Cell, Var)],
    puzzle: &mut Puzzle,
) -> Result<Vec<Cell>, PuzzleError> {
    let mut cells: Vec<Option<Cell>> = instance.variables().map(|_| None).collect();
    shown.iter().rev().for_each(|&(cell, var)| cells[var.index()] = Some(cell));
    for is_hidden in [false, true] {
        for (var, same_as, name, _) in instance.variables().filter(|own| own.3 == is_hidden) {
            if cells[same_as.index()].is_none() {
                let values = instance.domain(same_as).clone();
                let unnamed = || {
                    values.single().map_or(format!("helper{}", var.index()), |own| own.to_string())
                };
                let mut declaration =
                    Declaration::single(name.map_or_else(unnamed, String::from), values);
                declaration.is_hidden = is_hidden;
                cells[same_as.index()] = puzzle.declare(declaration)?.pop();
            }
        }
    }
    Ok(instance.variables().filter_map(|own| cells[own.1.index()]).collect())
}
