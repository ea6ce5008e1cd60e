//! Turns a condition into a rule of the puzzle.

use super::term::Term;
use crate::csp::{AnyOf, Comparison, Not, Op};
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
