//! Shapes that are laid on the grid, and patterns that are listed in full.

use super::{Evaluated, Function};
use crate::csp::{Domain, Table, Value};
use crate::grid::{Cell, Form, Polyomino, Rule, each_once, limits};
use crate::language::arguments::Arguments;
use crate::language::error::{At, Fault};
use crate::language::ground::Ground;
use crate::language::item::{Item, Operand, Position};
use crate::language::term::Term;

const LARGEST_POLYOMINO: usize = 8;
const LONGEST_RING: usize = 12;

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("forms(choice, shapes, cells, \"fixed\" or \"turned\")", forms),
    ("placements(shapes, cells, \"fixed\" or \"turned\")", |a, board| {
        let all = Layings::of(a)?.placements.concat();
        Item::list(all.iter().map(|own| board.list(own, a.span)).collect::<Result<_, _>>()?, a.span)
    }),
    ("polyominoes(size)", |a, _| match a.number()? {
        size @ 1..=LARGEST_POLYOMINO => Item::list(
            Polyomino::all_of_size(size)
                .iter()
                .map(|own| Item::Text(own.to_string().into()))
                .collect(),
            a.span,
        ),
        _ => Err(a.span.fault(format!("expected a size from 1 to {LARGEST_POLYOMINO}"))),
    }),
    ("rectangles(cell, areas, walls)", rectangles),
    ("runs_around(lengths, ring)", runs_around),
];

struct Layings {
    /// Sorted.
    cells: Vec<Cell>,
    /// For each shape.
    placements: Vec<Vec<Vec<Cell>>>,
}

impl Layings {
    fn of(arguments: &mut Arguments) -> Result<Layings, Fault> {
        let shape = |own: &Operand| {
            Polyomino::written(&own.text()?)
                .ok_or_else(|| own.span.fault("expected a shape, such as \"xxx/.x.\""))
        };
        let (shapes, mut cells) =
            (arguments.next()?.flat(shape)?, arguments.next()?.flat(Operand::grid_cell)?);
        let (turns, flips) =
            match (!arguments.is_empty()).then(|| arguments.next()?.text()).transpose()?.as_deref()
            {
                None => (true, true),
                Some("turned") => (true, false),
                Some("fixed") => (false, false),
                Some(_) => return Err(arguments.span.fault("expected \"fixed\" or \"turned\"")),
            };
        cells.sort_unstable();
        cells.dedup();
        let shapes: Vec<_> = shapes.iter().map(|own| own.orientations(turns, flips)).collect();
        limits::EXPANSION
            .check(
                shapes
                    .iter()
                    .flatten()
                    .map(|own| own.len())
                    .sum::<usize>()
                    .saturating_mul(cells.len()),
            )
            .at(arguments.span)?;
        let placements = shapes
            .iter()
            .map(|ways| ways.iter().flat_map(|own| own.placements(&cells)).collect())
            .collect();
        Ok(Layings { cells, placements })
    }
}

fn table(name: String, cells: Vec<Cell>, rows: Vec<Vec<Value>>) -> Evaluated {
    let (own, bytes) = (cells.clone(), rows.len().saturating_mul(cells.len() * size_of::<Value>()));
    Ok(Term::rule(
        Rule::new(Form::Named(name, cells), move |to| to.add(Table::new(to.vars(&own), &rows)))
            .holding(bytes),
    )
    .into())
}

/// The cells that hold 1 are just one placement of the chosen shape, and the others hold 0.
fn forms(arguments: &mut Arguments, _: &Ground) -> Evaluated {
    let (choice, Layings { cells, placements }) = (arguments.next()?, Layings::of(arguments)?);
    let (variable, fixed) = if let Ok(own) = choice.cell() {
        (Some(own), None)
    } else {
        (None, Some(choice.small::<Value>()?))
    };
    limits::EXPANSION
        .check(placements.iter().map(Vec::len).sum::<usize>() * cells.len())
        .at(arguments.span)?;
    let mut rows = Vec::new();
    for (own, number) in
        placements.iter().zip(1..).filter(|own| fixed.is_none_or(|fixed| fixed == own.1))
    {
        let row = |laid: &Vec<Cell>| {
            cells
                .iter()
                .map(|cell| laid.contains(cell).into())
                .chain(variable.map(|_| number))
                .collect()
        };
        rows.extend(own.iter().map(row));
    }
    let name =
        cells.first().map_or("a shape".into(), |first| format!("the shape in the area of {first}"));
    table(name, cells.into_iter().chain(variable).collect(), rows)
}

/// Each rectangle that holds the cell, has one of the areas, and holds no other wall and no hole.
fn rectangles(arguments: &mut Arguments, board: &Ground) -> Evaluated {
    let (seed, areas) =
        (arguments.next()?.grid_cell()?, Domain::from(arguments.numbers::<Value>()?));
    let walls = if arguments.is_empty() { Default::default() } else { arguments.set()? };
    let (from, most) = (Position::of(seed), areas.max().unwrap_or(0));
    let is_open = |down: i32, right: i32| {
        from.shifted(down, right).on(board).is_some_and(|own| own == seed || !walls.contains(&own))
    };
    // How far a row is open, to the left and to the right.
    let reach = |down: i32| {
        is_open(down, 0).then(|| {
            [-1, 1].map(|way| (1..most).take_while(|&by| is_open(down, way * by)).count() as i32)
        })
    };
    let [above, below] = [-1, 1].map(|way| {
        let narrowing = |least: &mut [i32; 2], own: [i32; 2]| {
            *least = [least[0].min(own[0]), least[1].min(own[1])];
            Some(*least)
        };
        Vec::from_iter((0..most).map_while(|by| reach(way * by)).scan([most; 2], narrowing))
    });
    let (mut found, mut size) = (Vec::new(), 0);
    for ((upper, up), (lower, down)) in above
        .iter()
        .zip(0..)
        .flat_map(|upper| below.iter().zip(0..).map(move |lower| (upper, lower)))
    {
        let (height, left, right) = (up + down + 1, upper[0].min(lower[0]), upper[1].min(lower[1]));
        arguments.spent += 1;
        for width in (1..=(left + right + 1).min(most / height))
            .filter(|width| areas.contains(width * height))
        {
            for first in (-left).max(1 - width)..=(right + 1 - width).min(0) {
                size += (width * height) as usize;
                limits::EXPANSION.check(size).at(arguments.span)?;
                let cells = (-up..=down).flat_map(|row| {
                    (first..first + width)
                        .filter_map(move |column| from.shifted(row, column).as_cell())
                });
                found.push(board.list(&Vec::from_iter(cells), arguments.span)?);
            }
        }
    }
    Item::list(found, arguments.span)
}

/// The lengths of the runs of ones in a ring of bits, sorted. With no ones, there is one run of 0.
fn runs_in_ring(bits: u32, length: usize) -> Vec<Value> {
    let start = bits.trailing_ones() as usize;
    let ring: Vec<bool> = (0..length).map(|at| bits >> ((start + at) % length) & 1 == 1).collect();
    let mut runs: Vec<Value> = ring
        .split(|&is_set| !is_set)
        .map(|run| run.len() as Value)
        .filter(|&run| run > 0)
        .collect();
    runs.extend(runs.is_empty().then_some(0));
    runs.sort_unstable();
    runs
}

/// Each way to give what is left of the runs to so many variables, in some order.
fn orders(runs: &[Value]) -> Vec<Vec<Value>> {
    let starting_with = |at: usize| {
        let rest = orders(&[&runs[..at], &runs[at + 1..]].concat());
        rest.into_iter().map(move |rest| [&runs[at..=at], &rest].concat())
    };
    let distinct = (0..runs.len()).filter(|&at| at == 0 || runs[at] != runs[at - 1]);
    if runs.is_empty() { vec![Vec::new()] } else { distinct.flat_map(starting_with).collect() }
}

/// What lies off the grid is in no run.
fn runs_around(arguments: &mut Arguments, _: &Ground) -> Evaluated {
    let lengths = arguments.next()?.flat(|own| Ok(own.clone()))?;
    let unknown: Vec<Cell> = lengths.iter().filter_map(|own| own.cell().ok()).collect();
    let fixed: Vec<Value> = lengths
        .iter()
        .filter(|own| own.cell().is_err())
        .map(Operand::small)
        .collect::<Result<_, _>>()?;
    let ring = arguments.rest(|own| {
        if let Item::Beyond(..) = own.item { Ok(None) } else { own.cell().map(Some) }
    })?;
    let cells: Vec<Cell> = ring.iter().flatten().copied().collect();
    if ring.len() > LONGEST_RING || each_once(&cells).len() < cells.len() {
        return Err(arguments
            .span
            .fault(format!("expected a ring of up to {LONGEST_RING} different cells")));
    }
    let present = || (0..ring.len()).filter(|&at| ring[at].is_some());
    let (mask, mut rows) = (present().map(|at| 1 << at).sum::<u32>(), Vec::new());
    let least = fixed.iter().map(|&own| i64::from(own)).sum::<i64>();
    let has_right_count = |bits: &u32| {
        if unknown.is_empty() {
            i64::from(bits.count_ones()) == least
        } else {
            i64::from(bits.count_ones()) >= least
        }
    };
    for bits in (0..=mask).filter(|bits| bits & !mask == 0).filter(has_right_count) {
        let mut runs = runs_in_ring(bits, ring.len());
        let mut take =
            |length: &Value| runs.binary_search(length).map(|at| runs.remove(at)).is_ok();
        if fixed.iter().all(&mut take) && runs.len() == unknown.len() {
            rows.extend(
                orders(&runs).into_iter().map(|rest| {
                    present().map(|at| (bits >> at & 1) as Value).chain(rest).collect()
                }),
            );
        }
    }
    let name = cells
        .first()
        .map_or("runs in a ring".into(), |first| format!("the runs in the ring from {first}"));
    table(name, [cells, unknown].concat(), rows)
}
