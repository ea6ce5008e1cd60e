//! Arithmetic and logic.

use super::{Evaluated, Function};
use crate::csp::{Comparison, Op};
use crate::grid::Cell;
use crate::language::arguments::Arguments;
use crate::language::error::{At, Span};
use crate::language::ground::Ground;
use crate::language::item::{Item, Operand};
use crate::language::term::{Operation, Term};
use crate::sudoku::variants;

pub(super) const TRUTHS: &[(&str, Function)] = &[
    ("false", |_, _| Ok(Term::truth(false).into())),
    ("true", |_, _| Ok(Term::truth(true).into())),
];

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("abs(number)", |a, _| apply(Op::Abs, a.rest(Operand::term)?, 1..=1, a.span)),
    ("all(conditions)", |a, _| apply(Op::And, a.rest(Operand::condition)?, .., a.span)),
    ("any(conditions)", |a, _| apply(Op::Or, a.rest(Operand::condition)?, .., a.span)),
    ("count(value, cells)", |a, _| {
        let value = a.next()?.term()?;
        apply(Op::Count, [vec![value], a.rest(Operand::term)?].concat(), .., a.span)
    }),
    ("distinct(cells)", distinct),
    ("known(number)", |a, _| Ok(Term::truth(a.next()?.number().is_ok()).into())),
    ("leading(value, cells)", leading),
    ("max(numbers)", |a, _| apply(Op::Max, a.rest(Operand::term)?, 1.., a.span)),
    ("min(numbers)", |a, _| apply(Op::Min, a.rest(Operand::term)?, 1.., a.span)),
    ("possible(number)", possible),
    ("product(numbers)", |a, _| apply(Op::Product, a.rest(Operand::term)?, .., a.span)),
    ("runs(lengths, cells)", runs),
    ("sum(numbers)", |a, _| {
        a.rest(Operand::term)
            .and_then(|terms| apply(Op::Sum(vec![1; terms.len()]), terms, .., a.span))
    }),
];

pub(in crate::language) fn apply(
    op: Operation,
    operands: Vec<Term>,
    wanted: impl std::ops::RangeBounds<usize>,
    span: Span,
) -> Evaluated {
    if !wanted.contains(&operands.len()) {
        return Err(span.fault(format!("expected one number, found {}", operands.len())));
    }
    Term::new(op, operands).map(Item::from).at(span)
}

/// How many hold the value, before the first that does not.
fn leading(arguments: &mut Arguments, _: &Ground) -> Evaluated {
    let (value, span) = (arguments.next()?.term()?, arguments.span);
    let equals =
        |item: Term| Term::new(Op::Compare(Comparison::Eq), vec![item, value.clone()]).at(span);
    apply(
        Op::Leading,
        arguments.rest(Operand::term)?.into_iter().map(equals).collect::<Result<_, _>>()?,
        ..,
        span,
    )
}

/// The values that a number or a variable may take.
fn possible(arguments: &mut Arguments, board: &Ground) -> Evaluated {
    let operand = arguments.next()?;
    let values = match operand.number() {
        Ok(number) => return Item::list(vec![Item::Number(number)], arguments.span),
        Err(_) => board.values_of(
            operand.cell().map_err(|_| operand.expected("a fixed number, a cell or a variable"))?,
        ),
    };
    crate::grid::limits::EXPANSION.check(values.len()).at(operand.span)?;
    Item::list(values.iter().map(|value| Item::Number(value.into())).collect(), arguments.span)
}

/// A nonogram's clue: the lengths of the runs of 1s.
fn runs(arguments: &mut Arguments, _: &Ground) -> Evaluated {
    let lengths = arguments.numbers::<u16>()?.into_iter().filter(|&length| length > 0);
    let runs: Vec<String> = lengths.map(|length| format!("1{{{length}}}")).collect();
    let rule = variants::matches(&format!("0*{}0*", runs.join("0+")), arguments.cells()?);
    Ok(Term::rule(rule.at(arguments.span)?).into())
}

fn distinct(arguments: &mut Arguments, _: &Ground) -> Evaluated {
    let (terms, span) = (arguments.rest(Operand::term)?, arguments.span);
    if let Some(cells) = terms.iter().map(|term| term.as_cell()).collect::<Option<Vec<Cell>>>() {
        return Ok(Term::rule(variants::distinct(cells)).into());
    }
    apply(Op::Distinct, terms, .., span)
}
