//! The clause store: the model's own clauses and the learned ones, propagated by two watched
//! literals (Moskewicz and others, 2001).

use crate::csp::store::{Cause, Domains, Literal, Pruned};

/// A learned clause is judged by its LBD, the number of depths that its literals came from
/// (Audemard and Simon, 2009). These are kept for good, and the model's own count as 0.
const CORE_LBD: u32 = 2;
/// These are kept while they are used now and then (Oh, 2015). Of the rest, half go each time.
const MIDDLE_LBD: u32 = 6;
/// The reductions that a clause of the middle tier may go unused.
const MIDDLE_IDLE: u32 = 2;

#[derive(Clone)]
struct Clause {
    start: u32,
    len: u32,
    lbd: u32,
    /// The reductions since it last took part in a conflict.
    idle: u32,
    /// Where the last search for a literal to watch ended. The next starts there (Gent, 2013).
    searched: u32,
}

#[derive(Clone, Copy)]
struct Watch {
    bits: u64,
    /// Another literal of the clause. While it is true, the clause need not be read.
    blocker_bits: u64,
    blocker_word: u32,
    /// The clause, and [`BINARY`].
    clause: u32,
}

/// Marks a watch whose blocker is the whole rest of its clause, which is then never read.
const BINARY: u32 = 1 << 31;

#[derive(Clone, Default)]
pub(crate) struct Clauses {
    clauses: Vec<Clause>,
    literals: Vec<Literal>,
    /// For each word. There are none until there is a clause.
    watches: Vec<Vec<Watch>>,
    /// How much of the trail they have seen.
    seen: usize,
    /// Steps taken since this was last read.
    pub effort: u64,
}

impl Clauses {
    pub fn len(&self) -> usize {
        self.clauses.len()
    }

    #[inline]
    pub fn is_empty(&self) -> bool {
        self.watches.is_empty()
    }

    pub fn literals(&self, clause: u32) -> &[Literal] {
        let Clause { start, len, .. } = self.clauses[clause as usize];
        &self.literals[start as usize..][..len as usize]
    }

    pub fn mark_used(&mut self, clause: u32) {
        self.clauses[clause as usize].idle = 0;
    }

    /// The first two literals are not false, or are the last to have become so.
    pub fn add(&mut self, literals: &[Literal], lbd: u32, domains: &Domains) -> u32 {
        if self.is_empty() {
            (self.watches, self.seen) = (vec![Vec::new(); domains.words().len()], domains.mark());
        }
        let (start, len) = (self.literals.len() as u32, literals.len() as u32);
        self.literals.extend(literals);
        self.clauses.push(Clause { start, len, lbd, idle: 0, searched: 2 });
        let clause = self.clauses.len() as u32 - 1;
        if let [first, second, ..] = *literals {
            let is_binary = len == 2 && is_whole(first, domains) && is_whole(second, domains);
            let marked = if is_binary { clause | BINARY } else { clause };
            self.watch(first, second, marked);
            self.watch(second, first, marked);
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
        domains.cause = Cause::Clause(clause);
        if is_whole(literals[0], domains) {
            return domains.make_true(literals[0]);
        }
        let var = domains.owner(literals[0].word);
        for word in domains.words_of(var) {
            let literal = literals.iter().find(|literal| literal.word == word);
            domains.mask_word(word, literal.map_or(0, |literal| literal.bits));
        }
        domains.check(var)
    }

    #[inline]
    pub fn rewind(&mut self, mark: usize) {
        self.seen = self.seen.min(mark);
    }

    pub fn propagate(&mut self, domains: &mut Domains) -> Pruned {
        while let Some(&change) = domains.trail.get(self.seen).filter(|_| !self.is_empty()) {
            self.seen += 1;
            let word = change.word as usize;
            if self.watches[word].is_empty() {
                continue;
            }
            let (mut watches, left) =
                (std::mem::take(&mut self.watches[word]), domains.words()[word]);
            self.effort += watches.len() as u64 / 4;
            let outcome = if domains.is_bound(word) {
                self.visit(&mut watches, word, domains, |watch| watch.bits > left)
            } else {
                let is_hit =
                    |watch: &Watch| (watch.bits & left == 0) & (watch.bits & change.removed != 0);
                self.visit(&mut watches, word, domains, is_hit)
            };
            self.watches[word] = watches;
            outcome?;
        }
        Ok(())
    }

    /// Deals with the clauses whose watched literal on `word` has become false.
    fn visit(
        &mut self,
        watches: &mut Vec<Watch>,
        word: usize,
        domains: &mut Domains,
        is_hit: impl Fn(&Watch) -> bool,
    ) -> Pruned {
        let mut at = 0;
        while let Some(skipped) = watches[at..].iter().position(&is_hit) {
            at += skipped + 1;
            let watch = &mut watches[at - 1];
            let (blocker, clause) = (
                Literal { word: watch.blocker_word as usize, bits: watch.blocker_bits },
                watch.clause,
            );
            if domains.is_true(blocker) {
                continue;
            } else if clause & BINARY != 0 {
                domains.cause = Cause::Clause(clause & !BINARY);
                domains.make_true(blocker)?;
                continue;
            }
            self.effort += 8;
            let Clause { start, len, searched, .. } = self.clauses[clause as usize];
            let literals = &mut self.literals[start as usize..][..len as usize];
            if literals[0].word == word {
                literals.swap(0, 1);
            }
            let other = literals[0];
            (watch.blocker_bits, watch.blocker_word) = (other.bits, other.word as u32);
            if domains.is_true(other) {
                continue;
            }
            // A mask's further words are no alternative to it, since it can satisfy the clause alone.
            let (is_whole, owner) = (is_whole(other, domains), domains.owner(other.word));
            let is_live = |&literal: &Literal| {
                !domains.is_false(literal) && (is_whole || domains.owner(literal.word) != owner)
            };
            let after =
                |from: usize, to: usize| Some(from + literals[from..to].iter().position(is_live)?);
            match after(searched as usize, len as usize).or_else(|| after(2, searched as usize)) {
                Some(live) => {
                    self.clauses[clause as usize].searched = live as u32;
                    literals.swap(1, live);
                    let replacement = literals[1];
                    self.watch(replacement, other, clause);
                    at -= 1;
                    watches.swap_remove(at);
                }
                None => self.assert(clause, domains)?,
            }
        }
        Ok(())
    }

    /// Drops the learned clauses that are least use. The domains must be at the root.
    pub fn reduce(&mut self, domains: &Domains) {
        let (old, literals) =
            (std::mem::take(&mut self.clauses), std::mem::take(&mut self.literals));
        let is_safe = |clause: &Clause| {
            clause.lbd <= CORE_LBD || (clause.lbd <= MIDDLE_LBD && clause.idle < MIDDLE_IDLE)
        };
        let (mut kept, mut local): (Vec<Clause>, Vec<Clause>) = old.into_iter().partition(is_safe);
        local.sort_by_key(|clause| (clause.lbd + 4 * clause.idle.min(1), clause.len));
        local.truncate(local.len() / 2);
        kept.append(&mut local);
        self.watches.iter_mut().for_each(Vec::clear);
        for clause in kept {
            let own = &literals[clause.start as usize..][..clause.len as usize];
            if !own.iter().any(|&literal| domains.is_true(literal)) {
                let number = self.add(own, clause.lbd, domains);
                self.clauses[number as usize].idle = clause.idle + 1;
            }
        }
    }
}

/// Whether making the literal true takes a change to one word only.
#[inline]
fn is_whole(literal: Literal, domains: &Domains) -> bool {
    domains.is_bound(literal.word) || domains.is_narrow(domains.owner(literal.word))
}
