//! The names that a text has defined, and what unfolding it has cost.

use super::error::{At, Fault, Span};
use super::ground::{CellTerms, Ground};
use super::item::{Item, Position};
use super::syntax::{Name, Statement};
use crate::grid::{Board, Cell, Enumeration, limits};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// What a layer or a kind of clue has in each cell.
pub(super) struct Lookup {
    pub items: FxHashMap<Cell, Item>,
    pub otherwise: Item,
}

impl Lookup {
    pub fn at(&self, position: Position) -> Item {
        position.as_cell().and_then(|cell| self.items.get(&cell)).unwrap_or(&self.otherwise).clone()
    }
}

/// What lasts from one outermost statement to the next.
#[derive(Default)]
pub(super) struct Scope<'t, 's> {
    pub globals: FxHashMap<&'s str, Item>,
    pub own_rules: FxHashMap<&'s str, (&'t [Name<'s>], &'t [Statement<'s>])>,
    pub enumerations: FxHashMap<&'s str, Arc<Enumeration>>,
    /// The families of cells that have been asked for.
    pub families: FxHashMap<&'s str, Item>,
    /// The layers and the kinds of clue, which can be called with a cell.
    pub lookups: FxHashMap<&'s str, Lookup>,
    cell_terms: CellTerms,
    pub locals: Vec<(&'s str, Item)>,
    /// The rules being unfolded, each with where its locals start.
    pub calls: Vec<(&'s str, usize)>,
    pub depth: usize,
    /// All the work so far, which bounds the time.
    steps: usize,
    /// The size of what is still in use, and of the built-in rules' own data. These bound the memory.
    pub held: usize,
    pub bulk: usize,
}

impl<'s> Scope<'_, 's> {
    pub fn ground<'b>(&self, board: &'b Board) -> Ground<'b> {
        Ground { board, terms: self.cell_terms.clone() }
    }

    /// Forgets the blocks and calls that a fault left open.
    pub fn unwind(&mut self) {
        self.locals.clear();
        self.calls.clear();
        self.depth = 0;
    }

    /// Counts work that leaves nothing behind.
    #[inline]
    pub fn step(&mut self, steps: usize, span: Span) -> Result<(), Fault> {
        self.steps = self.steps.saturating_add(steps);
        limits::STEPS.check(self.steps).at(span)
    }

    /// Counts work that makes something of that size.
    #[inline]
    pub fn spend(&mut self, size: usize, span: Span) -> Result<(), Fault> {
        self.held = self.held.saturating_add(size);
        limits::EXPANSION.check(self.held.saturating_add(self.bulk)).at(span)?;
        self.step(size, span)
    }

    pub fn define(&mut self, name: Name<'s>, item: Item) -> Result<(), Fault> {
        match self.globals.insert(name.text, item) {
            Some(_) => Err(name.span.fault(format!("`{:.40}` is defined twice", name.text))),
            None => Ok(()),
        }
    }

    /// Defines each label as a number, from 1, and the name as the list of them.
    pub fn enumerate(
        &mut self,
        name: Name<'s>,
        labels: &[Name<'s>],
    ) -> Result<Arc<Enumeration>, Fault> {
        let numbers = (1..=labels.len() as i64).map(Item::Number);
        labels
            .iter()
            .zip(numbers.clone())
            .try_for_each(|(&label, number)| self.define(label, number))?;
        self.define(name, Item::list(numbers.collect(), name.span)?)?;
        let labels = labels.iter().map(|label| label.text.into()).collect();
        let enumeration = Arc::new(Enumeration { name: name.text.into(), labels });
        self.enumerations.insert(name.text, enumeration.clone());
        Ok(enumeration)
    }
}
