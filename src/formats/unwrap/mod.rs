//! Takes off what people and programs put around a puzzle, and leaves bare lines of text.

mod encoding;
pub(super) mod json;
mod lines;
pub(super) mod link;
pub(super) mod literal;
mod lz;
pub(super) mod markup;
mod workbook;
pub(super) mod xml;

pub(super) use lines::{Line, Lines};
