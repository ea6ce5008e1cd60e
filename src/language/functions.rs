//! The built-in names and functions, apart from the variant rules.

use super::error::{At, Fault, Span};
use super::item::{Arguments, Item, Operand};
use super::term::{Operation, Term};
use crate::csp::Op;
use crate::grid::{Board, Cell, cell, limits};
use crate::sudoku::variants;

type Evaluated = Result<Item, Fault>;
pub(super) type Function = fn(&mut Arguments, &Board) -> Evaluated;

/// Names that need no brackets.
pub(super) const FAMILIES: &[(&str, Function)] = &[
    ("adjacent", |a, board| groups(&board.adjacent(), board, a.span)),
    ("blocks", |a, board| groups(&board.blocks(), board, a.span)),
    ("boxes", |a, board| groups(&declared(board.boxes(), "boxes", a.span)?, board, a.span)),
    ("cells", |a, board| cell_list(board.cells(), board, a.span)),
    ("columns", |a, board| groups(&board.columns(), board, a.span)),
    ("false", |_, _| Ok(Term::truth(false).into())),
    ("kings", |a, board| groups(&board.kings(), board, a.span)),
    ("knights", |a, board| groups(&board.knights(), board, a.span)),
    ("regions", |a, board| groups(&declared(board.regions(), "regions", a.span)?, board, a.span)),
    ("rows", |a, board| groups(&board.rows(), board, a.span)),
    ("true", |_, _| Ok(Term::truth(true).into())),
];

/// Each function's usage, whose first word is its name.
pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("abs(number)", |a, _| apply(Op::Abs, a.rest(Operand::term)?, 1..=1, a.span)),
    ("all(conditions)", |a, _| apply(Op::And, a.rest(Operand::condition)?, .., a.span)),
    ("any(conditions)", |a, _| apply(Op::Or, a.rest(Operand::condition)?, .., a.span)),
    ("around(cell)", |a, board| {
        let moves = (-1..=1).flat_map(|down| (-1..=1).map(move |right| (down, right)));
        cell_list(&board.reach(a.cell()?, moves.filter(|&step| step != (0, 0))), board, a.span)
    }),
    ("cell(row, column)", |a, board| cell_item(cell(a.number()?, a.number()?), board, a.span)),
    ("column(number)", |a, board| {
        cell_list(&board.column(line_number(a, board.width(), "column")?), board, a.span)
    }),
    ("column_of(cell)", |a, _| Ok(Item::Number(a.cell()?.column() as i64))),
    ("count(value, cells)", |a, _| {
        let value = a.next()?.term()?;
        apply(Op::Count, [vec![value], a.rest(Operand::term)?].concat(), .., a.span)
    }),
    ("distinct(cells)", distinct),
    ("flatten(lists)", |a, _| Item::list(a.rest(|operand| Ok(operand.item.clone()))?, a.span)),
    ("length(list)", |a, _| Ok(Item::Number(a.next()?.list()?.len() as i64))),
    ("max(numbers)", |a, _| apply(Op::Max, a.rest(Operand::term)?, 1.., a.span)),
    ("min(numbers)", |a, _| apply(Op::Min, a.rest(Operand::term)?, 1.., a.span)),
    ("neighbours(cell)", |a, board| cell_list(&board.neighbours(a.cell()?), board, a.span)),
    ("pairs(list)", |a, _| windows(&a.next()?, 2)),
    ("product(numbers)", |a, _| apply(Op::Product, a.rest(Operand::term)?, .., a.span)),
    ("reverse(list)", |a, _| {
        Item::list(
            a.next()?.items()?.into_iter().rev().map(|operand| operand.item).collect(),
            a.span,
        )
    }),
    ("row(number)", |a, board| {
        cell_list(&board.row(line_number(a, board.height(), "row")?), board, a.span)
    }),
    ("row_of(cell)", |a, _| Ok(Item::Number(a.cell()?.row() as i64))),
    ("runs(lengths, cells)", runs),
    ("sight(cell)", sight),
    ("sum(numbers)", |a, _| {
        a.rest(Operand::term)
            .and_then(|terms| apply(Op::Sum(vec![1; terms.len()]), terms, .., a.span))
    }),
    ("windows(list, size)", |a, _| windows(&a.next()?, a.number()?)),
];

pub(super) fn apply(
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

pub(super) fn cell_item(cell: Cell, board: &Board, span: Span) -> Evaluated {
    Term::cell(cell, board).map(Item::Term).ok_or_else(|| match (board.height(), board.width()) {
        (0, _) => {
            span.fault(format!("{cell} needs a grid")).hint("declare one, such as `sudoku 9`")
        }
        (height, width)
            if (1..=height).contains(&cell.row()) && (1..=width).contains(&cell.column()) =>
        {
            span.fault(format!("{cell} is a hole"))
        }
        (height, width) => {
            span.fault(format!("{cell} is outside the grid, which is {height}x{width}"))
        }
    })
}

pub(super) fn cell_list(cells: &[Cell], board: &Board, span: Span) -> Evaluated {
    Item::list(
        cells.iter().map(|&cell| cell_item(cell, board, span)).collect::<Result<_, _>>()?,
        span,
    )
}

fn groups<G: AsRef<[Cell]>>(groups: &[G], board: &Board, span: Span) -> Evaluated {
    Item::list(
        groups
            .iter()
            .map(|group| cell_list(group.as_ref(), board, span))
            .collect::<Result<_, _>>()?,
        span,
    )
}

/// A loop over none would drop its rule without a word.
fn declared(groups: Vec<Vec<Cell>>, what: &str, span: Span) -> Result<Vec<Vec<Cell>>, Fault> {
    if groups.is_empty() { Err(span.fault(format!("this grid has no {what}"))) } else { Ok(groups) }
}

fn line_number(arguments: &mut Arguments, lines: usize, what: &str) -> Result<usize, Fault> {
    let operand = arguments.next()?;
    let number =
        usize::try_from(operand.number()?).ok().filter(|number| (1..=lines).contains(number));
    number.ok_or_else(|| operand.expected(&format!("a {what} from 1 to {lines}")))
}

fn windows(list: &Operand, size: usize) -> Evaluated {
    let items: Vec<Item> = list.items()?.into_iter().map(|operand| operand.item).collect();
    if size == 0 {
        return Err(list.span.fault("expected a window of at least one item"));
    }
    limits::EXPANSION
        .check((items.len() + 1).saturating_sub(size).saturating_mul(size))
        .at(list.span)?;
    Item::list(
        items
            .windows(size)
            .map(|window| Item::list(window.to_vec(), list.span))
            .collect::<Result<_, _>>()?,
        list.span,
    )
}

/// The cells that a rook could move to, with holes as walls.
fn sight(arguments: &mut Arguments, board: &Board) -> Evaluated {
    let from = arguments.cell()?;
    let ray = |way: (isize, isize)| {
        std::iter::successors(Some(from), move |&at| board.reach(at, [way]).pop()).skip(1)
    };
    cell_list(
        &[(-1, 0), (0, -1), (0, 1), (1, 0)].into_iter().flat_map(ray).collect::<Vec<Cell>>(),
        board,
        arguments.span,
    )
}

/// A nonogram's clue: the lengths of the runs of 1s.
fn runs(arguments: &mut Arguments, _: &Board) -> Evaluated {
    let lengths = arguments.numbers::<u16>()?.into_iter().filter(|&length| length > 0);
    let runs: Vec<String> = lengths.map(|length| format!("1{{{length}}}")).collect();
    let rule = variants::matches(&format!("0*{}0*", runs.join("0+")), arguments.cells()?);
    Ok(Term::rule(rule.at(arguments.span)?).into())
}

fn distinct(arguments: &mut Arguments, _: &Board) -> Evaluated {
    let (terms, span) = (arguments.rest(Operand::term)?, arguments.span);
    if let Some(cells) = terms.iter().map(|term| term.as_cell()).collect::<Option<Vec<Cell>>>() {
        return Ok(Term::rule(variants::distinct(cells)).into());
    }
    apply(Op::Distinct, terms, .., span)
}
