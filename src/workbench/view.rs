//! A picture of a puzzle, and the same in words.

use crate::csp::{Domain, Solution, Var};
use crate::grid::{Markup, Puzzle, printable};
use crate::study::joined;
use serde_json::{Value as Json, json};

/// A browser stalls on a picture of more cells than this, or a list of more rows.
const MOST_CELLS: usize = 64 * 64;
const MOST_ROWS: usize = 1000;

pub(super) fn view(name: &str, puzzle: &Puzzle, markup: &Markup) -> Json {
    let board = puzzle.board();
    if board.height() * board.width() > MOST_CELLS {
        let note =
            format!("A grid of over {MOST_CELLS} cells is not shown here. Its SVG can be saved.");
        return json!({ "name": name, "picture": null, "notes": [note], "cells": [], "others": [], "domains": null });
    }
    let picture = puzzle.picture(markup);
    let values = |var: Var| match (markup.left.get(var.index()), puzzle.given(board.cell_of(var))) {
        (Some(left), _) => match markup.unproved.get(var.index()).filter(|own| !own.is_empty()) {
            Some(more) => format!(
                "{} (perhaps {})",
                values_text(puzzle, var, left),
                values_text(puzzle, var, more)
            ),
            None => values_text(puzzle, var, left),
        },
        (None, Some(given)) => puzzle.shown(var, given),
        (None, None) => String::new(),
    };
    let row = |&var: &Var| json!([printable(&board.name(board.cell_of(var))), values(var)]);
    let others = picture.undrawn.iter().filter(|_| !markup.left.is_empty());
    let mut others = shortened(others.map(row), |more| json!(["…", more]));
    others.retain(|row| row[1] != "");
    let notes = picture.notes.iter().map(|note| json!(format!("{:.400}", printable(note))));
    json!({
        "name": name,
        "picture": (board.height() > 0).then(|| json!({ "body": picture.body, "frame": picture.frame })),
        "notes": shortened(notes, Json::from),
        "cells": board.table(|var| if board.has_values() { values(var) } else { String::new() }),
        "others": others,
        "domains": (has_graph(puzzle) && markup.unproved.is_empty()).then(|| listed(markup.left)),
    })
}

fn shortened(mut items: impl Iterator<Item = Json>, ending: fn(String) -> Json) -> Vec<Json> {
    let mut shown = Vec::from_iter(items.by_ref().take(MOST_ROWS));
    shown.extend(
        Some(items.count()).filter(|&more| more > 0).map(|more| ending(format!("and {more} more"))),
    );
    shown
}

/// Whether the puzzle is drawn as its constraint graph. A larger one would be a tangle.
pub(super) fn has_graph(puzzle: &Puzzle) -> bool {
    const MOST_NODES: usize = 150;
    const MOST_CONSTRAINTS: usize = 1000;
    if puzzle.board().height() > 0 || crate::study::check_size(puzzle).is_err() {
        return false;
    }
    let model = puzzle.model().as_written();
    let wide = model.constraint_ids().filter(|&id| model.constraint(id).scope().len() != 2);
    model.constraint_ids().count() <= MOST_CONSTRAINTS
        && model.vars().count() + wide.count() <= MOST_NODES
}

pub(super) fn listed(domains: &[Domain]) -> Vec<Vec<i32>> {
    domains.iter().map(|domain| domain.iter().collect()).collect()
}

pub(super) fn singles(solution: &Solution) -> Vec<Domain> {
    solution.values().iter().map(|&value| Domain::from([value])).collect()
}

/// A few values one by one, and many by their runs.
pub(super) fn values_text(puzzle: &Puzzle, var: Var, values: &Domain) -> String {
    const MOST_LISTED: usize = 30;
    if values.len() <= MOST_LISTED {
        return printable(&joined(values.iter().map(|own| puzzle.shown(var, own)), " ")).into();
    }
    let run = |&(first, last): &(i32, i32)| {
        if first == last { first.to_string() } else { format!("{first}..{last}") }
    };
    let runs = values.runs();
    joined(runs.iter().take(MOST_LISTED).map(run), " ")
        + if runs.len() > MOST_LISTED { " …" } else { "" }
}
