//! Writes a puzzle for other programs. A rule that the format lacks is refused by name.

mod fpuzzles;
mod iss;
mod leaves;
