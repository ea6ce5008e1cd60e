//! What the page's script is given. timeline.js has the types.

use crate::csp::{AllDifferent, ConstraintId, Event, Model, QueueItem, Value, Var, unique};
use crate::grid::{Cell, Look, Puzzle, printable};
use crate::study::words::{clause_text, item_text, reason_text};
use rustc_hash::FxHashMap;
use serde_json::{Value as Json, json};

/// The variables, and for a model with no grid the constraints that are drawn.
pub(crate) fn problem_json(puzzle: &Puzzle) -> Json {
    let (model, board) = (puzzle.model().as_written(), puzzle.board());
    let regions = board.region_numbers();
    let variable = |var: Var| {
        let place = board.cell_of(var);
        let look = model.domain(var).max().and_then(|value| puzzle.look_of(var, value));
        // An edge stands half way between its cells. Cells with no values have nothing to show.
        let site = board
            .site_of(place)
            .filter(|_| look.is_some() && (board.has_values() || !place.has_position()));
        let middle = |part: fn(Cell) -> usize| {
            site.map_or(0.0, |(_, [a, b])| (part(a) + part(b)) as f64 / 2.0)
        };
        let label = |value: Value| Some((value.to_string(), printable(board.label(var, value)?)));
        let labels: Option<Json> = model.domain(var).iter().map(label).collect();
        json!({
            "labels": labels,
            "name": printable(&model.variable_name(var)),
            "row": middle(Cell::row),
            "column": middle(Cell::column),
            "isMark": look != Some(Look::Text),
            "region": regions.get(var.index()),
            "values": model.domain(var).iter().collect::<Vec<_>>(),
        })
    };
    let link = |id: ConstraintId| {
        let mut own = rule(model, id);
        let differs =
            model.constraint(id).as_kind::<AllDifferent>().is_some_and(|own| own.plain().is_some());
        own["label"] = if differs { "≠".into() } else { own["name"].clone() };
        own
    };
    json!({
        "height": board.height(),
        "width": board.width(),
        "values": board.values().iter().filter(|_| board.height() > 0).collect::<Vec<_>>(),
        "variables": model.vars().map(variable).collect::<Vec<Json>>(),
        "links": model.constraint_ids().filter(|_| board.height() == 0).map(link).collect::<Vec<Json>>(),
    })
}

fn rule(model: &Model, id: ConstraintId) -> Json {
    let scope = Vec::from_iter(unique(model.constraint(id).scope()).into_iter().map(Var::index));
    json!({ "name": printable(&model.constraint_name(id)), "scope": scope })
}

/// The events, with the tables that they point into.
pub(super) fn run(events: &[Event], model: &Model) -> Json {
    // An algorithm starts by filling its queue, and speaks of the constraints as they were written.
    let model = if matches!(events.first(), Some(Event::Queue { .. })) {
        model.as_written()
    } else {
        model
    };
    let mut encoder = Encoder { model, texts: FxHashMap::default(), queued: Vec::new() };
    let events = Vec::from_iter(events.iter().filter_map(|event| encoder.encode(event)));
    let mut texts = Vec::from_iter(encoder.texts);
    texts.sort_unstable_by_key(|own| own.1);
    json!({
        "constraints": model.constraint_ids().map(|id| rule(model, id)).collect::<Vec<Json>>(),
        "events": events,
        "texts": texts.iter().map(|own| printable(&own.0)).collect::<Vec<_>>(),
        "queued": encoder.queued,
    })
}

struct Encoder<'m> {
    model: &'m Model,
    /// Each text once, with its number.
    texts: FxHashMap<String, usize>,
    /// All that ever joined the queue, in order.
    queued: Vec<usize>,
}

impl Encoder<'_> {
    fn text(&mut self, text: String) -> usize {
        let next = self.texts.len();
        *self.texts.entry(text).or_insert(next)
    }

    /// Returns how many items have joined the queue in all.
    fn enqueue(&mut self, items: &[QueueItem]) -> usize {
        for &item in items {
            let text = self.text(item_text(self.model, item));
            self.queued.push(text);
        }
        self.queued.len()
    }

    fn encode(&mut self, event: &Event) -> Option<Json> {
        let position = |id: &Option<ConstraintId>| id.map_or(-1, |id| id.index() as i64);
        Some(match event {
            // A puzzle with an interval has too many candidates for a page.
            Event::Start(_) | Event::Split { .. } | Event::Narrow { .. } => return None,
            Event::Decide { var, value, depth } => json!([0, var.index(), value, depth]),
            Event::Remove { var, values, constraint, reason, peer } => {
                let reason = self.text(reason_text(self.model, *reason, *peer)) as i64;
                let head = [
                    1,
                    var.index() as i64,
                    position(constraint),
                    reason,
                    peer.map_or(-1, |own| own.index() as i64),
                ];
                head.into_iter().chain(values.iter().map(|&value| value.into())).collect()
            }
            Event::Conflict { constraint } => json!([2, position(constraint)]),
            Event::Backtrack { depth } => json!([3, depth]),
            Event::Solution(_) => json!([4]),
            Event::Queue { queued, waiting } => json!([5, self.enqueue(queued), waiting]),
            Event::Revise { item, removed, pairs, supports, checks, queued, waiting } => {
                let (var, other, constraint) = match *item {
                    QueueItem::Arc { var, other, constraint } => (var, other, Some(constraint)),
                    QueueItem::Path { ends: [var, _], via } => (var, Some(via), None),
                    QueueItem::Deletion { var, .. } => (var, None, None),
                };
                let other = other.map_or(-1, |own| own.index() as i64);
                let head = [
                    6,
                    self.enqueue(queued),
                    *waiting,
                    var.index(),
                    self.text(item_text(self.model, *item)),
                ];
                let tail = [
                    other,
                    position(&constraint),
                    *checks as i64,
                    removed.len() as i64,
                    pairs.len() as i64,
                ];
                let values = pairs.iter().chain(supports).flat_map(|&(a, b)| [a, b]);
                let values = removed.iter().copied().chain(values).map(i64::from);
                head.map(|own| own as i64).into_iter().chain(tail).chain(values).collect()
            }
            Event::Learn { clause, from, to } => {
                json!([7, self.text(clause_text(self.model, clause)), from, to])
            }
            Event::Move { var, value, conflicts } => json!([8, var.index(), value, conflicts]),
        })
    }
}
