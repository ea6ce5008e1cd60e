//! The `.puzzle` text that a link stands for.

use crate::grid::{Cell, cell};

pub(super) struct Text {
    pub source: String,
    width: usize,
    /// Where each entry of a table starts in the source, and its cell.
    entries: Vec<(usize, Cell)>,
}

impl Text {
    pub fn new(genre: &str, height: usize, width: usize) -> Text {
        Text {
            source: format!("genre {genre}\ngrid {height}x{width}\n"),
            width,
            entries: Vec::new(),
        }
    }

    /// The cell at a position in reading order.
    pub fn cell(&self, at: usize) -> Cell {
        cell(at / self.width + 1, at % self.width + 1)
    }

    pub fn line(&mut self, line: &str) {
        self.source.extend([line, "\n"]);
    }

    /// An entry for each cell. A table with none is left out.
    pub fn table(&mut self, heading: &str, entries: impl IntoIterator<Item = Option<String>>) {
        let entries = Vec::from_iter(entries);
        let Some(longest) = entries.iter().flatten().map(String::len).max() else { return };
        self.source += heading;
        for (at, entry) in entries.iter().enumerate() {
            self.source += if at % self.width == 0 { "\n " } else { "" };
            self.source.extend(std::iter::repeat_n(
                ' ',
                1 + longest - entry.as_ref().map_or(1, String::len),
            ));
            self.entries.extend(entry.as_ref().map(|_| (self.source.len(), self.cell(at))));
            self.source += entry.as_deref().unwrap_or(".");
        }
        self.source.push('\n');
    }

    pub fn side(&mut self, side: &str, entries: impl IntoIterator<Item = Option<String>>) {
        let entries = Vec::from_iter(entries);
        if entries.iter().any(Option::is_some) {
            let entries = Vec::from_iter(entries.iter().map(|own| own.as_deref().unwrap_or(".")));
            self.line(&format!("clues {side}\n  {}", entries.join(" ")));
        }
    }

    /// The start of a message about this byte of the source.
    pub fn place_of(&self, offset: usize) -> String {
        self.entries
            .iter()
            .find(|own| own.0 == offset)
            .map_or(String::new(), |own| format!("at {}, ", own.1))
    }
}
