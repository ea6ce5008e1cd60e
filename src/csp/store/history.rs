//! An index into the trail, to look at the domains as they were.

use super::domains::Domains;
use crate::csp::propagator::Removal;
use crate::csp::value::Var;

/// "The variable takes one of these values", for the values in one of its words. As a reason, it
/// stands for their removal.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Literal {
    pub word: usize,
    pub bits: u64,
}

impl Literal {
    #[inline]
    pub fn of(var: Var, bits: u64) -> Literal {
        Literal { word: var.index(), bits }
    }
}

const NEVER: u32 = u32::MAX;

/// Links the changes to each word, latest first.
#[derive(Clone)]
pub(crate) struct History {
    latest: Vec<u32>,
    previous: Vec<u32>,
}

impl History {
    pub fn new(domains: &Domains) -> History {
        History { latest: vec![NEVER; domains.words().len()], previous: Vec::new() }
    }

    /// Takes in the changes made since the last call.
    pub fn catch_up(&mut self, domains: &Domains) {
        for (time, change) in domains.trail.iter().enumerate().skip(self.previous.len()) {
            self.previous
                .push(std::mem::replace(&mut self.latest[change.word as usize], time as u32));
        }
    }

    /// Forgets the changes from `mark` on. It must come before the domains' own undo.
    pub fn rewind(&mut self, domains: &Domains, mark: usize) {
        while self.previous.len() > mark {
            let time = self.previous.len() - 1;
            self.latest[domains.trail[time].word as usize] = self.previous[time];
            self.previous.truncate(time);
        }
    }

    /// The times at which a word changed, latest first.
    #[inline]
    pub fn changes_to(&self, word: usize) -> impl Iterator<Item = usize> + '_ {
        let known = |time: u32| (time != NEVER).then_some(time as usize);
        std::iter::successors(known(self.latest[word]), move |&time| known(self.previous[time]))
    }
}

/// The domains just before one change.
pub(crate) struct Past<'a> {
    pub now: &'a Domains,
    pub history: &'a History,
    pub time: usize,
}

impl Past<'_> {
    #[inline]
    pub fn word(&self, word: usize) -> u64 {
        let later = self.history.changes_to(word).take_while(|&time| time >= self.time);
        later.fold(self.now.words()[word], |bits, time| bits | self.now.trail[time].removed)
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

    /// Blames everything that `vars` had lost.
    pub fn blame_all(&self, vars: impl Iterator<Item = Var>, why: &mut Vec<Literal>) {
        let words = vars.flat_map(|var| self.now.words_of(var));
        why.extend(words.map(|word| Literal { word, bits: !self.word(word) }));
    }
}
