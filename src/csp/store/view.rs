//! One way to read masks, whether as they are or as they were. A propagator that finds a failure
//! through it can explain with the same code.

use super::domains::Domains;
use super::literal::Literal;
use super::past::{Past, Removal};

pub(crate) trait View {
    fn mask(&self, word: usize) -> u64;

    #[inline]
    fn can(&self, literal: Literal) -> bool {
        self.mask(literal.word) & literal.bits != 0
    }

    #[inline]
    fn must(&self, literal: Literal) -> bool {
        self.mask(literal.word) & !literal.bits == 0
    }
}

impl View for Domains {
    #[inline]
    fn mask(&self, word: usize) -> u64 {
        self.words[word]
    }
}

/// The past, as if a removal's variable had taken one of the values removed.
pub(crate) struct Supposition<'a> {
    past: &'a Past<'a>,
    removal: Option<Removal>,
}

impl View for Supposition<'_> {
    #[inline]
    fn mask(&self, word: usize) -> u64 {
        match self.removal {
            Some(removal) if removal.word == word => removal.bits,
            _ => self.past.word(word),
        }
    }
}

impl Supposition<'_> {
    /// Of some true literals, one that became true early, which makes a better reason.
    pub fn oldest(&self, literals: impl Iterator<Item = Literal>) -> Option<Literal> {
        const MOST_COMPARED: usize = 32;
        let time = |literal: &Literal| match self.removal {
            Some(removal) if removal.word == literal.word => None,
            _ => self.past.history.falsified_at(literal.opposite(), self.past.now),
        };
        literals.take(MOST_COMPARED).min_by_key(time)
    }
}

impl Past<'_> {
    /// Explains a removal from a variable of one word as a failure. `refute` adds the literals that
    /// are false under the supposition and make the constraint fail, if it finds any.
    pub fn suppose(
        &self,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
        refute: impl FnOnce(&Supposition, &mut Vec<Literal>) -> bool,
    ) -> Option<u64> {
        let start = why.len();
        let is_narrow = removal.is_none_or(|removal| self.now.is_narrow(removal.var));
        (is_narrow && refute(&Supposition { past: self, removal }, why)).then_some(())?;
        let Some(removal) = removal else { return Some(0) };
        let supposed = why.extract_if(start.., |literal| literal.word == removal.word);
        Some(supposed.fold(u64::MAX, |ruled_out, literal| ruled_out & !literal.bits))
    }
}
