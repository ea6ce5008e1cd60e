//! A reader for each format: the text of one puzzle in, a `Puzzle` out.

mod json;
mod look_and_say;

mod dimacs;
mod flatzinc;
mod fpuzzles;
mod iss;
mod killer;
mod opensudoku;
mod plain;
mod puzzlink;
mod sudokumaker;

mod answer;

mod parser;

pub(super) use parser::Parser;
