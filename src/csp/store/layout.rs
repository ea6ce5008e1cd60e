//! Where each variable's words are.
//!
//! A variable is a *mask* or an *interval*. A mask has a bit for each value, in one word or
//! several. An interval has two words, for its bounds, however wide it is. Word `i` is the first of
//! variable `i`. The further words of masks follow those, and the pairs of bounds come last.

use crate::csp::value::{Domain, Var};
use std::ops::Range;

/// A bound's word holds `BIAS - lower` or `BIAS + upper`. So both fall as the interval narrows.
pub(crate) const BIAS: i64 = 1 << 33;

/// How a variable is stored.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Storage {
    /// With the value of its lowest bit. Masks on one base can be compared a word at a time.
    Mask(i64),
    Interval,
}

#[derive(Clone)]
pub(crate) struct WordLayout {
    /// The words before any search.
    pub initial: Vec<u64>,
    /// The value of each mask word's lowest bit.
    pub bases: Vec<i64>,
    pub owners: Vec<Var>,
    pub further: Vec<Range<u32>>,
    /// It is even, so the other bound of word `w` is `w ^ 1`.
    pub first_bound: usize,
    /// For each interval, its values. A bound skips the gaps between them.
    pub members: Vec<Domain>,
}

impl WordLayout {
    pub fn new(domains: &[Domain], storage: &[Storage]) -> WordLayout {
        let count = domains.len();
        let mut layout = WordLayout {
            initial: vec![0; count],
            bases: vec![0; count],
            owners: (0..count).map(Var::at).collect(),
            further: vec![0..0; count],
            first_bound: usize::MAX,
            members: Vec::new(),
        };
        for (index, domain) in domains.iter().enumerate() {
            if let Storage::Mask(base) = storage[index] {
                (layout.bases[index], layout.initial[index]) = (base, domain.window(base));
                let bases = (base + 64..=domain.max().map_or(base, i64::from)).step_by(64);
                layout.extend(index, bases.map(|base| (base, domain.window(base))));
            }
        }
        for index in (0..count).filter(|&index| storage[index] == Storage::Interval) {
            if layout.members.is_empty() {
                layout.first_bound = layout.initial.len().next_multiple_of(2);
                layout.initial.resize(layout.first_bound, 0);
            }
            let domain = &domains[index];
            let (least, most) = (domain.min().unwrap_or(1), domain.max().unwrap_or(0));
            let words = [BIAS - i64::from(least), BIAS + i64::from(most)];
            layout.extend(index, words.into_iter().map(|word| (0, word as u64)));
            layout.members.push(domain.clone());
        }
        layout
    }

    /// Gives a variable further words, each with its base.
    fn extend(&mut self, index: usize, words: impl Iterator<Item = (i64, u64)>) {
        let start = self.initial.len();
        self.bases.resize(start, 0);
        for (base, word) in words {
            self.bases.push(base);
            self.initial.push(word);
        }
        self.owners.resize(self.initial.len(), Var::at(index));
        if self.initial.len() > start {
            self.further[index] = start as u32..self.initial.len() as u32;
        }
    }
}
