//! What the page's menus offer.

use super::refusal::Refusal;
use super::tools::{Clue, TOOLS, Takes, Tool};
use crate::csp::{Algorithm, Level, Search};
use crate::formats::{Format, IssLines};
use crate::grid::{Alphabet, Markup, Puzzle, cell};
use crate::language;
use crate::setter::{Difficulty, Symmetry};
use serde_json::{Value as Json, json};

pub(super) fn list() -> Result<Json, Refusal> {
    fn names<T: Copy>(all: &[T], name: fn(T) -> &'static str) -> Json {
        all.iter().map(|&own| name(own)).collect()
    }
    Ok(json!({
        "tools": TOOLS.iter().map(describe).collect::<Result<Json, _>>()?,
        "settings": {
            "from": names(Format::ALL, Format::name),
            "alphabet": names(Alphabet::ALL, Alphabet::name),
            "iss-lines": names(IssLines::ALL, IssLines::name),
            "difficulty": names(Difficulty::ALL, Difficulty::name),
            "symmetry": names(Symmetry::ALL, Symmetry::name),
            "level": names(Level::ALL, Level::name),
            "algorithm": names(Algorithm::ALL, Algorithm::name),
            "search": names(Search::ALL, Search::name),
        },
    }))
}

fn describe(tool: &Tool) -> Result<Json, Refusal> {
    let group = match tool.takes {
        Takes::Cells => "Cells",
        Takes::Line => "Lines",
        Takes::Pair | Takes::Corner => "Between cells",
        Takes::Sight => "Outside the grid",
        Takes::Nothing => "Whole grid",
    };
    let clue = match tool.clue {
        Clue::Number(name, example) | Clue::List(name, example) => Some((name, example)),
        Clue::None | Clue::Fixed(_) => None,
    };
    Ok(json!({
        "label": tool.label,
        "group": group,
        "isSwitch": tool.takes == Takes::Nothing,
        "clue": clue.map(|(name, example)| json!({ "name": name, "example": example })),
        "icon": icon(tool, clue.unwrap_or_default().1)?,
    }))
}

/// The tool's rule, as it is drawn in the middle of a grid.
fn icon(tool: &Tool, clue: &str) -> Result<Option<Json>, Refusal> {
    let (cells, frame) = match tool.takes {
        Takes::Line => (cell(2, 2).to(cell(2, 4)), [1.0, 0.75, 3.0, 1.5]),
        Takes::Cells | Takes::Pair => (vec![cell(2, 2), cell(2, 3)], [1.0, 1.0, 2.0, 1.0]),
        Takes::Corner => {
            (vec![cell(2, 2), cell(2, 3), cell(3, 2), cell(3, 3)], [1.0, 1.5, 2.0, 1.0])
        }
        Takes::Sight | Takes::Nothing => return Ok(None),
    };
    let statements = tool.statements(clue, &cells, Puzzle::grid(5, 5, 1..=9)?.board())?;
    let puzzle =
        language::read(&format!("grid 5x5 boxes 5x5\nvalues 1..9\n{}", statements.concat()), None)?;
    Ok(Some(json!({ "body": puzzle.picture(&Markup::default()).body, "frame": frame })))
}
