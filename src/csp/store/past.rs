//! The domains as they were. Explanations are lazy: one is made only when a conflict needs it.

use super::domains::Domains;
use super::history::History;
use super::literal::Literal;
use super::trail::Cause;
use crate::csp::value::{Var, is_single, ones};
use std::cell::RefCell;

/// A literal that a propagator made false.
#[derive(Clone, Copy)]
pub(crate) struct Removal {
    pub var: Var,
    pub word: usize,
    pub bits: u64,
    pub by_hidden_single: bool,
}

impl Removal {
    pub fn new(Literal { word, bits }: Literal, cause: Cause, domains: &Domains) -> Removal {
        let by_hidden_single = matches!(cause, Cause::Hidden(_));
        Removal { var: domains.owner(word), word, bits, by_hidden_single }
    }
}

/// Spare domains on which to replay the past, kept to save allocating them.
#[derive(Clone, Default)]
pub(crate) struct Sandboxes(RefCell<Vec<Sandbox>>);

#[derive(Clone)]
pub(crate) struct Sandbox {
    pub domains: Domains,
    pub history: History,
}

/// The domains just before one change.
pub(crate) struct Past<'a> {
    pub now: &'a Domains,
    pub history: &'a History,
    pub time: usize,
    pub sandboxes: &'a Sandboxes,
}

impl Past<'_> {
    #[inline]
    pub fn word(&self, word: usize) -> u64 {
        let later = self.history.changes_to(word).take_while(|&time| time >= self.time);
        later.fold(self.now.words()[word], |bits, time| bits ^ self.now.trail[time].removed)
    }

    #[inline]
    pub fn bits(&self, var: Var) -> u64 {
        self.word(var.index())
    }

    /// The same, as if the variable of `removal` had taken one of the values removed.
    #[inline]
    pub fn supposing(&self, removal: Option<Removal>, var: Var) -> u64 {
        removal
            .filter(|removal| removal.var == var)
            .map_or_else(|| self.bits(var), |removal| removal.bits)
    }

    /// Whether `var` had no value but `bit`.
    #[inline]
    pub fn held(&self, var: Var, bit: u64) -> bool {
        self.now.bits(var) & !bit == 0 && self.bits(var) == bit
    }

    pub fn was_false(&self, literal: Literal) -> bool {
        self.now.is_false_on(literal, self.word(literal.word))
    }

    /// Blames everything that `vars` had lost.
    pub fn blame_all(&self, vars: impl Iterator<Item = Var>, why: &mut Vec<Literal>) {
        let words = vars.flat_map(|var| self.now.words_of(var));
        why.extend(words.map(|word| self.now.losses(word, self.word(word))));
    }

    /// Explains a removal as a failure. `refute` gets the domains of `scope` as they were, but for
    /// the removal's variable, which has only what was removed. It adds the literals that make the
    /// constraint fail there, and leaves the domains as it found them.
    ///
    /// The result is as for `Propagator::explain`.
    pub fn refuting(
        &self,
        scope: &[Var],
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
        mut refute: impl FnMut(&mut Sandbox, &mut Vec<Literal>) -> bool,
    ) -> Option<u64> {
        let spare = self.sandboxes.0.borrow_mut().pop();
        let mut sandbox = spare.unwrap_or_else(|| {
            let domains = Domains::on(self.now.layout.clone());
            Sandbox { history: History::new(&domains), domains }
        });
        for word in scope.iter().flat_map(|&var| self.now.words_of(var)) {
            sandbox.domains.words[word] = self.word(word);
        }
        let mut attempt = |removal| self.attempt(&mut sandbox, removal, why, &mut refute);
        // Values that went together may each have had a reason of their own.
        let ruled_out = attempt(removal).or_else(|| {
            let whole = removal.filter(|r| !self.now.is_bound(r.word) && !is_single(r.bits))?;
            ones(whole.bits).try_fold(0, |ruled_out, bit| match ruled_out >> bit & 1 {
                0 => Some(ruled_out | attempt(Some(Removal { bits: 1 << bit, ..whole }))?),
                _ => Some(ruled_out),
            })
        });
        self.sandboxes.0.borrow_mut().push(sandbox);
        ruled_out
    }

    fn attempt(
        &self,
        sandbox: &mut Sandbox,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
        refute: &mut impl FnMut(&mut Sandbox, &mut Vec<Literal>) -> bool,
    ) -> Option<u64> {
        let (start, domains) = (why.len(), &mut sandbox.domains);
        if let Some(Removal { var, word, bits, .. }) = removal {
            if domains.is_bound(word) {
                let supposed = domains.make_true(Literal { word, bits });
                domains.trail.clear();
                supposed.ok()?;
            } else {
                domains.words_of(var).for_each(|word| domains.words[word] = 0);
                domains.words[word] = bits;
            }
        }
        // A constraint from outside may name a fact that is not true.
        if !refute(sandbox, why) || !why[start..].iter().all(|&l| sandbox.domains.is_false(l)) {
            why.truncate(start);
            return None;
        }
        let Some(removal) = removal else { return Some(0) };
        // What was only supposed is no reason. It tells which values the reasons rule out.
        let (is_mask, mut ruled_out) = (!self.now.is_bound(removal.word), u64::MAX);
        let is_supposed = |literal: &mut Literal| {
            self.now.owner(literal.word) == removal.var && (is_mask || !self.was_false(*literal))
        };
        for literal in why.extract_if(start.., is_supposed) {
            if literal.word == removal.word {
                ruled_out &= !literal.bits;
            }
        }
        Some(if is_mask { ruled_out } else { 0 })
    }
}
