//! Gives a kind of clue its meaning: its name is the list of its clues, and can be called with a cell.

use super::entry;
use super::tables::Clue;
use crate::csp::{Domain, Value};
use crate::grid::{Board, Cell, Direction, PrintedClue, Puzzle, Spot, cell};
use crate::language::error::{At, Fault, Span};
use crate::language::evaluate::Evaluator;
use crate::language::item::Item;
use crate::language::scope::{Lookup, Scope};
use crate::language::syntax::{ClueKind, Part};
use crate::language::term::Term;

/// A way to ask what a clue does for its puzzle.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum ClueChange {
    Erased,
    /// It stays, but with its numbers unsaid.
    Vague,
}

/// `clues` are those of this kind, each with whether it is vague. It gives what is printed for them.
pub(in crate::language) fn define<'s>(
    kind: &ClueKind<'s>,
    clues: &[(&Clue<'s>, bool)],
    puzzle: &mut Puzzle,
    scope: &mut Scope<'_, 's>,
) -> Result<Vec<PrintedClue>, Fault> {
    let mut evaluator = Evaluator::new(scope, puzzle.board());
    let range = |(part, _): &(Part<'s>, bool)| match part {
        Part::Number(values) | Part::Numbers(values) if !values.is_empty() => {
            evaluator.domain(values).map(Some)
        }
        _ => Ok(None),
    };
    let ranges: Vec<Option<Domain>> = kind.parts.iter().map(range).collect::<Result<_, _>>()?;
    let is_mark = kind.parts.iter().all(|own| matches!(own, (Part::Symbol(_), false)));
    let mut lookup = Lookup {
        items: Default::default(),
        otherwise: if is_mark { Term::truth(false).into() } else { Item::nothing() },
    };
    let (mut list, mut printed, regions) = (Vec::new(), Vec::new(), puzzle.board().regions());
    for &(clue, is_vague) in clues {
        let mut data = Vec::new();
        for ((part, range), piece) in kind.parts.iter().zip(&ranges).zip(&clue.pieces) {
            data.extend(datum(part, range.as_ref(), piece, is_vague, clue, puzzle)?);
        }
        let (board, span) = (&scope.ground(puzzle.board()), clue.span);
        let cells = cells_at(clue.spot, &regions, board);
        let place = if let Spot::Cell(own) = clue.spot {
            board.item(own, span)?
        } else {
            board.list(&cells, span)?
        };
        let value = match &data[..] {
            [] => Term::truth(true).into(),
            [only] => only.clone(),
            _ => Item::list(data.clone(), span)?,
        };
        if let Spot::Cell(_) | Spot::Region(_) = clue.spot {
            lookup.items.extend(cells.into_iter().map(|own| (own, value.clone())));
        }
        list.push(if is_mark { place } else { Item::list([vec![place], data].concat(), span)? });
        printed.push(print(kind, clue, &ranges));
    }
    let list = Item::list(list, kind.name.span)?;
    scope.spend(list.size(), kind.name.span)?;
    scope.lookups.insert(kind.name.text, lookup);
    scope.define(kind.name, list).map(|()| printed)
}

fn cells_at(spot: Spot, regions: &[Vec<Cell>], board: &Board) -> Vec<Cell> {
    match spot {
        Spot::Cell(own) => vec![own],
        Spot::Region(own) => board.region_of(own).map_or(Vec::new(), |at| regions[at].clone()),
        Spot::Between(a, b) if a.touches(b) => vec![a, b],
        Spot::Between(a, b) => vec![a, cell(a.row(), b.column()), cell(b.row(), a.column()), b],
        Spot::Side(own, way) => {
            let mut line =
                if way.step().0 == 0 { board.row(own.row()) } else { board.column(own.column()) };
            if way.step() < (0, 0) {
                line.reverse();
            }
            line
        }
    }
}

/// What one part of a clue says. A symbol that is always there says nothing.
fn datum(
    (part, is_optional): &(Part, bool),
    range: Option<&Domain>,
    piece: &str,
    is_vague: bool,
    clue: &Clue,
    puzzle: &mut Puzzle,
) -> Result<Option<Item>, Fault> {
    let mut number = |text: &str| match range {
        Some(values) if text == "?" || is_vague => unknown(values, clue, puzzle),
        _ => fixed(text, range, clue.span),
    };
    let is_missing = piece.is_empty() || (is_vague && *is_optional && range.is_none());
    Ok(Some(match part {
        Part::Symbol(_) => return Ok(is_optional.then(|| Term::truth(!piece.is_empty()).into())),
        Part::Direction => {
            piece.chars().next().and_then(Direction::written).map_or_else(Item::nothing, Item::from)
        }
        Part::Number(_) if is_missing => Item::nothing(),
        Part::Number(_) => number(piece)?,
        Part::Numbers(_) => Item::list(
            piece.split_terminator(',').map(number).collect::<Result<_, _>>()?,
            clue.span,
        )?,
    }))
}

fn unknown(values: &Domain, clue: &Clue, puzzle: &mut Puzzle) -> Result<Item, Fault> {
    let (Spot::Cell(at) | Spot::Region(at) | Spot::Side(at, _) | Spot::Between(at, _)) = clue.spot;
    let variable =
        puzzle.hidden_variable(format!("{}({at})", clue.kind), values.clone()).at(clue.span)?;
    Ok(Item::Term(Term::cell(variable, puzzle.board())))
}

fn fixed(text: &str, range: Option<&Domain>, span: Span) -> Result<Item, Fault> {
    let number: Value = text.parse().map_err(|_| span.fault("this number is too large"))?;
    match range.filter(|values| !values.contains(number)) {
        Some(values) => {
            let (least, most) = (values.min().unwrap_or(1), values.max().unwrap_or(0));
            Err(span
                .fault(format!("a clue of this kind cannot be {number}"))
                .hint(format!("its values run from {least} to {most}")))
        }
        None => Ok(Item::Number(number.into())),
    }
}

fn print(kind: &ClueKind, clue: &Clue, ranges: &[Option<Domain>]) -> PrintedClue {
    let parts = || kind.parts.iter().zip(&clue.pieces);
    let arrow = parts()
        .find(|own| matches!(own.0.0, Part::Direction))
        .and_then(|own| Direction::written(own.1.chars().next()?));
    let can_be_vague = parts().zip(ranges).any(|((part, piece), range)| {
        piece.contains(|own: char| own.is_ascii_digit())
            && (range.is_some() || matches!(part, (Part::Number(_), true)))
    });
    let (entry, labels) = (clue.pieces.concat(), entry::labels(kind, &clue.pieces));
    PrintedClue {
        spot: clue.spot,
        look: kind.look,
        entry,
        labels,
        arrow,
        only_adds: false,
        can_be_vague,
    }
}
