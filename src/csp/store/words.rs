//! The solver's domains, a word at a time: what the built-in propagators work on.

use super::domains::{Conflict, Domains, Pruned, require};
use super::layout::BIAS;
use super::trail::{Cause, Change, SavedState};
use crate::csp::value::{Domain, Value, Var, ones};

/// Masks.
impl Domains {
    /// The first word of `var`: all of it, where [`Domains::shared_base`] accepts it.
    #[inline]
    pub(crate) fn bits(&self, var: Var) -> u64 {
        self.words[var.index()]
    }

    /// Narrows a variable of one word.
    #[inline]
    pub(crate) fn keep_bits(&mut self, var: Var, mask: u64) -> Pruned {
        if self.mask_word(var.index(), mask) == 0 { Err(Conflict) } else { Ok(()) }
    }

    /// Narrows several variables of one word, with no branch on which of them change.
    #[inline(always)]
    pub(crate) fn keep_each<const N: usize>(&mut self, vars: [Var; N], masks: [u64; N]) -> Pruned {
        for (var, mask) in vars.into_iter().zip(masks) {
            let (bits, mark) = (self.bits(var), self.mark());
            self.words[var.index()] = bits & mask;
            self.trail.push(Change { removed: bits & !mask, word: var.0, cause: self.cause });
            self.trail.truncate(mark + usize::from(bits & !mask != 0));
            if bits & mask == 0 {
                return Err(Conflict);
            }
        }
        Ok(())
    }

    /// Narrows one word, and returns what is left of it.
    #[inline(always)]
    pub(crate) fn mask_word(&mut self, word: usize, mask: u64) -> u64 {
        let bits = self.words[word];
        if bits & !mask != 0 {
            self.words[word] = bits & mask;
            self.trail.push(Change { removed: bits & !mask, word: word as u32, cause: self.cause });
        }
        bits & mask
    }

    /// The value of bit 0, if each of `vars` is one word and it is the same for them all.
    pub(crate) fn shared_base(&self, vars: &[Var]) -> Option<i64> {
        let base = self.base(vars.first()?.index());
        vars.iter()
            .all(|&var| self.is_narrow(var) && self.base(var.index()) == base)
            .then_some(base)
    }

    #[inline]
    pub(crate) fn is_narrow(&self, var: Var) -> bool {
        self.narrow || self.layout.further[var.index()].is_empty()
    }

    /// The bits of the values that any of `vars`, one word each, can take.
    #[inline(always)]
    pub(crate) fn union(&self, vars: &[Var]) -> u64 {
        vars.iter().fold(0, |union, &var| union | self.bits(var))
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    /// The words of a mask. Of an interval they are an unused one, and then its bounds.
    #[inline]
    pub(crate) fn words_of(&self, var: Var) -> impl DoubleEndedIterator<Item = usize> + use<> {
        std::iter::once(var.index()).chain(self.further(var))
    }

    /// The least value of a mask whose words have this content, or 0 if it has none.
    #[inline]
    pub(super) fn lowest_by(&self, var: Var, content: impl Fn(usize) -> u64) -> i64 {
        let (mut word, mut further) = (var.index(), self.further(var));
        loop {
            match (content(word), further.next()) {
                (0, Some(next)) => word = next,
                (0, None) => return 0,
                (bits, _) => return self.base(word) + i64::from(bits.trailing_zeros()),
            }
        }
    }

    /// The same for the greatest.
    #[inline]
    pub(super) fn highest_by(&self, var: Var, content: impl Fn(usize) -> u64) -> i64 {
        let highest =
            |word: usize| Some(self.base(word) + i64::from(content(word).checked_ilog2()?));
        for word in self.further(var).rev() {
            if let Some(value) = highest(word) {
                return value;
            }
        }
        highest(var.index()).unwrap_or(0)
    }

    #[inline]
    fn further(&self, var: Var) -> std::ops::Range<usize> {
        let further = if self.narrow { &(0..0) } else { &self.layout.further[var.index()] };
        further.start as usize..further.end as usize
    }

    /// The least and the greatest value that `var` had before any search.
    pub(crate) fn initial_bounds(&self, var: Var) -> (i64, i64) {
        if let Some(word) = self.interval(var) {
            return (BIAS - self.initial(word) as i64, self.initial(word + 1) as i64 - BIAS);
        }
        let content = |word: usize| self.initial(word);
        (self.lowest_by(var, content), self.highest_by(var, content))
    }

    /// Whether `var` had `value` before any search.
    pub(crate) fn could_take(&self, var: Var, value: Value) -> bool {
        match self.interval(var) {
            Some(word) => self.members(word).contains(value),
            None => {
                self.locate(var, value).is_some_and(|(word, bit)| self.initial(word) & bit != 0)
            }
        }
    }

    /// A word as it was before any search.
    #[inline]
    pub(crate) fn initial(&self, word: usize) -> u64 {
        self.layout.initial[word]
    }

    #[inline]
    pub(crate) fn owner(&self, word: usize) -> Var {
        if self.narrow { Var::at(word) } else { self.layout.owners[word] }
    }

    #[inline]
    pub(crate) fn base(&self, word: usize) -> i64 {
        self.layout.bases[word]
    }

    #[inline]
    pub(crate) fn value_at(&self, word: usize, bit: usize) -> Value {
        (self.base(word) + bit as i64) as Value
    }

    #[inline]
    pub(crate) fn values_in(&self, word: usize, bits: u64) -> impl Iterator<Item = Value> + '_ {
        ones(bits).map(move |bit| self.value_at(word, bit))
    }
}

/// Intervals, each known by the word of its lower bound.
impl Domains {
    #[inline]
    pub(crate) fn interval(&self, var: Var) -> Option<usize> {
        if self.narrow {
            return None;
        }
        Some(self.layout.further[var.index()].start as usize).filter(|&word| self.is_bound(word))
    }

    #[inline]
    pub(crate) fn is_interval(&self, var: Var) -> bool {
        self.interval(var).is_some()
    }

    pub(crate) fn has_intervals(&self) -> bool {
        !self.layout.members.is_empty()
    }

    #[inline]
    pub(crate) fn is_bound(&self, word: usize) -> bool {
        word >= self.first_bound
    }

    /// The value of a bound whose word holds `content`.
    pub(crate) fn bound_in(&self, word: usize, content: u64) -> i64 {
        if word.is_multiple_of(2) { BIAS - content as i64 } else { content as i64 - BIAS }
    }

    #[inline]
    pub(super) fn lower(&self, interval: usize) -> i64 {
        BIAS - self.words[interval] as i64
    }

    #[inline]
    pub(super) fn upper(&self, interval: usize) -> i64 {
        self.words[interval + 1] as i64 - BIAS
    }

    #[inline]
    pub(super) fn members(&self, interval: usize) -> &Domain {
        &self.layout.members[(interval - self.first_bound) / 2]
    }

    /// Moves the lower bound up. Where that leaves nothing, it stops just past the upper one.
    #[inline]
    pub(super) fn raise(&mut self, interval: usize, least: i64) -> Pruned {
        if least > self.lower(interval) {
            let past = self.upper(interval) + 1;
            let lower = self.members(interval).ceiling(least).map_or(past, i64::from).min(past);
            self.set_word(interval, (BIAS - lower) as u64);
        }
        require(self.lower(interval) <= self.upper(interval))
    }

    /// The same for the upper bound.
    #[inline]
    pub(super) fn cap(&mut self, interval: usize, most: i64) -> Pruned {
        if most < self.upper(interval) {
            let past = self.lower(interval) - 1;
            let upper = self.members(interval).floor(most).map_or(past, i64::from).max(past);
            self.set_word(interval + 1, (BIAS + upper) as u64);
        }
        require(self.lower(interval) <= self.upper(interval))
    }

    /// Narrows a word of either kind to what it held at some other time.
    #[inline]
    pub(crate) fn set_word(&mut self, word: usize, to: u64) {
        let removed = std::mem::replace(&mut self.words[word], to) ^ to;
        if removed != 0 {
            self.trail.push(Change { removed, word: word as u32, cause: self.cause });
        }
    }
}

/// The trail, and the state of propagators.
impl Domains {
    /// The present moment, for [`Domains::undo`].
    #[inline]
    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    #[inline]
    pub(crate) fn undo(&mut self, mark: usize) {
        for change in &self.trail[mark..] {
            self.words[change.word as usize] ^= change.removed;
        }
        self.trail.truncate(mark);
        while let Some(saved) = self.saved.pop_if(|saved| saved.time as usize > mark) {
            self.state[saved.slot as usize] = saved.value;
        }
    }

    /// Puts one change for each word in the place of all those from `mark` on. Their own causes
    /// are lost.
    pub(crate) fn compact(&mut self, mark: usize) {
        let mut changed: Vec<u32> = self.trail[mark..].iter().map(|change| change.word).collect();
        changed.sort_unstable();
        changed.dedup();
        let latest: Vec<u64> = changed.iter().map(|&word| self.words[word as usize]).collect();
        let mut saved = std::mem::take(&mut self.saved);
        saved.iter_mut().for_each(|saved| saved.time = saved.time.min(mark as u32 + 1));
        self.undo(mark);
        (self.saved, self.cause) = (saved, Cause::Probe);
        changed.into_iter().zip(latest).for_each(|(word, to)| self.set_word(word as usize, to));
    }

    /// Makes room for propagators' state, which starts as zeros.
    pub(crate) fn with_state(self, slots: usize) -> Domains {
        Domains { state: vec![0; slots], ..self }
    }

    /// Makes room for more, and returns the first.
    pub(crate) fn add_slots(&mut self, count: usize) -> usize {
        self.state.resize(self.state.len() + count, 0);
        self.state.len() - count
    }

    #[inline]
    pub(crate) fn state(&self, slot: usize) -> usize {
        self.state[slot] as usize
    }

    /// Sets a slot, until the latest change to the domains is undone.
    #[inline]
    pub(crate) fn set_state(&mut self, slot: usize, value: usize) {
        self.set_state_bits(slot, value as u64);
    }

    /// A slot, as a set of bits.
    #[inline]
    pub(crate) fn state_bits(&self, slot: usize) -> u64 {
        self.state[slot]
    }

    #[inline]
    pub(crate) fn set_state_bits(&mut self, slot: usize, bits: u64) {
        let value = std::mem::replace(&mut self.state[slot], bits);
        self.saved.push(SavedState { time: self.mark() as u32, slot: slot as u32, value });
    }

    /// Sets a slot for good. Some other slot must say whether it still has a meaning.
    #[inline]
    pub(crate) fn overwrite_state(&mut self, slot: usize, value: usize) {
        self.state[slot] = value as u64;
    }

    /// Lends `len` words of arbitrary content, so that a propagator need not allocate.
    #[inline]
    pub(crate) fn with_scratch<T>(
        &mut self,
        len: usize,
        work: impl FnOnce(&mut Domains, &mut [u64]) -> T,
    ) -> T {
        let mut scratch = self.spare.pop().unwrap_or_default();
        if scratch.len() < len {
            scratch.resize(len, 0);
        }
        let result = work(self, &mut scratch[..len]);
        self.spare.push(scratch);
        result
    }
}
