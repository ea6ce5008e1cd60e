//! What is printed on a pencil puzzle: its clues, and how its values are marked.

use super::board::Board;
use super::cell::Cell;
use super::declaration::Site;
use super::direction::Direction;
use crate::csp::{Value, Var};
use std::ops::Range;

#[derive(Default)]
pub(crate) struct Sheet {
    pub clues: Vec<PrintedClue>,
    pub looks: Vec<ValueLook>,
    pub script: Script,
}

/// The text that a sheet was read from. Its rules depend on its clues, so only that text can write
/// it out, or make it again with other clues.
#[derive(Clone, Default)]
pub(crate) struct Script {
    pub text: String,
    /// The puzzle's own part of the text, then that of its genre, then that of the genre's genre.
    pub files: Vec<ScriptFile>,
    /// The `givens` and `title` statements, which are written afresh.
    pub givens: Option<Range<usize>>,
    pub title: Option<Range<usize>>,
    /// How many of the puzzle's rules, visible declarations and hidden ones came from it.
    pub made: [usize; 3],
}

#[derive(Clone)]
pub(crate) struct ScriptFile {
    pub name: String,
    pub range: Range<usize>,
    /// The statement that names it.
    pub named_at: Range<usize>,
    pub is_built_in: bool,
}

/// Where a clue is printed.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum Spot {
    Cell(Cell),
    /// The first cell of a region.
    Region(Cell),
    /// Just off the grid, and the way into it.
    Side(Cell, Direction),
    /// Two neighbours, or two cells that meet at a corner.
    Between(Cell, Cell),
}

pub(crate) struct PrintedClue {
    pub spot: Spot,
    pub look: Look,
    /// As it stands in its table.
    pub entry: String,
    /// What is printed: one label for each number of a list, or for each side of a split cell.
    pub labels: Vec<String>,
    pub arrow: Option<Direction>,
    /// Whether the rules only go through clues of its kind, so that erasing it just drops conditions.
    pub only_adds: bool,
    /// Whether its kind lets its numbers be left unsaid.
    pub can_be_vague: bool,
}

impl PrintedClue {
    pub fn name(&self) -> String {
        let place = match self.spot {
            Spot::Cell(cell) => format!("at {cell}"),
            Spot::Region(cell) => format!("in the region of {cell}"),
            Spot::Between(a, b) => format!("between {a} and {b}"),
            Spot::Side(cell, way) => match way.step() {
                (1, _) => format!("above column {}", cell.column()),
                (-1, _) => format!("below column {}", cell.column()),
                (_, 1) => format!("left of row {}", cell.row()),
                _ => format!("right of row {}", cell.row()),
            },
        };
        format!("clue {} {place}", self.entry)
    }

    pub fn text(&self) -> String {
        self.labels.join(if self.look == Look::Split { "\\" } else { "," })
    }
}

/// How a clue or a value is drawn.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Look {
    Text,
    Blank,
    Shade,
    Block,
    Circle,
    Disc,
    Square,
    Triangle,
    Star,
    Cross,
    Arrow,
    Split,
    Bar,
}

impl Look {
    /// Each with its name in the language, and its character at a terminal.
    pub const ALL: [(Look, &str, char); 13] = [
        (Look::Text, "text", ' '),
        (Look::Blank, "blank", ' '),
        (Look::Shade, "shade", '▒'),
        (Look::Block, "block", '█'),
        (Look::Circle, "circle", '○'),
        (Look::Disc, "disc", '●'),
        (Look::Square, "square", '□'),
        (Look::Triangle, "triangle", '▲'),
        (Look::Star, "star", '★'),
        (Look::Cross, "cross", '×'),
        (Look::Arrow, "arrow", ' '),
        (Look::Split, "split", '█'),
        (Look::Bar, "bar", '━'),
    ];

    pub fn character(self) -> char {
        Look::ALL[self as usize].2
    }

    pub fn fills_cell(self) -> bool {
        matches!(self, Look::Shade | Look::Block | Look::Split)
    }
}

/// That a value is drawn so, in the cells or in one layer.
pub(crate) struct ValueLook {
    pub layer: Option<String>,
    pub value: Value,
    pub look: Look,
}

impl Sheet {
    /// The cells' own variables and each visible layer's, with their cells and the layer's name.
    pub fn in_cells(board: &Board) -> impl Iterator<Item = (Var, Cell, Option<&str>)> {
        let own =
            board.cells().iter().filter(|_| board.has_values()).map(|&cell| (cell, cell, None));
        let layers = board.outside.iter().filter(|own| own.site == Site::Cells);
        let layered = layers.flat_map(|layer| {
            layer.cells().zip(layer.sides()).map(|(own, sides)| (own, sides[0], Some(layer.name())))
        });
        own.chain(layered).filter_map(|(own, cell, layer)| Some((board.var(own)?, cell, layer)))
    }

    /// A layer is drawn only where it has a look. The cells' other values are written out, unless
    /// there are just two values and the other one has a look.
    pub fn look_of(&self, layer: Option<&str>, value: Value, board: &Board) -> Look {
        let mut own = self.looks.iter().filter(|own| own.layer.as_deref() == layer);
        let is_unmarked =
            layer.is_some() || (board.values().len() == 2 && own.clone().next().is_some());
        own.rfind(|own| own.value == value)
            .map_or(if is_unmarked { Look::Blank } else { Look::Text }, |own| own.look)
    }

    /// Whether the cells' values are written out, and so need the middle of each cell.
    pub fn writes_values(&self, board: &Board) -> bool {
        board.has_values() && self.look_of(None, board.bounds().1, board) == Look::Text
    }

    /// Whether a given could be told from an empty cell, whatever its value.
    pub fn can_print_givens(&self, board: &Board) -> bool {
        let ends = board.values().min().into_iter().chain(board.values().max());
        let mut values = ends.chain(
            self.looks.iter().map(|own| own.value).filter(|&own| board.values().contains(own)),
        );
        board.has_values() && values.all(|value| self.look_of(None, value, board) != Look::Blank)
    }

    /// Whether a layer is drawn on the grid, and not listed below it.
    pub fn draws(&self, layer: &str) -> bool {
        self.looks.iter().any(|own| own.layer.as_deref() == Some(layer))
    }
}
