//! What finding hands to parsing: the text of one puzzle, and its format.

use super::error::ReadError;
use serde_json::Value as Json;

pub(super) struct Record {
    /// The line on which it starts.
    pub line: usize,
    pub gap: Gap,
    pub body: Result<Body, ReadError>,
    pub warning: Option<String>,
}

/// What stands between a record and the one before it, comments aside.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) enum Gap {
    Nothing,
    BlankLine,
    /// A title, a ruled line, or the start of the input.
    Break,
}

pub(super) enum Body {
    Sudoku(Sketch),
    /// A jigsaw's regions, as a label for each cell.
    Layout(Vec<String>),
    Killer(String),
    Iss(String),
    /// Any of the four above, which together make one puzzle.
    Parts(Vec<Body>),
    FPuzzles(Json),
    SudokuMaker(Json),
    PuzzLink(String),
    /// The `data` of one game.
    OpenSudoku(String),
    /// One of arcwise's own JSON answers.
    Answer(Json),
    Dimacs(String),
    FlatZinc(String),
    Language(String),
}

/// A plain sudoku, before its symbols are given a meaning.
pub(super) struct Sketch {
    pub cells: Cells,
    /// The height and width of the boxes, where borders show them.
    pub boxes: Option<(usize, usize)>,
    pub moves: Moves,
}

pub(super) enum Cells {
    /// A character a cell, or as many characters a cell as there are values.
    Line(String),
    /// The text of each cell, and whether they stood with nothing between them.
    Table { cells: Vec<String>, is_packed: bool },
}

/// A player's progress, as positions in reading order with their digits.
#[derive(Default)]
pub(super) struct Moves {
    pub entered: Vec<(usize, u32)>,
    pub struck: Vec<(usize, u32)>,
}

impl Sketch {
    pub fn line(text: impl Into<String>) -> Sketch {
        Sketch { cells: Cells::Line(text.into()), boxes: None, moves: Moves::default() }
    }

    pub fn table(cells: Vec<String>, is_packed: bool) -> Sketch {
        Sketch { cells: Cells::Table { cells, is_packed }, boxes: None, moves: Moves::default() }
    }

    /// The text of each cell.
    pub fn texts(&self) -> Vec<&str> {
        match &self.cells {
            Cells::Line(text) => text.matches(|_| true).collect(),
            Cells::Table { cells, .. } => cells.iter().map(String::as_str).collect(),
        }
    }
}
