//! Builds the puzzle: first its grid from the declarations, wherever they stand, then its rules.

use super::compile;
use super::error::{At, Fault, Span};
use super::evaluate::Evaluator;
use super::functions::cell_item;
use super::item::Item;
use super::scope::Scope;
use super::shape::Declarations;
use super::syntax::{Action, Declared, Expr, Statement};
use super::term::Term;
use crate::csp::{LARGEST_OBJECTIVE, Objective, Op};
use crate::grid::{Board, Declaration, Form, Goal, Puzzle, Rule, limits};
use std::sync::Arc;

pub(super) fn build(source: &str, statements: &[Statement]) -> Result<Puzzle, Fault> {
    let mut scope = Scope::default();
    for statement in statements {
        if let Action::Rule(name, parameters, body) = &statement.action
            && scope.own_rules.insert(name.text, (parameters, body)).is_some()
        {
            return Err(name.span.fault(format!("the rule `{:.40}` is defined twice", name.text)));
        }
    }
    let mut puzzle = Declarations::gather(statements)?.grid(source, statements, &scope)?;
    for statement in statements {
        let (span, mut evaluator) =
            (statement.span, Evaluator { scope: &mut scope, board: puzzle.board() });
        let text = || source[span.range()].to_string();
        match &statement.action {
            Action::Title(title) => _ = puzzle.set_title(title),
            Action::Var { names, sources, is_hidden } => {
                let (values, enumeration) =
                    (evaluator.domain(sources)?, evaluator.enumeration(sources));
                let mut template = Declaration::single(String::new(), values);
                (template.enumeration, template.is_hidden) = (enumeration, *is_hidden);
                names
                    .iter()
                    .try_for_each(|own| declare(own, template.clone(), &mut puzzle, &mut scope))?;
            }
            Action::Enum(name, labels) => {
                let enumeration = scope.enumerate(*name, labels)?;
                puzzle.edit().enumerations.push(enumeration);
            }
            Action::Objective { .. } if puzzle.has_objective() => {
                return Err(span.fault("the puzzle already has an objective"));
            }
            Action::Objective { value, maximizes } => {
                let goal = goal(value, *maximizes, text(), &mut evaluator)?;
                puzzle.edit().goal = Some(goal);
            }
            Action::Let(name, value) => {
                let item = evaluator.operand(value)?.item;
                scope.define(*name, item)?;
                puzzle.edit().definitions.push(text());
            }
            Action::Rule(..) => puzzle.edit().definitions.push(text()),
            Action::For(..) | Action::If(..) | Action::Holds(_) => {
                let mut conditions = Vec::new();
                evaluator.run(std::slice::from_ref(statement), &mut conditions)?;
                let parts = conjuncts(conditions)
                    .into_iter()
                    .map(|condition| compile::rule(condition, puzzle.board()));
                puzzle.add(Rule::of(Form::Statement(text(), parts.collect()))).at(span)?;
            }
            _ => {}
        }
    }
    if puzzle.board().places().is_empty() {
        let start = statements.first().map_or(Span(0, 0), |statement| statement.span);
        return Err(start
            .fault("expected a grid or a variable")
            .hint("start with `sudoku 9`, `latin 5`, `grid 3x4` or `var a in 1..9`"));
    }
    Ok(puzzle)
}

/// Makes a variable, or an array, which is a list of lists.
fn declare<'s>(
    (name, lengths): &Declared<'s>,
    mut declaration: Declaration,
    puzzle: &mut Puzzle,
    scope: &mut Scope<'_, 's>,
) -> Result<(), Fault> {
    let (span, mut evaluator) = (name.span, Evaluator { scope, board: puzzle.board() });
    limits::NESTING.check(lengths.len()).at(span)?;
    let length = |length: &Expr<'s>| {
        let operand = evaluator.operand(length)?;
        operand
            .small()
            .ok()
            .filter(|&n| n > 0)
            .ok_or_else(|| operand.expected("a length of at least 1"))
    };
    let shape: Vec<usize> = lengths.iter().map(length).collect::<Result<_, _>>()?;
    (declaration.name, declaration.shape) = (name.text.into(), shape.clone());
    let cells = puzzle.declare(declaration).at(span)?;
    let mut items: Vec<Item> = cells
        .into_iter()
        .map(|cell| cell_item(cell, puzzle.board(), span))
        .collect::<Result<_, _>>()?;
    for &length in shape.iter().rev() {
        items = items
            .chunks(length)
            .map(|row| Item::list(row.to_vec(), span))
            .collect::<Result<_, _>>()?;
    }
    scope.define(*name, items.remove(0))
}

fn goal<'s>(
    value: &Expr<'s>,
    maximizes: bool,
    text: String,
    evaluator: &mut Evaluator<'_, '_, 's>,
) -> Result<Goal, Fault> {
    let term = evaluator.operand(value)?.term()?;
    if term.interval.magnitude() > LARGEST_OBJECTIVE {
        return Err(value.span.fault("this objective could overflow 61 bits"));
    }
    let objective = move |board: &Board| Objective { value: term.on_variables(board), maximizes };
    Ok(Goal { text, objective: Arc::new(objective) })
}

/// Splits each `and`, so that its parts get names and drawings of their own.
fn conjuncts(mut pending: Vec<Term>) -> Vec<Term> {
    let mut parts = Vec::new();
    pending.reverse();
    while let Some(condition) = pending.pop() {
        match condition.op {
            Op::And => pending.extend(condition.operands.iter().rev().cloned()),
            _ => parts.push(condition),
        }
    }
    parts
}
