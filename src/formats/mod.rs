//! Outside formats: bytes in, puzzles out. docs/formats.md describes each.

mod dimacs;
mod error;
mod fpuzzles;
mod iss;
mod json;
mod killer;
mod lines;
mod links;
mod lz;
mod opensudoku;
mod plain;
mod reader;

pub use error::ReadError;
pub use reader::{Format, Reader};
