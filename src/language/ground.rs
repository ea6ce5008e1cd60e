//! The board, as the language sees it.

use super::error::{Fault, Span};
use super::item::{Item, Position};
use super::term::Term;
use crate::grid::{Board, Cell};
use std::cell::RefCell;
use std::rc::Rc;

/// The term of each variable that has been named, with its cell. A hidden variable's number changes
/// when a visible one is declared.
pub(super) type CellTerms = Rc<RefCell<Vec<Option<(Cell, Term)>>>>;

/// A board that makes the term of each cell only once.
pub(super) struct Ground<'b> {
    pub board: &'b Board,
    pub terms: CellTerms,
}

impl std::ops::Deref for Ground<'_> {
    type Target = Board;

    fn deref(&self) -> &Board {
        self.board
    }
}

impl Ground<'_> {
    fn term(&self, cell: Cell) -> Option<Term> {
        let (at, mut terms) = (self.var(cell)?.index(), self.terms.borrow_mut());
        if terms.len() <= at {
            terms.resize(at + 1, None);
        }
        terms[at].take_if(|known| known.0 != cell);
        Some(terms[at].get_or_insert_with(|| (cell, Term::cell(cell, self))).1.clone())
    }

    /// A cell, or else what lies off the grid.
    pub fn item_at(&self, position: Position) -> Item {
        let term = position.on(self).and_then(|cell| self.term(cell));
        term.map_or(Item::Beyond(position, self.beyond), Item::Term)
    }

    pub fn item(&self, cell: Cell, span: Span) -> Result<Item, Fault> {
        self.term(cell).map(Item::Term).ok_or_else(|| match (self.height(), self.width()) {
            (0, _) => {
                span.fault(format!("{cell} needs a grid")).hint("declare one, such as `sudoku 9`")
            }
            (height, width)
                if (1..=height).contains(&cell.row()) && (1..=width).contains(&cell.column()) =>
            {
                span.fault(format!("{cell} is a hole"))
            }
            (height, width) => {
                span.fault(format!("{cell} is outside the grid, which is {height}x{width}"))
            }
        })
    }

    pub fn list(&self, cells: &[Cell], span: Span) -> Result<Item, Fault> {
        let mut items = Vec::with_capacity(cells.len());
        for &cell in cells {
            items.push(self.item(cell, span)?);
        }
        Item::list(items, span)
    }
}
