//! Rules that count values, or gather them.

use super::{rule_on, undrawn};
use crate::csp::{Automaton, Connected, Count, Domain, Value};
use crate::grid::{Arg, Cap, Cell, Form, Posting, Rule, Shape};
use std::collections::BTreeMap;

/// Counts each of `values`, of which `most` gives the most that may stand, from the number listed.
fn quotas(values: Vec<Value>, most: fn(Value, Value) -> Value) -> impl Fn(&mut Posting, &[Cell]) {
    let mut listed: BTreeMap<Value, Value> = BTreeMap::new();
    values.into_iter().for_each(|value| *listed.entry(value).or_default() += 1);
    move |to, cells| {
        let quota = |count: Count, (&value, &times): (&Value, &Value)| {
            count.and([value], times..=most(times, cells.len() as Value))
        };
        to.add(listed.iter().fold(Count::over(to.vars(cells)), quota));
    }
}

/// Each of `values` stands in the cells, at least as often as it is listed.
pub fn quadruple(values: Vec<Value>, cells: impl IntoIterator<Item = Cell>) -> Rule {
    let texts: Vec<String> = values.iter().map(Value::to_string).collect();
    let label = texts.join(if texts.iter().all(|text| text.len() == 1) { "" } else { " " });
    let draw = |cells: Vec<Cell>| {
        if cells.len() == 4 { vec![Shape::Dot(cells, false, label)] } else { undrawn(cells) }
    };
    rule_on::<1>(
        "quadruple",
        [Arg::numbers(values.clone())],
        cells,
        quotas(values, |_, cells| cells),
        draw,
    )
}

/// Each of `values` stands in the cells exactly as often as it is listed.
pub fn contains_exactly(values: Vec<Value>, cells: impl IntoIterator<Item = Cell>) -> Rule {
    rule_on::<1>(
        "contains_exactly",
        [Arg::numbers(values.clone())],
        cells,
        quotas(values, |times, _| times),
        undrawn,
    )
}

/// Each cell's value is the number of these cells that hold it.
pub fn counting_circles(cells: impl IntoIterator<Item = Cell>) -> Rule {
    let post = |to: &mut Posting, cells: &[Cell]| {
        let most = cells.len() as Value;
        let mut domains: Vec<&Domain> =
            cells.iter().map(|&cell| to.board.values_of(cell)).collect();
        domains.dedup_by(|a, b| std::ptr::eq(*a, *b));
        let held =
            domains.iter().flat_map(|domain| domain.iter().take_while(|&value| value <= most));
        let held: Domain = held.filter(|&value| value > 0).collect();
        to.add(
            held.iter()
                .fold(Count::over(to.vars(cells)), |count, value| count.and([value], [0, value])),
        );
        cells.iter().for_each(|&cell| to.restrict(cell, move |value| (1..=most).contains(&value)));
    };
    let draw =
        |cells: Vec<Cell>| cells.into_iter().map(|cell| Shape::Cap(cell, Cap::Ring)).collect();
    rule_on::<1>("counting_circles", [], cells, post, draw)
}

/// `counter` holds the number of different values among the cells.
pub fn count_distinct(counter: Cell, cells: impl IntoIterator<Item = Cell>) -> Rule {
    // The state is the number of cells read, and the values met among them. The counter comes last.
    let post = move |to: &mut Posting, cells: &[Cell]| {
        let length = cells.len();
        let step = move |(read, met): &(usize, Vec<Value>), value: Value| {
            if *read == length {
                return (met.len() as Value == value).then(|| (length + 1, Vec::new()));
            }
            let mut met = met.clone();
            met.binary_search(&value).err().into_iter().for_each(|at| met.insert(at, value));
            Some((read + 1, met))
        };
        to.add(Automaton::new(
            to.vars(&[cells, &[counter]].concat()),
            (0, Vec::new()),
            step,
            |_| true,
        ));
    };
    rule_on::<1>("count_distinct", [Arg::Cell(counter)], cells, post, undrawn)
}

/// The grid's cells that hold one of `values` are joined through shared sides, or there are none.
pub fn connected(values: impl Into<Domain>) -> Rule {
    let values = values.into();
    let arg = values
        .single()
        .map_or_else(|| Arg::numbers(values.iter()), |value| Arg::Number(value.into()));
    Rule::new(Form::Call("connected", vec![arg]), move |to| {
        let edges = to.board.adjacent().into_iter().map(|[a, b]| (to.var(a), to.var(b)));
        to.add(Connected::new(to.vars(to.board.cells()), edges, values.clone()));
    })
}

/// Within a table of cells, those that hold one of `values` form one connected part, whose size is
/// from `least` to `most`. The table may be the grid's rows, or be made of other variables.
pub fn island(values: impl Into<Domain>, least: usize, most: usize, rows: Vec<Vec<Cell>>) -> Rule {
    let values = values.into();
    let args = vec![
        Arg::numbers(values.iter()),
        Arg::Number(least as i64),
        Arg::Number(most as i64),
        Arg::groups(&rows),
    ];
    Rule::new(Form::Call("island", args), move |to| {
        let across = rows.iter().flat_map(|row| row.iter().zip(row.iter().skip(1)));
        let down = rows.windows(2).flat_map(|pair| pair[0].iter().zip(&pair[1]));
        let edges = across.chain(down).map(|(&a, &b)| (to.var(a), to.var(b)));
        let vars = to.vars(&rows.concat());
        let sizes = least.min(vars.len() + 1) as Value..=most.min(vars.len()) as Value;
        to.add(Connected::new(vars.clone(), edges, values.clone()).at_most(most));
        to.add(Count::new(vars, values.clone(), sizes));
    })
}
