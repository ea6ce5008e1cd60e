//! Tasks that share a resource, and lists whose values are positions in a list.

use super::{Evaluated, Function};
use crate::csp::{Circuit, Constraint, Cumulative, Inverse, NoOverlap, Quantity, Value};
use crate::grid::{Board, Cell, Form, Posting, Rule};
use crate::language::arguments::Arguments;
use crate::language::error::Fault;
use crate::language::ground::Ground;
use crate::language::item::Operand;
use crate::language::term::Term;

pub(super) const FUNCTIONS: &[(&str, Function)] = &[
    ("circuit(successors)", |a, board| {
        let cells = a.cells()?;
        rule("circuit", cells.clone(), board, move |to| Circuit::new(to.vars(&cells)))
    }),
    ("cumulative(starts, durations, demands, capacity)", cumulative),
    ("inverse(list, other list)", |a, board| {
        let lists = [a.cell_list()?, a.cell_list()?];
        if lists[0].len() != lists[1].len() {
            return Err(a.span.fault("expected two lists of one length"));
        }
        rule("inverse", lists.concat(), board, move |to| {
            Inverse::new(to.vars(&lists[0]), to.vars(&lists[1]))
        })
    }),
    ("no_overlap(starts, durations)", no_overlap),
];

fn rule<C: Constraint>(
    keyword: &str,
    cells: Vec<Cell>,
    board: &Board,
    build: impl Fn(&Posting) -> C + Send + Sync + 'static,
) -> Evaluated {
    let name =
        cells.first().map_or(keyword.into(), |&own| format!("{keyword} at {}", board.name(own)));
    Ok(Term::rule(Rule::new(Form::Named(name, cells), move |to| to.add(build(to)))).into())
}

#[derive(Clone, Copy)]
enum Amount {
    Number(Value),
    Cell(Cell),
}

impl Amount {
    fn of(operand: &Operand) -> Result<Amount, Fault> {
        match (operand.cell(), operand.number()) {
            (Ok(cell), _) => Ok(Amount::Cell(cell)),
            (_, Ok(_)) => operand.small().map(Amount::Number),
            _ => Err(operand.expected("a number or a variable")),
        }
    }

    /// A list with one for each task, or else one that they all share.
    fn for_tasks(count: usize, arguments: &mut Arguments) -> Result<Vec<Amount>, Fault> {
        let operand = arguments.next()?;
        match operand.flat(Amount::of)? {
            own if operand.item.as_list().is_none() => Ok(own.repeat(count)),
            own if own.len() == count => Ok(own),
            own => Err(operand
                .span
                .fault(format!("expected {count} items, one for each start, found {}", own.len()))),
        }
    }

    fn cell(&self) -> Option<Cell> {
        if let Amount::Cell(cell) = *self { Some(cell) } else { None }
    }

    fn on(self, to: &Posting) -> Quantity {
        match self {
            Amount::Number(number) => number.into(),
            Amount::Cell(cell) => to.var(cell).into(),
        }
    }
}

fn no_overlap(arguments: &mut Arguments, board: &Ground) -> Evaluated {
    let starts = arguments.next()?.flat(Amount::of)?;
    let durations = Amount::for_tasks(starts.len(), arguments)?;
    let cells = starts.iter().chain(&durations).filter_map(Amount::cell).collect();
    rule("no overlap", cells, board, move |to| {
        NoOverlap::new(starts.iter().zip(&durations).map(|(start, own)| (start.on(to), own.on(to))))
    })
}

fn cumulative(arguments: &mut Arguments, board: &Ground) -> Evaluated {
    let starts = arguments.next()?.flat(Amount::of)?;
    let durations = Amount::for_tasks(starts.len(), arguments)?;
    let demands = Amount::for_tasks(starts.len(), arguments)?;
    let capacity = Amount::of(&arguments.next()?)?;
    let all = starts.iter().chain(&durations).chain(&demands).chain([&capacity]);
    rule("cumulative", all.filter_map(Amount::cell).collect(), board, move |to| {
        let task = |at: usize| (starts[at].on(to), durations[at].on(to), demands[at].on(to));
        Cumulative::new((0..starts.len()).map(task), capacity.on(to))
    })
}
