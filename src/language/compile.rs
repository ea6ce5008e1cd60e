//! Turns a condition into the constraints that propagate it best.

use super::formula::Formula;
use super::term::{Comparison, Op, Term};
use crate::csp::{
    AllDifferent, AnyOf, Constraint, Count, Domain, Element, Not, Relation, Sum, Value, Var,
};
use crate::grid::{Board, Cell, Form, Posting, Rule, Shape};

/// A condition becomes a table if trying all its assignments takes no more steps than this.
const TABLE_STEPS: usize = 400_000;

pub(super) fn rule(condition: Term, board: &Board) -> Rule {
    if let Op::Rule(rule) = &condition.op {
        return (**rule).clone();
    }
    let shape = match (&condition.op, plain_cells(&condition.operands).as_deref()) {
        (Op::Compare(Comparison::Gt), Some(&[a, b]))
        | (Op::Compare(Comparison::Lt), Some(&[b, a])) => Some(Shape::Greater(a, b)),
        _ => None,
    };
    let form = Form::Named(condition.describe(board), condition.cells());
    Rule::new(form, move |to| post(to, &condition, true)).drawn(shape)
}

fn plain_cells(terms: &[Term]) -> Option<Vec<Cell>> {
    terms.iter().map(|term| term.as_cell()).collect()
}

/// Posts that the condition holds, or that it does not.
fn post(to: &mut Posting, condition: &Term, holds: bool) {
    let operands = &condition.operands;
    match (&condition.op, holds) {
        (Op::Not, _) => post(to, &operands[0], !holds),
        (Op::And, true) | (Op::Or, false) => operands.iter().for_each(|part| post(to, part, holds)),
        (Op::Rule(rule), true) => to.unnamed(rule),
        (Op::Rule(rule), false) => {
            let rule = to.capture(|to| to.unnamed(rule));
            to.add(Not(rule));
        }
        (Op::And | Op::Or, _) if condition.has_rule || !is_small(to.board, condition) => {
            let alternatives =
                operands.iter().map(|part| to.capture(|to| post(to, part, holds))).collect();
            to.add(AnyOf::of(alternatives));
        }
        (Op::In, _) if !is_small(to.board, condition) => match equalities(operands) {
            Ok(equalities) => post(to, &equalities, holds),
            Err(_) => post_atom(to, condition, holds),
        },
        _ => post_atom(to, condition, holds),
    }
}

/// `a in [b, c]` as `a == b or a == c`, unless that is too large.
fn equalities(operands: &[Term]) -> Result<Term, String> {
    let equal = |item: &Term| {
        Term::new(Op::Compare(Comparison::Eq), vec![operands[0].clone(), item.clone()])
    };
    Term::new(Op::Or, operands[1..].iter().map(equal).collect::<Result<_, _>>()?)
}

fn is_small(board: &Board, condition: &Term) -> bool {
    let steps = |steps: usize, &cell: &Cell| {
        steps.checked_mul(board.values_of(cell).len()).filter(|&steps| steps <= TABLE_STEPS)
    };
    condition.cells().iter().try_fold(condition.size, steps).is_some()
}

fn post_atom(to: &mut Posting, condition: &Term, holds: bool) {
    let (cells, small) = (condition.cells(), is_small(to.board, condition));
    if let Op::Compare(comparison) = condition.op
        && let [left, right] = &condition.operands[..]
        && (cells.len() > 1 || !small)
        && (holds || !(left.interval.partial || right.interval.partial))
    {
        let comparison = if holds { comparison } else { comparison.negated() };
        let sides = [(left, comparison, right), (right, comparison.mirrored(), left)];
        let posted = post_linear(to, left, comparison, right, small)
            .or_else(|| {
                sides.iter().find_map(|&(a, comparison, b)| post_count(to, a, comparison, b))
            })
            .or_else(|| {
                sides.iter().find_map(|&(a, comparison, b)| post_element(to, a, comparison, b))
            });
        if posted.is_some() {
            return;
        }
    }
    let formula = Formula { condition: condition.clone(), holds, vars: to.vars(&cells) };
    match cells[..] {
        [cell] if small => {
            to.restrict_at_cost(condition.size, cell, move |value| formula.is_satisfied(&[value]))
        }
        _ if small => {
            to.add(Relation::new(formula.vars.clone(), move |values| formula.is_satisfied(values)))
        }
        _ => to.add(formula),
    }
}

/// Adds `factor` times a term to a weighted sum of cells and a constant, if the term is linear.
fn add_linear(
    term: &Term,
    factor: i64,
    terms: &mut Vec<(i64, Cell)>,
    constant: &mut i64,
) -> Option<()> {
    match &term.op {
        Op::Number(number) => *constant = constant.checked_add(number.checked_mul(factor)?)?,
        Op::Cell(cell, _) => terms.push((factor, *cell)),
        Op::Sum(signs) => {
            let mut operands = term.operands.iter().zip(signs);
            operands.try_for_each(|(operand, sign)| {
                add_linear(operand, factor.checked_mul(*sign)?, terms, constant)
            })?;
        }
        Op::Product => {
            let factor = term
                .operands
                .iter()
                .filter_map(|operand| operand.constant())
                .try_fold(factor, i64::checked_mul)?;
            let varying: Vec<&Term> =
                term.operands.iter().filter(|operand| operand.constant().is_none()).collect();
            let [only] = varying[..] else { return None };
            add_linear(only, factor, terms, constant)?;
        }
        _ => return None,
    }
    Some(())
}

fn post_linear(
    to: &mut Posting,
    left: &Term,
    comparison: Comparison,
    right: &Term,
    small: bool,
) -> Option<()> {
    let (mut terms, mut constant) = (Vec::new(), 0);
    add_linear(left, 1, &mut terms, &mut constant)?;
    add_linear(right, -1, &mut terms, &mut constant)?;
    // The open ends of the ranges below are safe only while the sum itself fits in 64 bits.
    let reach = |term: &Term| term.interval.least.abs().max(term.interval.most.abs());
    (reach(left) + reach(right) + i128::from(constant).abs() < i128::from(i64::MAX))
        .then_some(())?;
    let total = -constant;
    let vars: Vec<(i64, Var)> =
        terms.iter().map(|&(weight, cell)| (weight, to.var(cell))).collect();
    let sum = |totals| Sum::weighted(vars.iter().copied(), totals);
    match (comparison, &terms[..]) {
        (Comparison::Ne, &[(1, a), (-1, b)]) if total == 0 => {
            to.add(AllDifferent::new(to.vars(&[a, b])))
        }
        (_, &[(1, a), (-1, b)]) if small => {
            to.pair(a, b, move |a, b| comparison.holds(a - b, total))
        }
        (Comparison::Eq, _) => to.add(sum(total..=total)),
        (Comparison::Lt, _) => to.add(sum(i64::MIN..=total - 1)),
        (Comparison::Le, _) => to.add(sum(i64::MIN..=total)),
        (Comparison::Gt, _) => to.add(sum(total + 1..=i64::MAX)),
        (Comparison::Ge, _) => to.add(sum(total..=i64::MAX)),
        (Comparison::Ne, _) if small && terms.len() <= 3 => return None,
        (Comparison::Ne, _) => {
            to.add(AnyOf::new().or(sum(i64::MIN..=total - 1)).or(sum(total + 1..=i64::MAX)))
        }
    }
    Some(())
}

fn constant_value(term: &Term) -> Option<Value> {
    term.constant()?.try_into().ok()
}

/// `count(value, cells)`, against a number.
fn post_count(to: &mut Posting, count: &Term, comparison: Comparison, bound: &Term) -> Option<()> {
    let (value, items) = count.operands.split_first().filter(|_| matches!(count.op, Op::Count))?;
    let (value, cells, bound) = (constant_value(value)?, plain_cells(items)?, bound.constant()?);
    let counts: Domain =
        (0..=cells.len() as Value).filter(|&count| comparison.holds(count.into(), bound)).collect();
    to.add(Count::new(to.vars(&cells), [value], counts));
    Some(())
}

/// `cells[cell]`, equal to a number or a cell.
fn post_element(
    to: &mut Posting,
    item: &Term,
    comparison: Comparison,
    result: &Term,
) -> Option<()> {
    let vars = to.vars(
        &plain_cells(&item.operands)
            .filter(|_| matches!(item.op, Op::Index) && comparison == Comparison::Eq)?,
    );
    let (index, list) = (vars[0], vars[1..].iter().copied());
    to.add(match result.as_cell() {
        Some(result) => Element::new(list, index, to.var(result)),
        None => Element::with_value(list, index, constant_value(result)?),
    });
    Some(())
}
