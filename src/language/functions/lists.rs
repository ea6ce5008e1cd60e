//! Lists, taken apart and put together.

use super::{Evaluated, Function};
use crate::grid::limits;
use crate::language::arguments::Arguments;
use crate::language::error::{At, Fault};
use crate::language::ground::Ground;
use crate::language::item::{Item, Operand};
use crate::language::term::Term;
use std::collections::BTreeMap;

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("flatten(lists)", |a, _| Item::list(a.rest(|operand| Ok(operand.item.clone()))?, a.span)),
    ("groups(list, keys)", groups),
    ("has(list, cell)", |a, _| {
        let (set, cell) = (a.set()?, a.next()?);
        let is_off_grid = matches!(cell.item, Item::Beyond(..));
        Ok(Term::truth(!is_off_grid && set.contains(&cell.cell()?)).into())
    }),
    ("last(list)", |a, _| Ok(a.next()?.list()?.last().cloned().unwrap_or_else(Item::nothing))),
    ("length(list)", |a, _| Ok(Item::Number(a.next()?.list()?.len() as i64))),
    ("pairs(list)", |a, _| windows(&a.next()?, 2)),
    ("reverse(list)", |a, _| {
        Item::list(
            a.next()?.items()?.into_iter().rev().map(|operand| operand.item).collect(),
            a.span,
        )
    }),
    ("segments(list, keys)", segments),
    ("split(line, walls)", split),
    ("take(count, list)", |a, _| {
        let (count, list) = (a.number()?, a.next()?);
        Item::list(list.list()?.iter().take(count).cloned().collect(), a.span)
    }),
    ("windows(list, size)", |a, _| windows(&a.next()?, a.number()?)),
    ("without(cells, others)", |a, _| {
        let (cells, others) =
            (a.next()?.flat(|own| Ok((own.cell()?, own.item.clone())))?, a.set()?);
        Item::list(
            cells.into_iter().filter(|own| !others.contains(&own.0)).map(|own| own.1).collect(),
            a.span,
        )
    }),
];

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

/// Each item with its key, unless that has no value.
fn keyed(arguments: &mut Arguments) -> Result<Vec<(Option<i64>, Item)>, Fault> {
    let (list, keys) = (arguments.next()?, arguments.next()?);
    if keys.list()?.len() != list.list()?.len() {
        return Err(keys.span.fault("expected a key for each item"));
    }
    let key = |own: &Operand| match own.item {
        Item::Number(key) => Ok(Some(key)),
        _ => match own.term()? {
            term if term.constant().is_none() && !term.cells().is_empty() => {
                Err(own.expected("a fixed number"))
            }
            term => Ok(term.constant()),
        },
    };
    keys.items()?
        .iter()
        .zip(list.list()?)
        .map(|(own, item)| Ok((key(own)?, item.clone())))
        .collect()
}

fn groups(arguments: &mut Arguments, _: &Ground) -> Evaluated {
    let mut groups = BTreeMap::<i64, Vec<Item>>::new();
    for (key, item) in keyed(arguments)? {
        key.into_iter().for_each(|key| groups.entry(key).or_default().push(item.clone()));
    }
    Item::lists(groups.into_values(), arguments.span)
}

fn segments(arguments: &mut Arguments, _: &Ground) -> Evaluated {
    let all = keyed(arguments)?;
    let segments = all.chunk_by(|a, b| a.0 == b.0).filter(|segment| segment[0].0.is_some());
    Item::lists(
        segments.map(|segment| segment.iter().map(|own| own.1.clone()).collect()),
        arguments.span,
    )
}

/// The stretches of a line that lie between walls and holes.
fn split(arguments: &mut Arguments, _: &Ground) -> Evaluated {
    let (line, walls) =
        (arguments.next()?.flat(|own| Ok((own.cell()?, own.item.clone())))?, arguments.set()?);
    let stretches = line.chunk_by(|(a, _), (b, _)| {
        let (down, right) = a.distance_to(*b);
        down.abs().max(right.abs()) <= 1 && walls.contains(a) == walls.contains(b)
    });
    let open = stretches.filter(|stretch| !walls.contains(&stretch[0].0));
    Item::lists(
        open.map(|stretch| stretch.iter().map(|own| own.1.clone()).collect()),
        arguments.span,
    )
}
