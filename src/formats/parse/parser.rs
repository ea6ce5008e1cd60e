//! Hands each record to the reader of its format.

use super::plain::Plain;
use super::{answer, dimacs, flatzinc, fpuzzles, iss, killer, opensudoku, puzzlink, sudokumaker};
use crate::formats::error::ReadError;
use crate::formats::record::{Body, Record};
use crate::grid::{Cell, Puzzle};
use crate::language;
use std::collections::BTreeMap;

#[derive(Default)]
pub struct Parser {
    pub plain: Plain,
    pub colours: Option<usize>,
    /// Other values for `let` statements, by name.
    pub settings: Vec<(String, String)>,
    pub folder: Option<std::path::PathBuf>,
    /// The last text in the puzzle language that was read.
    pub source: Option<String>,
}

impl Parser {
    pub fn parse(
        &mut self,
        Record { line, body, warning, .. }: Record,
    ) -> Result<Puzzle, ReadError> {
        let mut puzzle = self.read(body?, line)?;
        if let Some(warning) = warning {
            puzzle.edit().warnings.push(warning);
        }
        Ok(puzzle)
    }

    fn read(&mut self, body: Body, line: usize) -> Result<Puzzle, ReadError> {
        let puzzle = match body {
            Body::Sudoku(sketch) => self.plain.read(&sketch),
            Body::Layout(labels) => Puzzle::sudoku(labels.len().isqrt())
                .map_err(String::from)
                .and_then(|empty| with_layout(empty, &labels)),
            Body::Killer(text) => killer::read(&text),
            Body::Iss(text) => iss::read(&text),
            Body::FPuzzles(json) => fpuzzles::read(&json),
            Body::SudokuMaker(json) => sudokumaker::read(&json),
            Body::PuzzLink(link) => puzzlink::read(&link),
            Body::OpenSudoku(data) => opensudoku::sketch(&data).and_then(|s| self.plain.read(&s)),
            Body::Answer(json) => answer::read(&json, &mut self.plain),
            Body::Parts(parts) => return self.join(parts, line),
            Body::Dimacs(text) => return dimacs::read(&text, line, self.colours),
            Body::FlatZinc(text) => return flatzinc::read(&text, line),
            Body::Language(mut text) => {
                for (name, value) in &self.settings {
                    let changed = language::with_let(&text, name, value);
                    text = changed.map_err(|fault| ReadError::of_language(&fault, &text, line))?;
                }
                let text = self.source.insert(text);
                return language::read(text, self.folder.as_deref())
                    .map_err(|fault| ReadError::of_language(&fault, text, line));
            }
        };
        puzzle.map_err(|message| ReadError::new(line, message))
    }

    /// As in ISS, each part stands for some rules, and the puzzle has them all.
    fn join(&mut self, parts: Vec<Body>, line: usize) -> Result<Puzzle, ReadError> {
        let located = |message: String| ReadError::new(line, message);
        if let [Body::Sudoku(sketch), Body::Layout(labels)]
        | [Body::Layout(labels), Body::Sudoku(sketch)] = &parts[..]
        {
            return self
                .plain
                .read(sketch)
                .and_then(|own| with_layout(own, labels))
                .map_err(located);
        }
        let mut text = String::new();
        for part in parts {
            text += &match part {
                Body::Iss(rules) => rules,
                other => self.read(other, line)?.to_iss().map_err(|error| located(error.into()))?,
            };
        }
        iss::read(&text).map_err(located)
    }
}

fn with_layout(mut puzzle: Puzzle, labels: &[String]) -> Result<Puzzle, String> {
    let cells = puzzle.board().cells();
    if cells.len() != labels.len() {
        return Err(format!("the grid has {} cells, and its layout {}", cells.len(), labels.len()));
    }
    let mut regions: BTreeMap<&str, Vec<Cell>> = BTreeMap::new();
    labels
        .iter()
        .zip(cells)
        .for_each(|(label, &cell)| regions.entry(label).or_default().push(cell));
    puzzle.set_regions(regions.into_values().collect())?;
    Ok(puzzle)
}
