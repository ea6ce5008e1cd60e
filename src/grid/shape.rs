//! What a rule looks like on paper.

use super::cell::{Cell, cell};
use crate::csp::Value;

#[derive(Clone, Debug)]
pub(crate) enum Shape {
    /// A dashed outline, with a label in its first cell.
    Cage(Vec<Cell>, String),
    /// A heavy border from one corner cell to the other.
    Frame(Cell, Cell),
    /// The diagonal from the top left, or else from the top right.
    Diagonal(bool),
    /// The windows of a windoku, shaded.
    Windows,
    Pencil(Cell, Vec<Value>),
    Line(Vec<Cell>, Stroke),
    /// Something within one cell.
    Cap(Cell, Cap),
    /// A rounded outline around the first cells of an arrow.
    Pill(Vec<Cell>),
    /// A small disc where cells meet: whether it is black, and its label.
    Dot(Vec<Cell>, bool, String),
    /// Letters on the edge between two cells.
    Edge(Cell, Cell, String),
    /// The first cell is the greater.
    Greater(Cell, Cell),
    /// A label beyond the start of a line of cells.
    Outside(Vec<Cell>, String),
    /// For each cell, the variable that numbers its region. Only a solution shows their borders.
    Regions(Vec<Cell>),
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Stroke {
    /// Wide, in a colour.
    Band(&'static str),
    Dashed(&'static str),
    Thin,
    Arrow,
}

#[derive(Clone, Copy, Debug)]
pub(crate) enum Cap {
    Bulb,
    Ring,
    Square,
    Diamond,
    /// Chevrons that point out of the cell, or into it.
    Peak,
    Trough,
}

impl Shape {
    pub fn cells(&self) -> Vec<Cell> {
        match self {
            Shape::Cage(cells, _)
            | Shape::Line(cells, _)
            | Shape::Pill(cells)
            | Shape::Regions(cells)
            | Shape::Dot(cells, ..)
            | Shape::Outside(cells, _) => cells.clone(),
            Shape::Cap(cell, _) | Shape::Pencil(cell, _) => vec![*cell],
            Shape::Diagonal(_) | Shape::Windows => vec![cell(1, 1)],
            Shape::Edge(a, b, _) | Shape::Greater(a, b) | Shape::Frame(a, b) => vec![*a, *b],
        }
    }
}
