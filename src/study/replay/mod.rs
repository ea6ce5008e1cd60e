//! A page that replays a trace, in one file that works offline.

mod data;

pub(crate) use data::problem_json;

use crate::csp::{Event, Observer};
use crate::grid::{Puzzle, PuzzleError, escape_xml, limits, printable};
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
    title: String,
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

/// Fails for a puzzle with too many values for a page, which keeps each of them at many moments.
pub(crate) fn check_size(puzzle: &Puzzle) -> Result<(), PuzzleError> {
    let sizes = puzzle.model().domains.iter().map(|domain| domain.len());
    limits::ON_A_PAGE.check(sizes.fold(0, usize::saturating_add))
}

impl Replay {
    /// The most events that a page holds. The search goes on past it, and the page says that it was cut.
    pub const MOST_EVENTS: usize = 200_000;

    /// An empty recording.
    pub fn new() -> Replay {
        Replay::default()
    }

    /// An empty recording with a heading, such as its level and order.
    pub fn titled(title: impl Into<String>) -> Replay {
        Replay { title: title.into(), ..Replay::default() }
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
    pub fn to_html(&self, puzzle: &Puzzle) -> Result<String, PuzzleError> {
        Replay::side_by_side(std::slice::from_ref(self), puzzle)
    }

    /// One page for several traces of a puzzle.
    pub fn side_by_side(replays: &[Replay], puzzle: &Puzzle) -> Result<String, PuzzleError> {
        check_size(puzzle)?;
        let (picture, view) = puzzle.svg_with_every_mark().unzip();
        let run = |replay: &Replay| {
            let mut run = data::run(&replay.events, puzzle.model());
            run["title"] = printable(&replay.title).into();
            run["notice"] = Json::from(match replay.ending {
                Ending::Whole => String::new(),
                Ending::Cut => format!(
                    "This trace was cut at {} events. The search went on.",
                    Replay::MOST_EVENTS
                ),
                Ending::Stopped => "The search was stopped before it had an answer.".into(),
            });
            run
        };
        let mut data = problem_json(puzzle);
        (data["view"], data["runs"]) = (json!(view), replays.iter().map(run).collect());
        let script = [
            include_str!("timeline.js"),
            include_str!("words.js"),
            include_str!("board.js"),
            include_str!("layout.js"),
            include_str!("network.js"),
            include_str!("sheet.js"),
            include_str!("charts.js"),
            include_str!("pane.js"),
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

impl Observer for Replay {
    fn observe(&mut self, event: &Event) -> ControlFlow<()> {
        match event {
            Event::Start(_) => *self = Replay::titled(std::mem::take(&mut self.title)),
            _ if self.events.len() < Replay::MOST_EVENTS => self.events.push(event.clone()),
            _ => self.ending = Ending::Cut,
        }
        ControlFlow::Continue(())
    }
}
