//! Pieces of JSON answers.

use arcwise::{Cell, Declaration, Domain, Puzzle, Site, Stats, Value, Var, printable};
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

/// Only an algorithm counts checks and revisions.
pub fn stats_json(stats: Stats, time: Duration, has_algorithm: bool) -> String {
    let (Stats { nodes, failures, propagations, checks, revisions, .. }, seconds) =
        (stats, time.as_secs_f64());
    let more = if has_algorithm {
        format!(r#","checks":{checks},"revisions":{revisions}"#)
    } else {
        String::new()
    };
    format!(
        r#""nodes":{nodes},"failures":{failures},"propagations":{propagations},"seconds":{seconds:.9}{more}"#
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

/// Each edge is `[row, column, row, column]` from 0, then what `extra` gives it, unless that leaves
/// it out. A fence's ends are points of the lattice, and any other edge's are cells.
pub fn edges_json(
    puzzle: &Puzzle,
    edges: &Declaration,
    extra: impl Fn(Var) -> Option<String>,
) -> String {
    let ends = |[a, b]: [Cell; 2]| match edges.site() {
        Site::Fences => [b.row() - 1, b.column() - 1, a.row(), a.column()],
        _ => [a.row() - 1, a.column() - 1, b.row() - 1, b.column() - 1],
    };
    let entry =
        |(own, &sides): (Cell, &[Cell; 2])| Some((ends(sides), extra(puzzle.board().var(own)?)?));
    let mut all = Vec::from_iter(edges.cells().zip(edges.sides()).filter_map(entry));
    all.sort_unstable();
    list(all.into_iter().map(|([a, b, c, d], extra)| format!("[{a},{b},{c},{d}{extra}]")))
}

/// Each kind of edge that is drawn, and its field. Fences count as lines, if there are no others.
pub fn edge_kinds(puzzle: &Puzzle) -> impl Iterator<Item = (&str, &Declaration)> {
    let all = puzzle.board().declarations().iter().filter(|own| is_on_edges(own));
    let has_lines = all.clone().any(|own| own.site() == Site::Lines);
    all.map(move |own| {
        (if own.site() == Site::Fences && !has_lines { "lines" } else { own.name() }, own)
    })
}

pub fn is_on_edges(declaration: &Declaration) -> bool {
    !matches!(declaration.site(), Site::Beside | Site::Cells)
}

/// The layers and the variables outside the grid, by name. An array is a list, or a list of lists.
pub fn variables_json<T: Display>(puzzle: &Puzzle, entry: impl Fn(Var) -> T) -> String {
    let board = puzzle.board();
    let fields = board.declarations().iter().filter(|own| !is_on_edges(own)).map(|own| {
        if own.site() == Site::Cells {
            let vars = Vec::from_iter(own.cells().filter_map(|cell| board.var(cell)));
            return format!(
                "{}:{}",
                quoted(own.name()),
                grid_json(puzzle, |var| entry(vars[var.index()]))
            );
        }
        let mut entries: Vec<String> =
            own.cells().filter_map(|cell| Some(entry(board.var(cell)?).to_string())).collect();
        for &length in own.shape().iter().rev() {
            entries = entries.chunks(length).map(list).collect();
        }
        format!("{}:{}", quoted(own.name()), entries.concat())
    });
    format!("{{{}}}", fields.collect::<Vec<String>>().join(","))
}
