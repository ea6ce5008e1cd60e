//! Cuts lines into records, each the text of one puzzle, and recognises their formats.
//!
//! `finder` looks at the next line, and asks each of the files above it whether a puzzle of its
//! kind starts there. `records` then joins those that are parts of one.

mod cells;
mod data;
mod documents;
mod grid;
mod iss;
mod language;
mod line;
mod plain;
mod saved;

mod finder;

mod parts;
mod records;

pub(super) use records::Records;
