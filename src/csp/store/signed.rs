//! A variable or its negative, for propagators that work on bounds. One rule about least values
//! then serves for both ends.

use super::domains::{Domains, Pruned};
use super::layout::BIAS;
use super::literal::Literal;
use super::past::{Past, Removal};
use crate::csp::value::Var;

/// Where its least value is found.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Place {
    Bound,
    LowestBit,
    HighestBit,
    SeveralWords,
}

#[derive(Clone, Copy)]
pub(crate) struct Signed {
    pub var: Var,
    word: u32,
    place: Place,
    is_negated: bool,
    /// The value of bit 0 of a mask.
    base: i32,
}

impl Signed {
    pub fn new(var: Var, is_negated: bool, domains: &Domains) -> Signed {
        let (word, place) = match domains.interval(var) {
            Some(word) => (word + usize::from(is_negated), Place::Bound),
            None if !domains.is_narrow(var) => (var.index(), Place::SeveralWords),
            None if is_negated => (var.index(), Place::HighestBit),
            None => (var.index(), Place::LowestBit),
        };
        Signed { var, word: word as u32, place, is_negated, base: domains.base(var.index()) as i32 }
    }

    pub fn sign(self) -> i64 {
        if self.is_negated { -1 } else { 1 }
    }

    /// Whether a change to a word of its variable can raise its least value.
    pub fn rises_with(self, word: usize) -> bool {
        self.place != Place::Bound || self.word as usize == word
    }

    #[inline(always)]
    pub fn least(self, domains: &Domains) -> i64 {
        self.least_by(domains, |word| domains.words[word])
    }

    #[inline(always)]
    pub fn most(self, domains: &Domains) -> i64 {
        let (word, base) = (self.word as usize, i64::from(self.base));
        match self.place {
            Place::Bound => domains.words[word ^ 1] as i64 - BIAS,
            Place::LowestBit => base + i64::from((domains.words[word] | 1).ilog2()),
            Place::HighestBit => -base - i64::from(domains.words[word].trailing_zeros()),
            Place::SeveralWords => {
                -least_of_words(self.var, !self.is_negated, domains, |word| domains.words[word])
            }
        }
    }

    pub fn initial_least(self, domains: &Domains) -> i64 {
        self.least_by(domains, |word| domains.initial(word))
    }

    #[inline]
    pub fn least_in(self, past: &Past) -> i64 {
        self.least_by(past.now, |word| past.word(word))
    }

    /// The least value that a removal took from it, by lowering its greatest.
    pub fn least_removed(self, removal: Removal, domains: &Domains) -> i64 {
        if self.place == Place::Bound {
            return removal.bits as i64 - BIAS;
        }
        self.least_by(domains, |word| if word == removal.word { removal.bits } else { 0 })
    }

    #[inline(always)]
    fn least_by(self, domains: &Domains, content: impl Fn(usize) -> u64) -> i64 {
        let (word, base) = (self.word as usize, i64::from(self.base));
        match self.place {
            Place::Bound => BIAS - content(word) as i64,
            Place::LowestBit => base + i64::from(content(word).trailing_zeros()),
            Place::HighestBit => -base - i64::from((content(word) | 1).ilog2()),
            Place::SeveralWords => least_of_words(self.var, self.is_negated, domains, content),
        }
    }

    /// Removes its values above `most`.
    #[inline]
    pub fn cap(self, most: i64, domains: &mut Domains) -> Pruned {
        match (self.place, self.is_negated) {
            (Place::Bound, false) => domains.cap(self.word as usize, most),
            (Place::Bound, true) => domains.raise(self.word as usize - 1, -most),
            (_, false) => domains.clamp(self.var, i64::MIN, most),
            (_, true) => domains.clamp(self.var, -most, i64::MAX),
        }
    }

    /// Adds the literals that are false because it is at least `least`.
    #[inline]
    pub fn blame(self, least: i64, domains: &Domains, why: &mut Vec<Literal>) {
        if self.place == Place::Bound {
            why.push(Literal { word: self.word as usize, bits: (BIAS - least + 1) as u64 });
        } else if self.is_negated {
            domains.outside(self.var, i64::MIN, -least, why);
        } else {
            domains.outside(self.var, least, i64::MAX, why);
        }
    }
}

/// Kept out of line, so that the usual cases stay small.
#[inline(never)]
fn least_of_words(
    var: Var,
    is_negated: bool,
    domains: &Domains,
    content: impl Fn(usize) -> u64,
) -> i64 {
    if is_negated { -domains.highest_by(var, content) } else { domains.lowest_by(var, content) }
}
