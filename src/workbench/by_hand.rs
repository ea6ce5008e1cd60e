//! A student's moves, and where they lead. Each request has all of them, so a step back is one fewer.

use super::document::Document;
use super::refusal::Refusal;
use super::request::{Request, items, value};
use super::view::{listed, values_text, view};
use crate::csp::{Event, Exercise, Model, Move, QueueItem, Standing, Value, Var};
use crate::grid::{Cell, Markup, Puzzle, Tint, printable};
use crate::study::{check_size, counted, item_text};
use serde_json::{Value as Json, json};

const MOST_ARCS: usize = 2000;
const MOST_VARIABLES: usize = 500;

fn index(number: &Json) -> Option<usize> {
    number.as_u64().and_then(|own| u32::try_from(own).ok()).map(|own| own as usize)
}

fn move_of(own: &Json) -> Option<Move> {
    Some(match own["kind"].as_str()? {
        "revise" => Move::Revise(index(&own["arc"])?),
        "advance" => Move::Advance,
        "finish" => Move::Finish,
        "split" => {
            let values = items(&own["values"]).filter_map(value).collect();
            Move::Split(Var::at(index(&own["variable"])?), values)
        }
        "backtrack" => Move::Backtrack,
        _ => return None,
    })
}

pub(super) fn play(document: &Document, request: &Request) -> Result<Json, Refusal> {
    let puzzle = document.puzzle()?;
    check_size(puzzle)?;
    let mut exercise = request.solver(puzzle).exercise()?;
    for own in items(&request["moves"]) {
        let next = move_of(own).ok_or("expected a move")?;
        if !exercise.make(&next)? {
            return Err(match next {
                Move::Split(..) => {
                    "a split keeps some values and leaves some. On a wide range, it keeps one end"
                }
                _ => "that move cannot be made now",
            }
            .into());
        }
    }
    let lesson = Lesson { puzzle, model: puzzle.model().as_written(), exercise };
    Ok(lesson.to_json(&request.cells()))
}

struct Lesson<'p> {
    puzzle: &'p Puzzle,
    model: &'p Model,
    exercise: Exercise<'p>,
}

impl Lesson<'_> {
    fn name(&self, var: Var) -> String {
        printable(&self.model.variable_name(var)).into()
    }

    /// With any cells, only the variables at those are listed, and only their arcs.
    fn to_json(&self, cells: &[Cell]) -> Json {
        let Lesson { puzzle, model, exercise } = self;
        let (board, domains) = (puzzle.board(), exercise.domains());
        let is_wanted = |var: Var| {
            let sides = board.site_of(board.cell_of(var)).map(|site| site.1);
            cells.is_empty() || sides.iter().flatten().any(|side| cells.contains(side))
        };
        let arc = |(id, item): (usize, QueueItem)| {
            let QueueItem::Arc { var, other, constraint } = item else { return None };
            is_wanted(var).then(|| {
                json!({
                    "id": id,
                    "name": format!("{:.80}", printable(&item_text(model, item))),
                    "rule": format!("{:.200}", printable(&model.constraint_name(constraint))),
                    "variable": var.index(),
                    "other": other.map(Var::index),
                    "constraint": constraint.index(),
                })
            })
        };
        let open = model.vars().filter(|&var| domains[var].len() > 1 && is_wanted(var));
        let open = open.take(MOST_VARIABLES).map(|var| {
            let values = domains[var].iter().map(|own| (own, puzzle.shown(var, own)));
            json!({ "variable": var.index(), "name": self.name(var), "values": Vec::from_iter(values) })
        });
        let splits = exercise.splits.iter().map(|split| {
            let (name, kept) = (self.name(split.var), values_text(puzzle, split.var, &split.kept));
            let later = split.later.as_ref().map(|own| values_text(puzzle, split.var, own));
            json!({ "variable": split.var.index(), "name": name, "kept": kept, "later": later })
        });
        let struck = Vec::from_iter(exercise.revisions.iter().flat_map(removals));
        let markup = Markup {
            left: domains.domains(),
            struck: &struck,
            tints: self.tints(&struck),
            ..Markup::default()
        };
        json!({
            "standing": match exercise.standing() {
                Standing::Open => "open",
                Standing::Consistent => "consistent",
                Standing::Solved => "solved",
                Standing::Failed => "failed",
            },
            "waiting": exercise.waiting().count(),
            "arcs": Vec::from_iter(exercise.waiting().filter_map(arc).take(MOST_ARCS)),
            "open": Vec::from_iter(open),
            "splits": Vec::from_iter(splits),
            "revised": exercise.revisions.len(),
            "removed": counted(struck.len() as u64, "value"),
            "last": exercise.revisions.last().and_then(|event| self.revision(event)),
            "domains": listed(domains.domains()),
            "view": view("By hand", puzzle, &markup),
        })
    }

    /// What the latest revision looked at, and all that the latest move changed.
    fn tints(&self, struck: &[(Var, Value)]) -> Vec<(Cell, Tint)> {
        let mut tints = Vec::new();
        if let Some(&Event::Revise { item: QueueItem::Arc { var, other, constraint }, .. }) =
            self.exercise.revisions.last()
        {
            let scope = other.map_or_else(
                || self.model.constraint(constraint).scope().to_vec(),
                |own| vec![own],
            );
            tints.extend(
                scope.into_iter().map(|own| (own, Tint::Cause)).chain([(var, Tint::Effect)]),
            );
        }
        tints.extend(struck.iter().map(|own| (own.0, Tint::Effect)));
        tints.dedup();
        tints.into_iter().map(|(var, tint)| (self.puzzle.board().cell_of(var), tint)).collect()
    }

    fn revision(&self, event: &Event) -> Option<Json> {
        let Event::Revise { item, removed, supports, .. } = event else { return None };
        let QueueItem::Arc { var, other, constraint } = *item else { return None };
        let shown = |var: Var, value: Value| {
            format!("{} = {}", self.name(var), self.puzzle.shown(var, value))
        };
        let kept = supports.iter().map(|&(value, by)| (value, other.map(|other| shown(other, by))));
        let mut values = Vec::from_iter(kept.chain(removed.iter().map(|&value| (value, None))));
        values.sort_unstable();
        let values =
            values.into_iter().take(MOST_VARIABLES).map(|(value, by)| (shown(var, value), by));
        Some(json!({
            "name": format!("{:.80}", printable(&item_text(self.model, *item))),
            "variable": var.index(),
            "other": other.map(Var::index),
            "constraint": constraint.index(),
            "removed": removed,
            "supports": Vec::from_iter(values),
        }))
    }
}

fn removals(event: &Event) -> Vec<(Var, Value)> {
    match event {
        Event::Revise { item: QueueItem::Arc { var, .. }, removed, .. } => {
            removed.iter().map(|&value| (*var, value)).collect()
        }
        _ => Vec::new(),
    }
}
