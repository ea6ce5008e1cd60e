//! Reads the `clues` tables, and finds the kind and the place of each entry.

use super::entry;
use crate::grid::{Board, Cell, Direction, Spot, cell};
use crate::language::error::{Fault, Span};
use crate::language::shape::{grid_entries, words};
use crate::language::syntax::{Action, ClueKind, ClueTable, Placing, Statement};
use rustc_hash::FxHashSet;

pub(in crate::language) struct Clue<'s> {
    pub kind: &'s str,
    pub spot: Spot,
    pub span: Span,
    /// One for each part of its kind.
    pub pieces: Vec<&'s str>,
}

pub(in crate::language) fn read_tables<'s>(
    source: &'s str,
    statements: &[&Statement<'s>],
    board: &Board,
) -> Result<Vec<Clue<'s>>, Fault> {
    let kinds = statements
        .iter()
        .filter_map(|own| if let Action::Clue(kind) = &own.action { Some(kind) } else { None });
    let (mut clues, mut taken) = (Vec::new(), FxHashSet::default());
    for statement in statements {
        let Action::Clues(table) = &statement.action else { continue };
        let own: Vec<&ClueKind> = kinds
            .clone()
            .filter(|kind| table.kind.is_none_or(|name| name.text == kind.name.text))
            .collect();
        if let Some(name) = table.kind.filter(|_| own.is_empty()) {
            return Err(name
                .span
                .fault(format!("unknown kind of clue `{:.40}`", name.text))
                .nearest(name.text, kinds.map(|kind| kind.name.text)));
        } else if board.height() == 0 {
            return Err(statement
                .span
                .fault("this needs a grid")
                .hint("declare one, such as `grid 6x6`"));
        }
        for (spot, span) in entries_of(source, table, board)?
            .into_iter()
            .filter(|own| &source[own.1.range()] != ".")
        {
            let clue = recognise(&source[span.range()], span, spot, &own, board)?;
            if !taken.insert((clue.kind, clue.spot)) {
                let place = if let Spot::Region(_) = clue.spot { "region" } else { "place" };
                return Err(span.fault(format!(
                    "this {place} already has a clue of the kind `{:.40}`",
                    clue.kind
                )));
            }
            clues.push(clue);
        }
    }
    Ok(clues)
}

/// Each entry of a table, blank or not, and where it stands.
pub(in crate::language) fn entries_of(
    source: &str,
    table: &ClueTable,
    board: &Board,
) -> Result<Vec<(Spot, Span)>, Fault> {
    let all = || Vec::from_iter(table.rows.iter().flat_map(|&row| words(source, row)));
    if let Some(way) = table.side {
        return along_side(all(), way, board);
    } else if table.is_list {
        let entry = |pair: &[Span]| match *pair {
            [place, entry] => Ok((listed_spot(&source[place.range()], place, board)?, entry)),
            _ => Err(pair[0].fault("expected a clue after this place")),
        };
        return all().chunks(2).map(entry).collect();
    }
    let entries = grid_entries(source, &table.rows, board.height(), board.width(), false)?;
    Ok(entries.into_iter().map(|(cell, _, span)| (Spot::Cell(cell), span)).collect())
}

fn along_side(
    entries: Vec<Span>,
    way: Direction,
    board: &Board,
) -> Result<Vec<(Spot, Span)>, Fault> {
    let (count, what) =
        if way.step().0 == 0 { (board.height(), "row") } else { (board.width(), "column") };
    if entries.len() != count {
        let fault = entries[count.min(entries.len() - 1)].fault(format!(
            "expected {count} entries, one for each {what}, found {}",
            entries.len()
        ));
        return Err(fault.hint("write `.` for no clue, and a list with no spaces: `1,2`"));
    }
    let place = |at: usize| match way.step() {
        (1, _) => cell(0, at),
        (-1, _) => cell(board.height() + 1, at),
        (_, 1) => cell(at, 0),
        _ => cell(at, board.width() + 1),
    };
    Ok((1..).map(|at| Spot::Side(place(at), way)).zip(entries).collect())
}

/// `r1c1`, or `r1c1/r1c2` for what lies between two cells that touch.
fn listed_spot(text: &str, span: Span, board: &Board) -> Result<Spot, Fault> {
    let cells: Option<Vec<Cell>> = text
        .split('/')
        .map(|own| own.parse().ok().filter(|&own| board.var(own).is_some()))
        .collect();
    match cells.as_deref() {
        Some(&[only]) => Ok(Spot::Cell(only)),
        Some(&[a, b])
            if a != b && a.row().abs_diff(b.row()) < 2 && a.column().abs_diff(b.column()) < 2 =>
        {
            let [first, last] = [usize::min, usize::max]
                .map(|end| cell(end(a.row(), b.row()), end(a.column(), b.column())));
            Ok(Spot::Between(first, last))
        }
        _ => Err(span.fault("expected a cell of the grid, or two that touch, such as `r1c1/r1c2`")),
    }
}

fn recognise<'s>(
    text: &'s str,
    span: Span,
    spot: Spot,
    kinds: &[&ClueKind<'s>],
    board: &Board,
) -> Result<Clue<'s>, Fault> {
    let placings = match spot {
        Spot::Cell(_) | Spot::Region(_) => &[Placing::Cells, Placing::Regions][..],
        Spot::Side(_, way) => &[Placing::Side(way)],
        Spot::Between(a, b) => &[if a.touches(b) { Placing::Edges } else { Placing::Corners }],
    };
    let here = kinds.iter().filter(|kind| kind.placings.iter().any(|own| placings.contains(own)));
    let mut matching =
        here.clone().filter_map(|kind| Some((kind, entry::pieces(text, &kind.parts)?)));
    let (kind, pieces) = match (matching.next(), matching.next()) {
        (Some(only), None) => only,
        (Some((first, _)), Some((second, _))) => {
            let [first, second] = [first, second].map(|kind| kind.name.text);
            let fault = span
                .fault(format!("this clue could be of the kind `{first:.40}` or `{second:.40}`"));
            return Err(fault
                .hint(format!("give each kind a table of its own, such as `clues {first:.40}`")));
        }
        (None, _) => {
            let examples =
                Vec::from_iter(here.map(|kind| format!("`{:.20}`, ", entry::example_of(kind))))
                    .concat();
            let hint = if examples.is_empty() {
                "no kind of clue may stand here".into()
            } else {
                format!("write one such as {examples:.200}or `.` for none")
            };
            return Err(span
                .fault(format!("`{text:.20}` is not a clue of this puzzle"))
                .hint(hint));
        }
    };
    let spot = match spot {
        Spot::Cell(cell) if board.var(cell).is_none() => {
            return Err(span.fault(format!("{cell} is a hole")));
        }
        Spot::Cell(cell) if !kind.placings.contains(&Placing::Cells) => {
            let region = board.region_of(cell).ok_or_else(|| {
                span.fault(format!("this clue is for a region, and {cell} is in none"))
            })?;
            Spot::Region(
                board
                    .cells()
                    .iter()
                    .copied()
                    .find(|&own| board.region_of(own) == Some(region))
                    .unwrap_or(cell),
            )
        }
        other => other,
    };
    Ok(Clue { kind: kind.name.text, spot, span, pieces })
}
