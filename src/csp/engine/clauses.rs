//! The learned clauses, and their propagation by two watched literals.
//!
//! A literal says that a variable takes one of a set of values, so one literal stands where a
//! Boolean encoding would need many.

use crate::csp::store::{Cause, Domains, Literal, Pruned};

#[derive(Clone)]
struct Clause {
    start: u32,
    len: u32,
    /// The number of depths that its literals came from. The fewer, the more useful.
    lbd: u32,
    used: bool,
}

#[derive(Clone, Copy)]
struct Watch {
    bits: u64,
    /// Another literal of the clause. While it is true, the clause need not be read.
    blocker_bits: u64,
    blocker_word: u32,
    clause: u32,
}

#[derive(Clone)]
pub(crate) struct Clauses {
    clauses: Vec<Clause>,
    literals: Vec<Literal>,
    watches: Vec<Vec<Watch>>,
    /// How much of the trail they have seen.
    seen: usize,
    /// Steps taken since this was last read.
    pub effort: u64,
}

/// A variable of several words is never taken to be known, which only costs a look at the clause.
#[inline]
fn is_true(literal: Literal, domains: &Domains) -> bool {
    domains.words()[literal.word] & !literal.bits == 0
        && domains.is_narrow(domains.owner(literal.word))
}

#[inline]
fn is_false(literal: Literal, domains: &Domains) -> bool {
    domains.words()[literal.word] & literal.bits == 0
}

impl Clauses {
    pub fn new(domains: &Domains) -> Clauses {
        let watches = vec![Vec::new(); domains.words().len()];
        Clauses {
            clauses: Vec::new(),
            literals: Vec::new(),
            watches,
            seen: domains.mark(),
            effort: 0,
        }
    }

    pub fn len(&self) -> usize {
        self.clauses.len()
    }

    pub fn literals(&self, clause: u32) -> &[Literal] {
        let Clause { start, len, .. } = self.clauses[clause as usize];
        &self.literals[start as usize..][..len as usize]
    }

    pub fn mark_used(&mut self, clause: u32) {
        self.clauses[clause as usize].used = true;
    }

    /// The first two literals are the last to have become false.
    pub fn add(&mut self, literals: &[Literal], lbd: u32) -> u32 {
        let (start, len) = (self.literals.len() as u32, literals.len() as u32);
        self.literals.extend(literals);
        self.clauses.push(Clause { start, len, lbd, used: true });
        let clause = self.clauses.len() as u32 - 1;
        if let [first, second, ..] = *literals {
            self.watch(first, second, clause);
            self.watch(second, first, clause);
        }
        clause
    }

    fn watch(&mut self, literal: Literal, blocker: Literal, clause: u32) {
        let (blocker_bits, blocker_word) = (blocker.bits, blocker.word as u32);
        self.watches[literal.word].push(Watch {
            bits: literal.bits,
            blocker_bits,
            blocker_word,
            clause,
        });
    }

    /// Makes the variable of the clause's first literal satisfy it.
    pub fn assert(&self, clause: u32, domains: &mut Domains) -> Pruned {
        let literals = self.literals(clause);
        let var = domains.owner(literals[0].word);
        domains.cause = Cause::Clause(clause);
        if domains.is_narrow(var) {
            return domains.keep_bits(var, literals[0].bits);
        }
        for word in domains.words_of(var) {
            let literal = literals.iter().find(|literal| literal.word == word);
            domains.mask_word(word, literal.map_or(0, |literal| literal.bits));
        }
        domains.check(var)
    }

    pub fn rewind(&mut self, mark: usize) {
        self.seen = self.seen.min(mark);
    }

    pub fn is_up_to_date(&self, domains: &Domains) -> bool {
        self.seen == domains.mark()
    }

    pub fn propagate(&mut self, domains: &mut Domains) -> Pruned {
        while let Some(&change) = domains.trail.get(self.seen) {
            self.seen += 1;
            let word = change.word as usize;
            let mut watches = std::mem::take(&mut self.watches[word]);
            self.effort += watches.len() as u64 / 4;
            let outcome = self.visit(&mut watches, word, change.removed, domains);
            self.watches[word] = watches;
            outcome?;
        }
        Ok(())
    }

    fn visit(
        &mut self,
        watches: &mut Vec<Watch>,
        word: usize,
        removed: u64,
        domains: &mut Domains,
    ) -> Pruned {
        let (left, mut at) = (domains.words()[word], 0);
        let is_hit = |watch: &Watch| (watch.bits & left == 0) & (watch.bits & removed != 0);
        while let Some(skipped) = watches[at..].iter().position(is_hit) {
            at += skipped;
            let Watch { blocker_bits, blocker_word, clause, .. } = watches[at];
            if is_true(Literal { word: blocker_word as usize, bits: blocker_bits }, domains) {
                at += 1;
                continue;
            }
            self.effort += 8;
            let Clause { start, len, .. } = self.clauses[clause as usize];
            let literals = &mut self.literals[start as usize..][..len as usize];
            if literals[0].word == word {
                literals.swap(0, 1);
            }
            let other = literals[0];
            (watches[at].blocker_bits, watches[at].blocker_word) = (other.bits, other.word as u32);
            if is_true(other, domains) {
                at += 1;
            } else if let Some(live) =
                literals[2..].iter().position(|&literal| !is_false(literal, domains))
            {
                literals.swap(1, 2 + live);
                let replacement = literals[1];
                self.watch(replacement, other, clause);
                watches.swap_remove(at);
            } else {
                self.assert(clause, domains)?;
                at += 1;
            }
        }
        Ok(())
    }

    /// Drops the less useful half. No clause may be the reason for a change above the root.
    pub fn reduce(&mut self) {
        const ALWAYS_KEPT_LBD: u32 = 2;
        let rank = |clause: &Clause| (clause.lbd + if clause.used { 0 } else { 4 }, clause.len);
        let mut old = std::mem::take(&mut self.clauses);
        let literals = std::mem::take(&mut self.literals);
        old.sort_by_key(rank);
        self.watches.iter_mut().for_each(Vec::clear);
        for (at, clause) in old.iter().enumerate() {
            if at < old.len() / 2 || clause.lbd <= ALWAYS_KEPT_LBD {
                let kept =
                    self.add(&literals[clause.start as usize..][..clause.len as usize], clause.lbd);
                self.clauses[kept as usize].used = false;
            }
        }
    }
}
