//! Turns a condition into a rule of the puzzle.

use super::term::{Atom, Term};
use crate::csp::{AnyOf, Comparison, Not, Op, Shared, clausify};
use crate::grid::{Board, Cell, Form, Posting, Rule, Shape};

pub(super) fn rule(condition: Term, board: &Board) -> Rule {
    if let Some(rule) = condition.as_rule() {
        return rule.clone();
    }
    let cells: Option<Vec<Cell>> = condition.operands.iter().map(|term| term.as_cell()).collect();
    let shape = match (&condition.op, cells.as_deref()) {
        (Op::Compare(Comparison::Gt), Some(&[a, b]))
        | (Op::Compare(Comparison::Lt), Some(&[b, a])) => Some(Shape::Greater(a, b)),
        _ => None,
    };
    let form = Form::Named(condition.describe(board), condition.cells());
    Rule::new(form, move |to| post(to, &condition, true)).drawn(shape)
}

/// All that one statement of a genre unfolds to, under one name, and with nothing drawn for it.
#[derive(Default)]
pub(super) struct GenreRule {
    constraints: Vec<Shared>,
    /// Those that are not yet constraints.
    conditions: Vec<Term>,
}

impl GenreRule {
    /// Clauses take far less memory than their term, so they are made at once. Only a hidden variable
    /// must wait, since its number is not yet settled.
    pub fn add(&mut self, condition: Term, board: &Board) {
        let is_settled = board.hidden.is_empty() || !has_hidden_variable(&condition);
        match is_settled.then(|| clauses(&condition, board)).flatten() {
            Some(clauses) => self.constraints.extend(clauses),
            None => self.conditions.push(condition),
        }
    }

    pub fn named(self, name: String) -> Rule {
        Rule::new(Form::Named(name, Vec::new()), move |to| {
            self.constraints.iter().for_each(|own| to.add_shared(own.clone()));
            for condition in &self.conditions {
                match clauses(condition, to.board) {
                    Some(clauses) => clauses.into_iter().for_each(|own| to.add_shared(own)),
                    None => post(to, condition, true),
                }
            }
        })
    }
}

fn has_hidden_variable(term: &Term) -> bool {
    term.as_cell().is_some_and(|cell| cell.hidden_index().is_some())
        || term.operands.iter().any(has_hidden_variable)
}

fn clauses(condition: &Term, board: &Board) -> Option<Vec<Shared>> {
    let leaves = |atom: &Atom| atom.variable(board);
    (!condition.is_opaque).then(|| clausify(condition, true, &leaves))?
}

/// Posts that the condition holds, or that it does not. Only `and`, `or` and `not` can have a
/// built-in rule within them.
fn post(to: &mut Posting, condition: &Term, holds: bool) {
    let operands = &condition.operands;
    match (&condition.op, condition.as_rule(), holds) {
        _ if !condition.is_opaque => to.condition(&condition.on_variables(to.board), holds),
        (_, Some(rule), true) => to.unnamed(rule),
        (_, Some(rule), false) => {
            let rule = to.capture(|to| to.unnamed(rule));
            to.add(Not(rule));
        }
        (Op::Not, ..) => post(to, &operands[0], !holds),
        (Op::And, _, true) | (Op::Or, _, false) => {
            operands.iter().for_each(|part| post(to, part, holds))
        }
        _ => {
            let each = operands.iter().map(|part| to.capture(|to| post(to, part, holds))).collect();
            to.add(AnyOf::of(each));
        }
    }
}
