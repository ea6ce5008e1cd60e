//! Outside formats: bytes in, puzzles out. docs/formats.md describes each.
//!
//! Reading has three stages, a folder each. `unwrap` gives bare lines of text: it decodes bytes,
//! and opens workbooks, forum markup, source code and links. `find` cuts those lines into records,
//! each the text of one puzzle, and recognises their formats. `parse` makes each record a puzzle.
//! `reader` runs the three, and nothing else knows of it.

// Each uses only those above it.
mod error;
mod format;
mod iss;
mod record;
mod symbols;

mod write;

mod unwrap;

mod find;

mod parse;

mod reader;

pub use error::ReadError;
pub use format::{Format, IssLines};
pub use reader::Reader;

pub(crate) use reader::text_of_file;
