//! Pieces of JSON answers.

use arcwise::{Domain, Puzzle, Stats, Value, Var, printable};
use std::fmt::{Display, Write as _};
use std::time::Duration;

/// A variable with more values than this is not listed value by value.
pub const MOST_LISTED: usize = 1 << 20;

pub fn quoted(text: &str) -> String {
    serde_json::Value::from(text.split('\n').map(printable).collect::<Vec<_>>().join("\n"))
        .to_string()
}

pub fn list<T: Display>(items: impl IntoIterator<Item = T>) -> String {
    let mut text = String::from("[");
    for item in items {
        _ = write!(text, "{}{item}", if text.len() > 1 { "," } else { "" });
    }
    text + "]"
}

pub fn grid_json<T: Display>(puzzle: &Puzzle, entry: impl Fn(Var) -> T) -> String {
    let row = |row: Vec<Option<T>>| {
        list(row.into_iter().map(|entry| entry.map_or("null".into(), |entry| entry.to_string())))
    };
    list(puzzle.board().table(entry).into_iter().map(row))
}

pub fn stats_json(stats: Stats, time: Duration) -> String {
    let (Stats { nodes, failures, propagations, .. }, seconds) = (stats, time.as_secs_f64());
    format!(
        r#""nodes":{nodes},"failures":{failures},"propagations":{propagations},"seconds":{seconds:.9}"#
    )
}

/// A value, as its name if it has one.
pub fn value_json(puzzle: &Puzzle, var: Var, value: Value) -> impl Display {
    Shown(puzzle.board().label(var, value), value)
}

struct Shown<'p>(Option<&'p str>, Value);

impl Display for Shown<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        match self.0 {
            Some(label) => f.write_str(&quoted(label)),
            None => self.1.fmt(f),
        }
    }
}

pub fn values_json(puzzle: &Puzzle, var: Var, values: &Domain) -> String {
    if values.len() > MOST_LISTED {
        return format!(
            r#"{{"ranges":{}}}"#,
            list(values.runs().into_iter().map(|run| list([run.0, run.1])))
        );
    }
    list(values.iter().map(|value| value_json(puzzle, var, value)))
}

/// The variables outside the grid, by name. An array is a list, or a list of lists.
pub fn variables_json<T: Display>(puzzle: &Puzzle, entry: impl Fn(Var) -> T) -> String {
    let board = puzzle.board();
    let fields = board.declarations().iter().map(|own| {
        let mut entries: Vec<String> =
            own.cells().filter_map(|cell| Some(entry(board.var(cell)?).to_string())).collect();
        for &length in own.shape().iter().rev() {
            entries = entries.chunks(length).map(list).collect();
        }
        format!("{}:{}", quoted(own.name()), entries.concat())
    });
    format!("{{{}}}", fields.collect::<Vec<String>>().join(","))
}
