//! Turns a condition into a rule of the puzzle.

use super::term::{Atom, Term};
use crate::csp::{AnyOf, Comparison, Not, Op, clausify};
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
pub(super) fn genre_rule(name: String, conditions: Vec<Term>) -> Rule {
    Rule::new(Form::Named(name, Vec::new()), move |to| {
        let board = to.board;
        let leaves = |atom: &Atom| atom.variable(board);
        for condition in &conditions {
            match (!condition.is_opaque).then(|| clausify(condition, true, &leaves)).flatten() {
                Some(clauses) => clauses.into_iter().for_each(|own| to.add_shared(own)),
                None => post(to, condition, true),
            }
        }
    })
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
