//! Variables beside the grid, as they were declared.

use super::cell::Cell;
use crate::csp::{Domain, Value};
use std::sync::Arc;

/// Names for the values 1, 2, 3 and so on.
#[derive(Debug)]
pub(crate) struct Enumeration {
    pub name: String,
    pub labels: Vec<String>,
}

impl Enumeration {
    pub fn label(&self, value: Value) -> Option<&str> {
        Some(self.labels.get(usize::try_from(value).ok()?.checked_sub(1)?)?)
    }
}

/// Where the variables of a [`Declaration`] stand.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Site {
    /// Away from the grid.
    Beside,
    /// One in each cell: a layer.
    Cells,
    /// From the centre of each cell to that of each neighbour.
    Lines,
    /// On each side that two cells share.
    Borders,
    /// On each side of each cell, the rim included.
    Fences,
}

impl Site {
    pub(crate) const EDGES: [Site; 3] = [Site::Lines, Site::Borders, Site::Fences];

    /// What the language calls all the edges of this kind.
    pub(crate) fn name(self) -> &'static str {
        ["variables", "cells", "lines", "borders", "fences"][self as usize]
    }
}

/// A variable that is not a cell, or an array of them.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub(crate) name: String,
    pub(crate) shape: Vec<usize>,
    pub(crate) values: Domain,
    pub(crate) enumeration: Option<Arc<Enumeration>>,
    /// The position of its first variable, among those that are hidden as it is, or are not.
    pub(super) first: usize,
    pub(crate) is_hidden: bool,
    pub(crate) site: Site,
    pub(super) sides: Arc<[[Cell; 2]]>,
}

impl Declaration {
    pub(crate) fn single(name: String, values: Domain) -> Declaration {
        Declaration {
            name,
            shape: Vec::new(),
            values,
            enumeration: None,
            first: 0,
            is_hidden: false,
            site: Site::Beside,
            sides: Arc::default(),
        }
    }

    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// The length of each of its dimensions. A single variable has none.
    pub fn shape(&self) -> &[usize] {
        &self.shape
    }

    /// The values of each of its variables.
    pub fn values(&self) -> &Domain {
        &self.values
    }

    /// Where its variables stand.
    pub fn site(&self) -> Site {
        self.site
    }

    /// For each of its variables on an edge, the two cells there, in reading order. Past the rim,
    /// one is off the grid. A layer has its cell twice, and a variable beside the grid has none.
    pub fn sides(&self) -> &[[Cell; 2]] {
        &self.sides
    }

    /// Its variable between two cells, or in one.
    pub(crate) fn between(&self, a: Cell, b: Cell) -> Option<Cell> {
        let at = self.first + self.sides.binary_search(&[a.min(b), a.max(b)]).ok()?;
        Some(if self.is_hidden { Cell::hidden(at) } else { Cell::outside(at) })
    }

    /// Its variables, with the last index running fastest.
    pub fn cells(&self) -> impl Iterator<Item = Cell> + use<> {
        (self.first..self.first + self.len()).map(if self.is_hidden {
            Cell::hidden
        } else {
            Cell::outside
        })
    }

    pub(crate) fn len(&self) -> usize {
        self.shape.iter().fold(1, |count, &length| count.saturating_mul(length))
    }

    /// Such as `m[2][1]`, for the variable at a position among those of its kind.
    pub(super) fn name_at(&self, position: usize, is_on_grid: impl Fn(Cell) -> bool) -> String {
        match (self.site, self.sides.get(position - self.first)) {
            (Site::Cells, Some([cell, _])) => return format!("{}({cell})", self.name),
            (_, Some(&[a, b])) if !is_on_grid(a) => {
                return format!("fence({b},{})", if a.row() < b.row() { "up" } else { "left" });
            }
            (_, Some(&[a, b])) if !is_on_grid(b) => {
                return format!("fence({a},{})", if a.row() < b.row() { "down" } else { "right" });
            }
            (_, Some([a, b])) => return format!("{}({a},{b})", self.name.trim_end_matches('s')),
            _ => {}
        }
        let (mut rest, mut indexes) = (position - self.first, String::new());
        for length in self.shape.iter().rev() {
            indexes.insert_str(0, &format!("[{}]", rest % length + 1));
            rest /= length;
        }
        self.name.clone() + &indexes
    }
}
