//! How large an input may be. Each limit is well above real use, and is listed in docs/limits.md.

use super::error::PuzzleError;

/// A bound, and the name that a refusal gives it.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Limit {
    pub name: &'static str,
    pub most: usize,
}

impl Limit {
    #[inline]
    pub fn check(self, size: usize) -> Result<(), PuzzleError> {
        if size <= self.most { Ok(()) } else { Err(self.exceeded()) }
    }

    pub fn exceeded(self) -> PuzzleError {
        PuzzleError::Limit { name: self.name, most: self.most }
    }
}

pub(crate) const SIDE: Limit = Limit { name: "grid side", most: 512 };
pub(crate) const DOMAIN: Limit = Limit { name: "domain size", most: 1 << 20 };
pub(crate) const CANDIDATES: Limit = Limit { name: "variables times domain size", most: 1 << 27 };
pub(crate) const VARIABLES: Limit = Limit { name: "variables outside the grid", most: 500_000 };
pub(crate) const NESTING: Limit = Limit { name: "nesting depth", most: 64 };
pub(crate) const EXPANSION: Limit = Limit { name: "loop expansion", most: 4_000_000 };
pub(crate) const STEPS: Limit = Limit { name: "steps of loop expansion", most: 20_000_000 };
pub(crate) const TOKENS: Limit = Limit { name: "words and symbols in one puzzle", most: 2_000_000 };
pub(crate) const RULES: Limit = Limit { name: "size of the rules", most: 4_000_000 };
pub(crate) const TABLE: Limit = Limit { name: "table size", most: 1_000_000 };
pub(crate) const AUTOMATON: Limit = Limit { name: "automaton size", most: 200_000 };
pub(crate) const LINE: Limit = Limit { name: "line length", most: 4 << 20 };
pub(crate) const TEXT: Limit = Limit { name: "text of one puzzle", most: 16 << 20 };
pub(crate) const UNPACKED: Limit = Limit { name: "unpacked size of a link", most: 4 << 20 };
pub(crate) const WORKBOOK: Limit = Limit { name: "unpacked size of a workbook", most: 128 << 20 };
pub(crate) const ON_A_PAGE: Limit = Limit { name: "candidates on a page", most: 300_000 };
pub(crate) const FLATZINC: Limit = Limit { name: "length of a FlatZinc text", most: 1 << 30 };
pub(crate) const FLATZINC_SIZE: Limit =
    Limit { name: "variables and arguments of a FlatZinc model", most: 100_000_000 };
