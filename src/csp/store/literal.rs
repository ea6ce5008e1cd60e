//! Literals: what clauses and explanations are made of.

use super::domains::{Domains, Pruned};
use super::layout::BIAS;
use crate::csp::value::{Domain, Run, Var, bits_between};
use smallvec::SmallVec;
use std::collections::BTreeMap;

/// A statement about one variable, which becomes false as one word narrows.
///
/// On a mask it says "the variable takes one of these values", so one literal stands where a
/// Boolean encoding would need many. On a bound it says "the word can still be `bits` or more":
/// `x >= 5` on the upper bound, and `x <= 5` on the lower. As a reason, a literal is a false one.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Literal {
    pub word: usize,
    pub bits: u64,
}

impl Literal {
    /// For a variable of one word.
    #[inline]
    pub fn of(var: Var, bits: u64) -> Literal {
        Literal { word: var.index(), bits }
    }

    /// For a variable of one word.
    #[inline]
    pub fn opposite(self) -> Literal {
        Literal { bits: !self.bits, ..self }
    }
}

impl Domains {
    /// For each variable, that it takes one of `values`, if they all have one word.
    pub(crate) fn memberships(&self, vars: &[Var], values: &Domain) -> Option<Vec<Literal>> {
        let literal = |&var: &Var| Literal::of(var, values.window(self.base(var.index())));
        vars.iter().all(|&var| self.is_narrow(var)).then(|| vars.iter().map(literal).collect())
    }

    /// Whether the literal is false where its word holds `content`.
    #[inline]
    pub(crate) fn is_false_on(&self, literal: Literal, content: u64) -> bool {
        let is_bound = self.is_bound(literal.word);
        (is_bound & (content < literal.bits)) | (!is_bound & (content & literal.bits == 0))
    }

    #[inline]
    pub(crate) fn is_false(&self, literal: Literal) -> bool {
        self.is_false_on(literal, self.words[literal.word])
    }

    /// A literal on a mask of several words is never known to be true, which only costs time.
    #[inline]
    pub(crate) fn is_true(&self, Literal { word, bits }: Literal) -> bool {
        if self.is_bound(word) {
            return self.words[word ^ 1] + bits <= 2 * BIAS as u64;
        }
        self.words[word] & !bits == 0 && self.is_narrow(self.owner(word))
    }

    /// Makes a literal true, if it is on a bound or on a variable of one word.
    #[inline]
    pub(crate) fn make_true(&mut self, Literal { word, bits }: Literal) -> Pruned {
        match (self.is_bound(word), word % 2) {
            (false, _) => self.keep_bits(Var::at(word), bits),
            (true, 0) => self.cap(word, BIAS - bits as i64),
            (true, _) => self.raise(word - 1, bits as i64 - BIAS),
        }
    }

    /// What a clause's literal is on: a mask, whatever its words, or one bound.
    #[inline]
    pub(crate) fn subject(&self, word: usize) -> usize {
        if self.is_bound(word) { word } else { self.owner(word).index() }
    }

    /// Adds the literals of which one holds just when `var` is outside `least..=most`.
    pub(crate) fn outside(&self, var: Var, least: i64, most: i64, literals: &mut Vec<Literal>) {
        let Some(word) = self.interval(var) else {
            let each = |word| Literal { word, bits: !bits_between(self.base(word), least, most) };
            return literals.extend(self.words_of(var).map(each));
        };
        let within = |bound: i64| bound.clamp(-BIAS / 2, BIAS / 2);
        let below = Literal { word, bits: (BIAS - within(least) + 1) as u64 };
        let above = Literal { word: word + 1, bits: (BIAS + within(most) + 1) as u64 };
        let can_hold = |literal: &Literal| literal.bits <= self.initial(literal.word);
        literals.extend([below, above].into_iter().filter(can_hold));
    }

    /// The literal that stands for all that a word has lost, where it holds `content`.
    #[inline]
    pub(crate) fn losses(&self, word: usize, content: u64) -> Literal {
        Literal { word, bits: if self.is_bound(word) { content + 1 } else { !content } }
    }

    /// A clause, as the values that each of its variables may take to satisfy it.
    pub(crate) fn alternatives(&self, clause: &[Literal]) -> Vec<(Var, Domain)> {
        let mut runs: BTreeMap<Var, Vec<Run>> = BTreeMap::new();
        for &Literal { word, bits } in clause {
            let own = runs.entry(self.owner(word)).or_default();
            match self.is_bound(word).then(|| self.bound_in(word, bits)) {
                None => own.extend(
                    self.values_in(word, bits & self.initial(word)).map(|value| (value, value)),
                ),
                Some(most) if word % 2 == 0 => own.extend(Domain::between(i64::MIN, most).runs()),
                Some(least) => own.extend(Domain::between(least, i64::MAX).runs()),
            }
        }
        runs.into_iter().map(|(var, runs)| (var, Domain::of_runs(runs))).collect()
    }

    /// Adds the literals that are all false because `var` has no value left.
    pub(crate) fn blame_emptied(&self, var: Var, why: &mut Vec<Literal>) {
        why.extend(self.words_of(var).map(|word| self.losses(word, self.words[word])));
    }
}

/// Clauses, each with its literals on different words. A word is a bound, or a whole variable.
#[derive(Default)]
pub(crate) struct ClauseList {
    literals: SmallVec<[Literal; 4]>,
    ends: SmallVec<[u32; 4]>,
}

impl ClauseList {
    pub fn with_capacity(clauses: usize, literals: usize) -> ClauseList {
        ClauseList {
            literals: SmallVec::with_capacity(literals),
            ends: SmallVec::with_capacity(clauses),
        }
    }

    pub fn push(&mut self, clause: impl IntoIterator<Item = Literal>, domains: &Domains) {
        let start = self.literals.len();
        self.literals.extend(clause);
        let (own, mut kept) = (&mut self.literals[start..], 0);
        own.sort_unstable_by_key(|literal| (literal.word, literal.bits));
        for at in 0..own.len() {
            let literal = own[at];
            if kept == 0 || own[kept - 1].word != literal.word {
                own[kept] = literal;
                kept += 1;
            } else if !domains.is_bound(literal.word) {
                own[kept - 1].bits |= literal.bits;
            }
        }
        self.literals.truncate(start + kept);
        self.ends.push((start + kept) as u32);
    }

    pub fn iter(&self) -> impl Iterator<Item = &[Literal]> {
        cut_at(&self.literals, &self.ends)
    }

    pub fn size(&self) -> usize {
        self.literals.len()
    }
}

/// Cuts a list at each of `ends`.
pub(crate) fn cut_at<'l, T>(list: &'l [T], ends: &'l [u32]) -> impl Iterator<Item = &'l [T]> {
    let mut start = 0;
    ends.iter().map(move |&end| &list[std::mem::replace(&mut start, end as usize)..end as usize])
}
