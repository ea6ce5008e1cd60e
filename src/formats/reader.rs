//! Runs the stages of reading, a puzzle at a time.

use super::error::ReadError;
use super::find::Records;
use super::format::{Format, IssLines};
use super::parse::Parser;
use super::unwrap::Lines;
use crate::grid::{Alphabet, Puzzle, limits};
use std::io::Read;

/// Streams the puzzles of an input. A bad one gives an error in its place, and the rest still come.
///
/// ```
/// use arcwise::Reader;
///
/// let text = "Two small ones\n1030040203404023\n.Shape~4x4.Cage~3~R1C1~R1C2\n";
/// let counts: Vec<String> = Reader::new(text.as_bytes()).map(|p| p.unwrap().model().count().to_string()).collect();
/// assert_eq!(counts, ["1", "48"]);
/// ```
pub struct Reader<'r> {
    records: Records<'r>,
    parser: Parser,
    line: usize,
}

impl<'r> Reader<'r> {
    /// Finds the encoding and each puzzle's format from the content.
    pub fn new(source: impl Read + Send + 'r) -> Reader<'r> {
        Reader { records: Records::new(source), parser: Parser::default(), line: 0 }
    }

    /// Reads everything in one format.
    pub fn format(mut self, format: Format) -> Self {
        self.records.finder.format = Some(format);
        self
    }

    /// Says whether each line of ISS text is a puzzle, or a part of one.
    pub fn iss_lines(mut self, lines: IssLines) -> Self {
        self.records.iss_lines = Some(lines);
        self
    }

    /// Gives plain sudoku boxes of this shape.
    pub fn boxes(mut self, height: usize, width: usize) -> Self {
        self.records.finder.plain.boxes = Some((height, width));
        self.parser.plain.boxes = Some((height, width));
        self
    }

    /// Reads plain sudoku of side over 9 in this alphabet.
    pub fn alphabet(mut self, alphabet: Alphabet) -> Self {
        self.parser.plain.alphabet = Some(alphabet);
        self
    }

    /// Colours a graph with this many colours.
    pub fn colours(mut self, colours: usize) -> Self {
        self.parser.colours = Some(colours);
        self
    }

    /// Gives a `let` of a `.puzzle` text another value, written as it would be there. A text with
    /// no such `let` is refused.
    pub fn set(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.parser.settings.push((name.into(), value.into()));
        self
    }

    /// Lets a `.puzzle` text name a rules file, by its path from this folder. Without one, reading
    /// opens no file.
    pub fn folder(mut self, folder: impl Into<std::path::PathBuf>) -> Self {
        self.parser.folder = Some(folder.into());
        self
    }

    /// The line on which the last puzzle started.
    pub fn line(&self) -> usize {
        self.line
    }

    /// The text of the last puzzle in the puzzle language, if one has come since this was last asked.
    pub(crate) fn take_source(&mut self) -> Option<String> {
        self.parser.source.take()
    }

    /// Whether more input has already arrived, so that a caller who gathers batches need not wait.
    pub fn is_ready(&self) -> bool {
        self.records.is_ready()
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Puzzle, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        if let Some((line, puzzle)) = self.records.next_in_list(|l| self.parser.plain.classic(l)) {
            self.line = line;
            return Some(Ok(puzzle));
        }
        let record = self.records.next()?;
        self.line = record.line;
        Some(self.parser.parse(record))
    }
}

/// A file as the text that a reader would see in it, whatever its encoding, and be it a workbook.
pub(crate) fn text_of_file(bytes: &[u8]) -> Result<String, ReadError> {
    let (mut lines, mut text) = (Lines::new(bytes), String::new());
    while let Some(line) = lines.next().transpose()? {
        if line.text.contains('\0') {
            return Err(ReadError::new(line.number, "this file is not text, nor a workbook"));
        }
        text.extend([&line.text, "\n"]);
        limits::TEXT.check(text.len()).map_err(|limit| ReadError::new(line.number, limit))?;
    }
    Ok(text)
}

/// Reads exactly one puzzle, in any format.
impl std::str::FromStr for Puzzle {
    type Err = ReadError;

    fn from_str(text: &str) -> Result<Puzzle, ReadError> {
        let mut reader = Reader::new(text.as_bytes());
        let puzzle =
            reader.next().unwrap_or_else(|| Err(ReadError::new(1, "the input is empty")))?;
        match reader.next().transpose()? {
            Some(_) => Err(ReadError::new(
                reader.line(),
                "a second puzzle starts here; a `Reader` reads several",
            )),
            None => Ok(puzzle),
        }
    }
}
