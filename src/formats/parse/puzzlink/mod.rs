//! puzz.link's links. Each becomes a `.puzzle` text that names its genre and lists its clues.

mod address;
mod codes;
mod genres;
mod text;

use crate::grid::Puzzle;
use crate::language;

pub(super) fn read(link: &str) -> Result<Puzzle, String> {
    let text = address::parse(link)
        .and_then(genres::to_text)
        .map_err(|why| format!("puzz.link: {why}"))?;
    language::read(&text.source, None)
        .map_err(|fault| format!("puzz.link: {}{}", text.place_of(fault.offset()), fault.message))
}
