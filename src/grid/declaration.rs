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

/// A variable beside the grid, or an array of them.
#[derive(Clone, Debug)]
pub struct Declaration {
    pub(crate) name: String,
    pub(crate) shape: Vec<usize>,
    pub(crate) values: Domain,
    pub(crate) enumeration: Option<Arc<Enumeration>>,
    /// The position of its first variable, among those that are hidden as it is, or are not.
    pub(super) first: usize,
    pub(crate) is_hidden: bool,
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
    pub(super) fn name_at(&self, position: usize) -> String {
        let (mut rest, mut indexes) = (position - self.first, String::new());
        for length in self.shape.iter().rev() {
            indexes.insert_str(0, &format!("[{}]", rest % length + 1));
            rest /= length;
        }
        self.name.clone() + &indexes
    }
}
