//! A page that replays a trace, in one file that works offline.

use crate::csp::{Event, Observer, Reason};
use crate::grid::{Cell, Look, Puzzle, escape_xml, printable};
use serde_json::{Value as Json, json};
use std::ops::ControlFlow;

/// Records a trace, and makes a page of it.
///
/// ```
/// use arcwise::{Puzzle, study::Replay};
///
/// let puzzle = Puzzle::sudoku(4)?;
/// let mut replay = Replay::new();
/// puzzle.solver().trace(&mut replay)?;
/// assert!(replay.to_html(&puzzle)?.starts_with("<!doctype html>"));
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Debug, Default)]
pub struct Replay {
    events: Vec<Event>,
    ending: Ending,
}

#[derive(Clone, Copy, Debug, Default, PartialEq)]
enum Ending {
    #[default]
    Whole,
    Cut,
    Stopped,
}

/// The page keeps a bit for each candidate at many moments.
const CANDIDATES: crate::grid::limits::Limit =
    crate::grid::limits::Limit { name: "candidates on a replay page", most: 300_000 };

impl Replay {
    /// The most events that a page holds. The search goes on past it, and the page says that it was cut.
    pub const MOST_EVENTS: usize = 200_000;

    /// An empty recording.
    pub fn new() -> Replay {
        Replay::default()
    }

    /// Whether events were left out.
    pub fn is_cut(&self) -> bool {
        self.ending == Ending::Cut
    }

    /// Has the page say that the search was stopped before its end.
    pub fn mark_stopped(&mut self) {
        self.ending = if self.is_cut() { Ending::Cut } else { Ending::Stopped };
    }

    /// The page, for the puzzle that was traced. It fails if the puzzle is too large to show.
    pub fn to_html(&self, puzzle: &Puzzle) -> Result<String, crate::grid::PuzzleError> {
        let (model, board) = (puzzle.model(), puzzle.board());
        CANDIDATES.check(model.domains.iter().map(|domain| domain.len()).sum())?;
        let regions = board.region_numbers();
        let variable = |var: crate::csp::Var| {
            let place = board.cell_of(var);
            let look = model.domain(var).max().and_then(|value| puzzle.look_of(var, value));
            // An edge stands half way between its cells. Cells with no values have nothing to show.
            let site = board
                .site_of(place)
                .filter(|_| look.is_some() && (board.has_values() || !place.has_position()));
            let middle = |part: fn(Cell) -> usize| {
                site.map_or(0.0, |(_, [a, b])| (part(a) + part(b)) as f64 / 2.0)
            };
            json!({
                "name": printable(&model.variable_name(var)),
                "row": middle(Cell::row),
                "column": middle(Cell::column),
                "isMark": look != Some(Look::Text),
                "region": regions.get(var.index()),
                "values": model.domain(var).iter().collect::<Vec<_>>(),
            })
        };
        let constraint = |id| {
            let scope: Vec<usize> =
                model.constraint(id).scope().iter().map(|var| var.index()).collect();
            json!({ "name": printable(&model.constraint_name(id)), "scope": scope })
        };
        let mut reasons: Vec<Reason> = Vec::new();
        let events: Vec<Json> =
            self.events.iter().filter_map(|event| encode(event, &mut reasons)).collect();
        let (picture, view) = puzzle.svg_with_every_mark().unzip();
        let data = json!({
            "view": view,
            "height": board.height(),
            "width": board.width(),
            "values": board.values().iter().filter(|_| board.height() > 0).collect::<Vec<_>>(),
            "variables": model.vars().map(variable).collect::<Vec<Json>>(),
            "constraints": model.constraint_ids().map(constraint).collect::<Vec<Json>>(),
            "reasons": reasons.iter().map(Reason::to_string).collect::<Vec<String>>(),
            "events": events,
            "notice": match self.ending {
                Ending::Whole => String::new(),
                Ending::Cut => format!("This trace was cut at {} events. The search went on.", Replay::MOST_EVENTS),
                Ending::Stopped => "The search was stopped before it had an answer.".into(),
            },
        });
        let script = [
            include_str!("timeline.js"),
            include_str!("board.js"),
            include_str!("sheet.js"),
            include_str!("charts.js"),
            include_str!("player.js"),
        ];
        // Within a script element, only `<` can end the data early.
        let parts = [
            escape_xml(puzzle.title().unwrap_or("Propagation replay")),
            include_str!("page.css").into(),
            data.to_string().replace('<', "\\u003c"),
            script.concat(),
            picture.unwrap_or_default(),
        ];
        let fill = |(at, piece): (usize, &str)| match ["title", "style", "data", "script", "sheet"]
            .iter()
            .position(|name| *name == piece)
        {
            Some(part) if at % 2 == 1 => parts[part].clone(),
            _ => piece.to_string(),
        };
        Ok(include_str!("page.html").split("@@").enumerate().map(fill).collect())
    }
}

/// The numbers are those that timeline.js names.
fn encode(event: &Event, reasons: &mut Vec<Reason>) -> Option<Json> {
    let position = |id: &Option<crate::csp::ConstraintId>| id.map_or(-1, |id| id.index() as i64);
    Some(match event {
        // A puzzle with an interval has too many candidates for a page.
        Event::Start(_) | Event::Split { .. } | Event::Narrow { .. } => return None,
        Event::Decide { var, value, depth } => json!([0, var.index(), value, depth]),
        Event::Remove { var, values, constraint, reason } => {
            reasons.extend((!reasons.contains(reason)).then_some(reason));
            let head = [
                1,
                var.index() as i64,
                position(constraint),
                reasons.iter().position(|known| known == reason)? as i64,
            ];
            head.into_iter().chain(values.iter().map(|&value| value.into())).collect()
        }
        Event::Conflict { constraint } => json!([2, position(constraint)]),
        Event::Backtrack { depth } => json!([3, depth]),
        Event::Solution(_) => json!([4]),
    })
}

impl Observer for Replay {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        match event {
            Event::Start(_) => *self = Replay::new(),
            _ if self.events.len() < Replay::MOST_EVENTS => self.events.push(event.clone()),
            _ => self.ending = Ending::Cut,
        }
        ControlFlow::Continue(())
    }
}
