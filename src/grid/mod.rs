//! Grids: cells, their families, and a [`Puzzle`], which is a grid with named rules.

mod alphabet;
mod board;
mod cell;
mod declaration;
mod direction;
mod error;
mod families;
pub(crate) mod graphs;
pub(crate) mod limits;
mod polyomino;
mod posting;
mod progress;
mod puzzle;
mod rule;
mod shape;
mod sheet;
mod sketch;
mod svg;
mod text;

pub use alphabet::Alphabet;
pub use board::Board;
pub use cell::{Cell, cell};
pub use declaration::{Declaration, Site};
pub use error::PuzzleError;
pub use puzzle::{Clash, Puzzle};
pub use rule::Rule;
pub use text::printable;

pub(crate) use cell::each_once;
pub(crate) use declaration::Enumeration;
pub(crate) use direction::Direction;
pub(crate) use polyomino::Polyomino;
pub(crate) use posting::Posting;
pub(crate) use progress::Progress;
pub(crate) use puzzle::{BLANK, Goal};
pub(crate) use rule::{Arg, Form};
pub(crate) use shape::{Cap, Shape, Stroke};
pub(crate) use sheet::{Look, PrintedClue, Script, ScriptFile, Sheet, Spot, ValueLook};
pub(crate) use svg::{Markup, Tint, escape_xml};
