//! Plain sudoku in rows, with or without borders and labels.

mod ahead;
mod assemble;
mod boxes;
mod labels;
mod marks;
mod rulings;
mod strays;

pub(super) use assemble::grid;
pub(super) use labels::{is_column_labels, skip_heading};
pub(super) use marks::rows_of_marks;
