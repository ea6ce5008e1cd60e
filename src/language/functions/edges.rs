//! Lines, borders and fences, and the rules that see the grid as a graph.

use super::{Evaluated, Function};
use crate::csp::{Domain, Value};
use crate::grid::{Board, Cell, Declaration, Direction, Rule, Site, graphs};
use crate::language::arguments::Arguments;
use crate::language::error::{At, Fault, Span};
use crate::language::ground::Ground;
use crate::language::item::{Item, Operand, Position};
use crate::language::term::Term;
use crate::sudoku::variants;

pub(super) const FAMILIES: &[(&str, Function)] = &[
    ("borders", |a, board| all(Site::Borders, board, a.span)),
    ("fences", |a, board| all(Site::Fences, board, a.span)),
    ("lines", |a, board| all(Site::Lines, board, a.span)),
    ("corners", corners),
];

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("border(cell, neighbour or direction)", |a, board| one(Site::Borders, a, board)),
    ("borders(cells)", |a, board| around(Site::Borders, a, board)),
    ("connected(values, cells)", connected),
    ("fence(cell, neighbour or direction)", |a, board| one(Site::Fences, a, board)),
    ("fences(cells)", |a, board| around(Site::Fences, a, board)),
    ("line(cell, neighbour or direction)", |a, board| one(Site::Lines, a, board)),
    ("lines(cells)", |a, board| around(Site::Lines, a, board)),
    ("loop(edges)", |a, board| rule(graphs::single_loop(&a.cells()?, board), a.span)),
    ("path(lines, start, end)", |a, board| {
        rule(graphs::paths(&a.cell_list()?, &[(a.cell()?, 0), (a.cell()?, 0)], board), a.span)
    }),
    ("paths(lines, groups of ends)", |a, board| {
        let (lines, groups) = (a.cell_list()?, a.table(Operand::cell)?.into_iter().zip(0..));
        let ends = groups.flat_map(|(ends, label)| ends.into_iter().map(move |end| (end, label)));
        rule(graphs::paths(&lines, &Vec::from_iter(ends), board), a.span)
    }),
    ("pieces(borders or values, cells, pieces)", pieces),
    ("region_sizes(borders, sizes, counted cells)", |a, board| {
        let (borders, sizes) = (a.cell_list()?, a.cell_list()?);
        let counted = (!a.is_empty()).then(|| a.set()).transpose()?;
        rule(
            graphs::region_sizes(
                &borders,
                sizes,
                |cell| counted.as_ref().is_none_or(|own| own.contains(&cell)),
                board,
            ),
            a.span,
        )
    }),
];

fn rule(made: Result<Rule, &str>, span: Span) -> Evaluated {
    Ok(Term::rule(made.at(span)?).into())
}

fn declared(site: Site, board: &Board, span: Span) -> Result<&Declaration, Fault> {
    let name = site.name();
    board.edges(site).ok_or_else(|| {
        span.fault(format!("this grid has no {name}")).hint(format!("add `draw {name}` above"))
    })
}

fn all(site: Site, board: &Ground, span: Span) -> Evaluated {
    board.list(&Vec::from_iter(declared(site, board, span)?.cells()), span)
}

fn between(edges: &Declaration, a: Position, b: Position) -> Option<Cell> {
    edges.between(a.as_cell()?, b.as_cell()?)
}

/// Where there is no such edge, nothing is drawn.
fn one(site: Site, arguments: &mut Arguments, board: &Ground) -> Evaluated {
    let edges = declared(site, board, arguments.span)?;
    let (from, other) = (arguments.next()?.position()?, arguments.next()?);
    let to = if let Item::Number(_) = other.item {
        from.step(other.direction()?)
    } else {
        other.position()?
    };
    if !Direction::STRAIGHT.iter().any(|&way| from.step(way) == to) {
        return Err(other
            .span
            .fault("expected a cell that shares a side with the first, or the way to one"));
    }
    between(edges, from, to).map_or(Ok(Item::Number(0)), |edge| board.item(edge, arguments.span))
}

/// The edges that lead out of some cells, or that lie around them.
fn around(site: Site, arguments: &mut Arguments, board: &Ground) -> Evaluated {
    let (edges, mut inside) =
        (declared(site, board, arguments.span)?, arguments.rest(Operand::position)?);
    inside.sort_unstable();
    inside.dedup();
    let steps =
        inside.iter().flat_map(|&from| Direction::STRAIGHT.map(|way| (from, from.step(way))));
    let leaving = steps.filter(|(_, to)| inside.binary_search(to).is_err());
    board.list(
        &Vec::from_iter(leaving.filter_map(|(from, to)| between(edges, from, to))),
        arguments.span,
    )
}

/// The four cells at each point where the grid's sides meet, the rim included.
fn corners(arguments: &mut Arguments, board: &Ground) -> Evaluated {
    let above_left = (0..=board.height() as i32)
        .flat_map(|row| (0..=board.width() as i32).map(move |column| Position(row, column)));
    let blocks = above_left
        .map(|own| [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(down, right)| own.shifted(down, right)));
    let touching = blocks.filter(|block| block.iter().any(|own| own.on(board).is_some()));
    Item::lists(touching.map(|block| block.map(|own| board.item_at(own)).into()), arguments.span)
}

fn is_variables(operand: &Operand) -> bool {
    operand.cell().is_ok()
        || operand.list().is_ok_and(|items| items.first().is_some_and(|item| !item.is_numbers()))
}

fn connected(arguments: &mut Arguments, board: &Ground) -> Evaluated {
    if arguments.peek().is_some_and(is_variables) {
        return rule(graphs::connected_edges(&arguments.cells()?, board), arguments.span);
    }
    let values = arguments.values()?;
    if arguments.is_empty() && board.beyond.is_none() {
        return Ok(Term::rule(variants::connected(values)).into());
    }
    let places = if arguments.is_empty() { board.cells().to_vec() } else { arguments.cells()? };
    rule(graphs::connected(values, places, board), arguments.span)
}

fn pieces(arguments: &mut Arguments, board: &Ground) -> Evaluated {
    let values = (arguments.len() > 2).then(|| arguments.values()).transpose()?;
    let variables = arguments.cell_list()?;
    let piece = |piece: &Operand| match &piece.items()?[..] {
        [seeds, sizes] if sizes.item.is_numbers() => {
            Ok((seeds.flat(Operand::cell)?, Domain::from(sizes.flat(Operand::small::<Value>)?)))
        }
        _ => piece.flat(Operand::cell).map(|cells| {
            (cells.clone(), Domain::from([crate::grid::each_once(&cells).len() as Value]))
        }),
    };
    let pieces = arguments.next()?.items()?.iter().map(piece).collect::<Result<_, _>>()?;
    rule(graphs::pieces(values, variables, pieces, board), arguments.span)
}
