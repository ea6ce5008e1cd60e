//! Finds each puzzle in a stream, and its format.

use super::error::ReadError;
use super::lines::{Line, Lines};
use super::plain::{self, Plain};
use super::{dimacs, iss, json, killer, links, opensudoku};
use crate::grid::{Alphabet, Cell, Puzzle};
use crate::language;
use std::collections::VecDeque;
use std::io::Read;
use std::str::FromStr;

/// Stands between two `.puzzle` texts.
const SEPARATOR: &str = "---";

/// A way of writing puzzles.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Plain sudoku, one a line.
    Line,
    /// Plain sudoku, as rows.
    Grid,
    /// The puzzle language.
    Puzzle,
    /// Strings and links of the Interactive Sudoku Solver.
    Iss,
    /// f-puzzles JSON and links, and SudokuPad links that carry the same.
    FPuzzles,
    /// Killer strings, short or long.
    Killer,
    /// OpenSudoku's XML.
    OpenSudoku,
    /// A DIMACS `.col` graph, to be coloured.
    Dimacs,
}

impl Format {
    /// All of them.
    pub const ALL: &[Format] = &[
        Format::Line,
        Format::Grid,
        Format::Puzzle,
        Format::Iss,
        Format::FPuzzles,
        Format::Killer,
        Format::OpenSudoku,
        Format::Dimacs,
    ];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        ["line", "grid", "puzzle", "iss", "fpuzzles", "killer", "opensudoku", "dimacs"]
            [self as usize]
    }
}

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
    lines: Lines<'r>,
    format: Option<Format>,
    colours: Option<usize>,
    plain: Plain,
    found: VecDeque<(usize, Result<Puzzle, ReadError>)>,
    /// The titles passed since the last puzzle, which may turn out to start a `.puzzle` text.
    titles: Vec<Line>,
    /// Before this line, what looks like a DIMACS comment is known to lead to no graph.
    no_graph_until: usize,
    line: usize,
}

impl<'r> Reader<'r> {
    /// Finds the encoding and each puzzle's format from the content.
    pub fn new(source: impl Read + Send + 'r) -> Reader<'r> {
        let (found, titles) = (VecDeque::new(), Vec::new());
        Reader {
            lines: Lines::new(source),
            format: None,
            colours: None,
            plain: Plain::default(),
            found,
            titles,
            no_graph_until: 0,
            line: 0,
        }
    }

    /// Reads everything in one format.
    pub fn format(self, format: Format) -> Self {
        Reader { format: Some(format), ..self }
    }

    /// Gives plain sudoku boxes of this shape.
    pub fn boxes(mut self, height: usize, width: usize) -> Self {
        self.plain.boxes = Some((height, width));
        self
    }

    /// Reads plain sudoku of side over 9 in this alphabet.
    pub fn alphabet(mut self, alphabet: Alphabet) -> Self {
        self.plain.alphabet = Some(alphabet);
        self
    }

    /// Colours a graph with this many colours.
    pub fn colours(self, colours: usize) -> Self {
        Reader { colours: Some(colours), ..self }
    }

    /// The line on which the last puzzle started.
    pub fn line(&self) -> usize {
        self.line
    }

    /// Whether more input has already arrived, so that a caller who gathers batches need not wait.
    pub fn is_ready(&self) -> bool {
        !self.found.is_empty() || self.lines.is_ready()
    }

    fn push(&mut self, line: usize, puzzle: Result<Puzzle, String>) {
        self.found.push_back((line, puzzle.map_err(|message| ReadError::new(line, message))));
    }

    /// Reads what starts at the next line, which is not a failed one.
    fn read_record(&mut self, line: Line) -> Result<(), ReadError> {
        let (number, text) = (line.number, line.text.trim());
        let bare = text.trim_matches(['"', '\'', '<', '>']);
        if self.format != Some(Format::Puzzle)
            && ((text.starts_with('#') && plain::without_comment(text).is_empty())
                || text.starts_with("//")
                || (text.is_empty() && !line.text.contains('\t')))
        {
            self.lines.skip(1);
            return Ok(());
        }
        let format = self.format.or_else(|| self.detect(text));
        match format {
            Some(Format::Puzzle) => return self.read_language(number),
            Some(Format::Dimacs) => {
                let graph = dimacs::read(&self.lines.document(|_| false)?, number, self.colours);
                self.found.push_back((number, graph));
            }
            Some(Format::OpenSudoku) => {
                for (line, data) in opensudoku::games(&self.lines.document(|_| false)?, number)? {
                    let puzzle = self.plain.one_line(&data);
                    self.push(line, puzzle);
                }
            }
            None | Some(Format::FPuzzles) if text.starts_with('{') => {
                let puzzle =
                    json::read(&self.lines.document(json::closes_brackets())?, &mut self.plain);
                self.push(number, puzzle);
            }
            None | Some(Format::Iss | Format::FPuzzles)
                if links::is_link(bare) || format == Some(Format::FPuzzles) =>
            {
                self.lines.skip(1);
                self.push(number, links::read(bare));
            }
            Some(Format::Iss) => {
                let puzzle = self.read_iss();
                self.push(number, puzzle);
            }
            Some(Format::Killer) => {
                self.lines.skip(1);
                self.push(number, killer::read(text));
            }
            _ => {
                let puzzles = self.plain.read(&mut self.lines, format)?;
                if puzzles.is_empty() && self.titles.len() < 100 && plain::is_prose(text) {
                    self.titles.push(line);
                }
                self.found.extend(puzzles.into_iter().map(|puzzle| (number, puzzle)));
            }
        }
        Ok(())
    }

    fn detect(&mut self, text: &str) -> Option<Format> {
        if text.starts_with("<?xml") || text.starts_with("<opensudoku") {
            Some(Format::OpenSudoku)
        } else if iss::is_string(text) {
            Some(Format::Iss)
        } else if killer::is_string(text) {
            Some(Format::Killer)
        } else if self.opens_graph() {
            Some(Format::Dimacs)
        } else if links::is_link(text) || text.starts_with('{') {
            None
        } else {
            // "Sudoku 9" may also be the title of a plain grid.
            let is_title = |reader: &mut Self| {
                let is_heading = |text: &str| {
                    (text.contains([',', ';', '|']) || plain::is_column_labels(text))
                        && !plain::is_cells(text)
                        && !text.contains(['(', '=', '<', '>', ':'])
                };
                // A rule's list of numbers can look like a row of cells.
                let is_code = |text: &str| is_statement(text) || text.starts_with("let ");
                let skipped = |text: &str| {
                    text.is_empty() || text.starts_with('#') || (is_heading(text) && !is_code(text))
                };
                reader.first_after(skipped, 1).is_some_and(|next| {
                    let next = next.text.trim();
                    next != SEPARATOR && plain::is_cells(next) && !is_code(next)
                })
            };
            (is_statement(text) || (is_declaration(text) && !is_title(self)))
                .then_some(Format::Puzzle)
        }
    }

    /// Whether a DIMACS header comes next, after any comments.
    fn opens_graph(&mut self) -> bool {
        if self.lines.peek(0).is_none_or(|line| line.number < self.no_graph_until) {
            return false;
        }
        let is_comment = |text: &str| text.is_empty() || text == "c" || text.starts_with("c ");
        let next = self.first_after(is_comment, 0);
        match next.map(|line| (line.number, dimacs::is_header(line.text.trim()))) {
            Some((_, true)) => return true,
            Some((number, false)) => self.no_graph_until = number,
            None => self.no_graph_until = self.lines.number(),
        }
        false
    }

    /// The first line, from `start` on, that is not `skipped`.
    fn first_after(&mut self, skipped: impl Fn(&str) -> bool, start: usize) -> Option<&Line> {
        const FURTHEST: usize = 1000;
        let mut bytes = 0;
        let at = (start..FURTHEST).find(|&at| {
            self.lines.peek(at).is_none_or(|line| {
                bytes += line.text.len();
                bytes > 100 * FURTHEST || !skipped(line.text.trim())
            })
        })?;
        self.lines.peek(at).filter(|line| !skipped(line.text.trim()))
    }

    /// A string goes on over the next line if that is indented, or if a group is still open.
    fn read_iss(&mut self) -> Result<Puzzle, String> {
        let (mut text, mut open) = (String::new(), 0);
        while let Some(line) = self.lines.peek(0).map(|line| line.text.trim_end()) {
            let goes_on = open > 0
                || line.starts_with('~')
                || (line.starts_with([' ', '\t']) && line.trim_start().starts_with(['.', '~']));
            if !text.is_empty() && !goes_on {
                break;
            }
            open += iss::groups_opened(line);
            text += line.trim();
            crate::grid::limits::TEXT.check(text.len())?;
            self.lines.skip(1);
        }
        if self.lines.fails_next() {
            return Err("the line below could not be read, and may hold more of these rules".into());
        }
        iss::read(text.trim_matches(['"', '\'']))
    }

    fn read_language(&mut self, number: usize) -> Result<(), ReadError> {
        let is_separator = |line: &str| line.trim_end() == SEPARATOR;
        let mut text = self.lines.document(is_separator)?;
        if text.lines().next_back().is_some_and(is_separator) {
            text.truncate(text.trim_end().len() - SEPARATOR.len());
        }
        // What looked like a title above it is part of it, and may be its mistyped first line.
        let first = self.titles.first().map_or(number, |title| title.number);
        let mut lead = vec![""; (number - first).min(1000)];
        self.titles
            .iter()
            .zip(0..lead.len())
            .for_each(|(title, at)| lead[(title.number - first).min(999).max(at)] = &title.text);
        let (text, first) = (
            lead.iter().flat_map(|line| [line, "\n"]).collect::<String>() + &text,
            number - lead.len(),
        );
        if !text.trim().is_empty() {
            let puzzle = language::read(&text)
                .map_err(|fault| ReadError::of_language(&fault, &text, first))?;
            self.found.push_back((first, Ok(puzzle)));
        }
        Ok(())
    }
}

/// A line that opens a `.puzzle` text, though a title could read the same.
fn is_declaration(text: &str) -> bool {
    let words: Vec<String> = text
        .split('#')
        .next()
        .unwrap_or_default()
        .split_whitespace()
        .take(5)
        .map(str::to_lowercase)
        .collect();
    let is_size = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_digit())
            && word.chars().all(|c| c.is_ascii_digit() || c == 'x')
    };
    match words.iter().map(String::as_str).collect::<Vec<&str>>()[..] {
        ["sudoku" | "latin", size, ..] => is_size(size),
        ["grid", size, ..] => is_size(size) && size.contains('x'),
        ["title", title, ..] => title.starts_with('"'),
        ["values", ..] => text.contains(".."),
        _ => false,
    }
}

/// A line that can only be in the language. Taking it for a title would drop a rule.
fn is_statement(text: &str) -> bool {
    let code = text.split('#').next().unwrap_or_default().trim_end();
    let has = |part: &str| code.contains(part);
    let names_cell = || {
        code.split(|c: char| !c.is_alphanumeric()).any(|word| {
            word.len() >= 4 && word.starts_with(['r', 'R']) && word.parse::<Cell>().is_ok()
        })
    };
    let is_call = code.split_once('(').is_some_and(|(name, _)| {
        name.chars().all(|c| c.is_ascii_lowercase() || c == '_') && !name.is_empty()
    });
    match code.split(' ').next().unwrap_or_default().to_lowercase().as_str() {
        "givens" | "regions" => !has(" "),
        "var" => has(" in "),
        "for" if has(" in ") && has(":") => true,
        "rule" if has("(") && has(":") => true,
        "let" if has("=") && !has("[") => true,
        _ => {
            language::starts_with_call(code)
                || (is_call && code.ends_with(')') && !has("[["))
                || (code.contains(['<', '>', '=']) && names_cell())
        }
    }
}

impl Iterator for Reader<'_> {
    type Item = Result<Puzzle, ReadError>;

    fn next(&mut self) -> Option<Self::Item> {
        loop {
            if let Some((line, puzzle)) = self.found.pop_front() {
                self.line = line;
                self.titles.clear();
                return Some(puzzle);
            }
            if matches!(self.format, None | Some(Format::Line))
                && let Some(puzzle) = self.lines.take_exact(|line| self.plain.classic(line))
            {
                self.line = self.lines.number();
                self.titles.clear();
                return Some(Ok(puzzle));
            }
            let failure = match self.lines.peek(0).cloned() {
                Some(line) => self.read_record(line).err(),
                None => match self.lines.next() {
                    None if self.line > 0 => return None,
                    None if self.lines.number() == 0 => {
                        Some(ReadError::new(1, "the input is empty"))
                    }
                    None => Some(ReadError::new(1, "found no puzzle in the input")),
                    Some(failed) => failed.err(),
                },
            };
            self.found.extend(failure.map(|error| (error.line(), Err(error))));
        }
    }
}

/// Reads exactly one puzzle, in any format.
impl FromStr for Puzzle {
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
