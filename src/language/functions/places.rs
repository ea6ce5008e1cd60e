//! Cells, their families, and the ways from one to another.

use super::{Evaluated, Function};
use crate::grid::{Cell, Direction, cell};
use crate::language::arguments::Arguments;
use crate::language::error::{Fault, Span};
use crate::language::ground::Ground;
use crate::language::item::{Item, Operand, Position};
use crate::language::term::Term;

pub(super) const FAMILIES: &[(&str, Function)] = &[
    ("adjacent", |a, board| groups(&board.adjacent(), board, a.span)),
    ("blocks", |a, board| groups(&board.blocks(), board, a.span)),
    ("boxes", |a, board| groups(&declared(board.boxes(), "boxes", a.span)?, board, a.span)),
    ("cells", |a, board| board.list(board.cells(), a.span)),
    ("columns", |a, board| groups(&board.columns(), board, a.span)),
    ("kings", |a, board| groups(&board.kings(), board, a.span)),
    ("knights", |a, board| groups(&board.knights(), board, a.span)),
    ("regions", |a, board| groups(&declared(board.regions(), "regions", a.span)?, board, a.span)),
    ("rows", |a, board| groups(&board.rows(), board, a.span)),
    ("height", |_, board| Ok(Item::Number(board.height() as i64))),
    ("width", |_, board| Ok(Item::Number(board.width() as i64))),
    ("up", |_, _| Ok(Direction::STRAIGHT[0].into())),
    ("right", |_, _| Ok(Direction::STRAIGHT[1].into())),
    ("down", |_, _| Ok(Direction::STRAIGHT[2].into())),
    ("left", |_, _| Ok(Direction::STRAIGHT[3].into())),
    ("directions", |a, _| Item::list(Direction::STRAIGHT.map(Item::from).into(), a.span)),
    ("diagonals", |a, _| {
        Item::list(Direction::ALL[4..].iter().map(|&own| own.into()).collect(), a.span)
    }),
];

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("around(cell)", |a, board| {
        let moves = (-1..=1).flat_map(|down| (-1..=1).map(move |right| (down, right)));
        board.list(&board.reach(a.cell()?, moves.filter(|&step| step != (0, 0))), a.span)
    }),
    ("cell(row, column)", |a, board| board.item(cell(a.number()?, a.number()?), a.span)),
    ("column(number)", |a, board| {
        board.list(&board.column(line_number(a, board.width(), "column")?), a.span)
    }),
    ("column_of(cell)", |a, _| Ok(Item::Number(a.cell()?.column() as i64))),
    ("distance(a, b)", |a, _| {
        let (from, to) = (a.next()?.position()?, a.next()?.position()?);
        Ok(Item::Number(i64::from(from.0.abs_diff(to.0)) + i64::from(from.1.abs_diff(to.1))))
    }),
    ("neighbours(cell)", |a, board| board.list(&board.neighbours(a.cell()?), a.span)),
    ("next(cell, direction)", |a, board| {
        Ok(board.item_at(a.next()?.position()?.step(a.next()?.direction()?)))
    }),
    ("offset(cell, down, right)", |a, board| {
        Ok(board.item_at(a.next()?.position()?.shifted(a.number()?, a.number()?)))
    }),
    ("on_grid(cell)", |a, board| Ok(Term::truth(a.next()?.position()?.on(board).is_some()).into())),
    ("opposite(direction)", |a, _| Ok(a.next()?.direction()?.turned().turned().into())),
    ("ray(cell, direction, walls)", |a, board| {
        let (from, way) = (a.next()?.position()?, a.next()?.direction()?);
        rays(from, &[way], a, board)
    }),
    ("region_of(cell)", |a, board| {
        let number = |own: &Operand| {
            Ok(Item::Number(
                own.position()?
                    .on(board)
                    .and_then(|cell| board.region_of(cell))
                    .map_or(0, |at| at as i64 + 1),
            ))
        };
        if board.has_regions() {
            a.next()?.map(&number)
        } else {
            Err(a.span.fault("this grid has no regions"))
        }
    }),
    ("ring(cell)", |a, board| {
        let (centre, ways) = (
            a.next()?.position()?,
            (0..4).flat_map(|at| [Direction::ALL[at], Direction::ALL[at + 4]]),
        );
        Item::list(ways.map(|way| board.item_at(centre.step(way))).collect(), a.span)
    }),
    ("row(number)", |a, board| {
        board.list(&board.row(line_number(a, board.height(), "row")?), a.span)
    }),
    ("row_of(cell)", |a, _| Ok(Item::Number(a.cell()?.row() as i64))),
    ("sight(cell, walls)", |a, board| {
        let ([up, right, down, left], from) = (Direction::STRAIGHT, Position::of(a.cell()?));
        rays(from, &[up, left, right, down], a, board)
    }),
    ("turn(direction)", |a, _| Ok(a.next()?.direction()?.turned().into())),
];

fn groups<G: AsRef<[Cell]>>(groups: &[G], board: &Ground, span: Span) -> Evaluated {
    Item::list(
        groups.iter().map(|group| board.list(group.as_ref(), span)).collect::<Result<_, _>>()?,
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

/// The cells along each way, up to the rim, a hole or one of the walls, if those are given.
fn rays(
    from: Position,
    ways: &[Direction],
    arguments: &mut Arguments,
    board: &Ground,
) -> Evaluated {
    let walls = if arguments.is_empty() { Default::default() } else { arguments.set()? };
    let mut cells = Vec::with_capacity(board.height() + board.width());
    for &way in ways {
        let positions = std::iter::successors(Some(from.step(way)), |at| Some(at.step(way)));
        cells.extend(positions.map_while(|at| at.on(board).filter(|cell| !walls.contains(cell))));
    }
    board.list(&cells, arguments.span)
}
