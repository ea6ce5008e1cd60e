//! Sudoku: rows, columns and boxes for any block size, its variants, and the 9x9 kernel.

mod classic;
mod houses;
#[allow(unsafe_code)]
mod kernel;
mod plain;
mod ranking;
mod sandwich;
pub mod variants;

pub use classic::Answer;
pub use kernel::Kernel;

pub(crate) use houses::default_boxes;
