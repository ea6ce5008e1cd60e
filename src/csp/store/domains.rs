//! The solver's domains: flat words, and a trail that undoes and explains each change.

use crate::csp::limits::{Limits, Stopped};
use crate::csp::value::{Domain, Value, Var, is_single, ones};
use std::ops::Range;
use std::sync::Arc;

/// The domains admit no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict;

/// The outcome of pruning. Pass a [`Conflict`] on with `?`.
pub type Pruned = Result<(), Conflict>;

/// Why values were removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Decision,
    /// The search below that value is finished.
    Refutation,
    /// Trying the value led to a conflict.
    Probe,
    /// The propagator with this index.
    Node(u32),
    /// The all-different propagator with this index, by a hidden single.
    Hidden(u32),
    /// The learned clause with this index.
    Clause(u32),
}

/// Values removed from one word.
#[derive(Clone, Copy)]
pub(crate) struct Change {
    pub removed: u64,
    pub word: u32,
    pub cause: Cause,
}

/// Where the variables' bits are. Word `i` starts variable `i`; further words follow them all.
struct Layout {
    /// The value of each word's lowest bit.
    bases: Vec<i64>,
    owners: Vec<Var>,
    further: Vec<Range<u32>>,
}

/// The values that each variable can still take, as a [`Constraint`](super::Constraint) sees them.
#[derive(Clone)]
pub struct Domains {
    words: Vec<u64>,
    layout: Arc<Layout>,
    /// Whether every variable has a single word.
    narrow: bool,
    pub(crate) trail: Vec<Change>,
    /// Recorded with each change.
    pub(crate) cause: Cause,
    pub(crate) limits: Limits,
    /// Set once a propagator has left its work undone, so that no fixpoint can be trusted.
    pub(crate) stopped: Option<Stopped>,
    spare: Vec<Vec<u64>>,
}

impl Domains {
    pub(crate) fn new(domains: &[Domain]) -> Domains {
        let bounds = |domain: &Domain| Some((i64::from(domain.min()?), i64::from(domain.max()?)));
        // Variables that share a base can be compared a word at a time.
        let small = domains.iter().filter_map(bounds).filter(|(min, max)| max - min < 64);
        let origin = small.map(|(min, _)| min).min().unwrap_or(0);
        let base_of = |domain: &Domain| match bounds(domain) {
            Some((min, max)) if min < origin || max >= origin + 64 => min,
            _ => origin,
        };
        let mut bases: Vec<i64> = domains.iter().map(base_of).collect();
        let mut owners: Vec<Var> = (0..domains.len()).map(Var::at).collect();
        let mut further = Vec::with_capacity(domains.len());
        for (index, domain) in domains.iter().enumerate() {
            let start = bases.len() as u32;
            let max = domain.max().map_or(origin, i64::from);
            bases.extend((bases[index] + 64..=max).step_by(64));
            owners.resize(bases.len(), Var::at(index));
            further.push(start..bases.len() as u32);
        }
        Domains {
            words: bases.iter().zip(&owners).map(|(&b, x)| domains[x.index()].window(b)).collect(),
            narrow: bases.len() == domains.len(),
            layout: Arc::new(Layout { bases, owners, further }),
            trail: Vec::new(),
            cause: Cause::Decision,
            limits: Limits::default(),
            stopped: None,
            spare: Vec::new(),
        }
    }

    /// How many values `var` has left.
    #[inline]
    pub fn size(&self, var: Var) -> usize {
        if self.narrow {
            return self.bits(var).count_ones() as usize;
        }
        self.words_of(var).map(|word| self.words[word].count_ones() as usize).sum()
    }

    /// Whether `var` has exactly one value left.
    #[inline]
    pub fn is_fixed(&self, var: Var) -> bool {
        if self.narrow {
            return is_single(self.bits(var)) && self.bits(var) != 0;
        }
        let mut words = self.words_of(var).map(|word| self.words[word]).filter(|&bits| bits != 0);
        words.next().is_some_and(is_single) && words.next().is_none()
    }

    /// The value of `var`, if it has exactly one left.
    #[inline]
    pub fn value(&self, var: Var) -> Option<Value> {
        self.is_fixed(var).then(|| self.min(var))
    }

    /// Whether `var` can take `value`.
    #[inline]
    pub fn contains(&self, var: Var, value: Value) -> bool {
        self.locate(var, value).is_some_and(|(word, bit)| self.words[word] & bit != 0)
    }

    /// The least value that `var` has left.
    #[inline]
    pub fn min(&self, var: Var) -> Value {
        let word = self.words_of(var).find(|&word| self.words[word] != 0);
        word.map_or(0, |word| self.value_at(word, self.words[word].trailing_zeros() as usize))
    }

    /// The greatest value that `var` has left.
    #[inline]
    pub fn max(&self, var: Var) -> Value {
        let word = self.words_of(var).rfind(|&word| self.words[word] != 0);
        word.map_or(0, |word| self.value_at(word, self.words[word].ilog2() as usize))
    }

    /// The values that `var` has left, in rising order.
    #[inline]
    pub fn values(&self, var: Var) -> impl Iterator<Item = Value> + '_ {
        self.words_of(var).flat_map(|word| self.values_in(word, self.words[word]))
    }

    /// Whether `var` can take any of `values`.
    #[inline]
    pub fn intersects(&self, var: Var, values: &Domain) -> bool {
        self.words_of(var).any(|word| self.words[word] & values.window(self.base(word)) != 0)
    }

    /// Whether `var` must take one of `values`.
    #[inline]
    pub fn is_within(&self, var: Var, values: &Domain) -> bool {
        self.words_of(var).all(|word| self.words[word] & !values.window(self.base(word)) == 0)
    }

    /// Removes one value. Like each method below, it fails if that leaves none.
    #[inline]
    pub fn remove(&mut self, var: Var, value: Value) -> Pruned {
        if let Some((word, bit)) = self.locate(var, value) {
            self.mask_word(word, !bit);
        }
        self.check(var)
    }

    /// Removes all values but one.
    #[inline]
    pub fn assign(&mut self, var: Var, value: Value) -> Pruned {
        self.clamp(var, value.into(), value.into())
    }

    /// Removes the values that fail a test.
    pub fn retain(&mut self, var: Var, mut keep: impl FnMut(Value) -> bool) -> Pruned {
        self.mask_words(var, |base, bits| {
            let kept = ones(bits).filter(|&bit| keep((base + bit as i64) as Value));
            kept.fold(0, |mask, bit| mask | 1 << bit)
        })
    }

    /// Removes the values that are not among `values`.
    pub fn keep(&mut self, var: Var, values: &Domain) -> Pruned {
        self.mask_words(var, |base, _| values.window(base))
    }

    /// Removes the values that are among `values`.
    pub fn exclude(&mut self, var: Var, values: &Domain) -> Pruned {
        self.mask_words(var, |base, _| !values.window(base))
    }

    /// Removes the values outside `least..=most`.
    #[inline]
    pub(crate) fn clamp(&mut self, var: Var, least: i64, most: i64) -> Pruned {
        self.mask_words(var, |base, _| {
            bits_from(least.saturating_sub(base)) & !bits_from(most.saturating_sub(base - 1))
        })
    }

    /// Looks at the clock, for a propagator whose time has no bound. If this is true, it may skip
    /// its work.
    pub(crate) fn is_stopped(&mut self) -> bool {
        self.stopped = self.stopped.or_else(|| self.limits.check().err());
        self.stopped.is_some()
    }

    pub(crate) fn domain(&self, var: Var) -> Domain {
        self.values(var).collect()
    }

    pub(crate) fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.layout.further.len()).map(Var::at)
    }

    /// The variable that the latest change left with no value, if it did.
    pub(crate) fn emptied(&self) -> Option<Var> {
        let last_changed = self.owner(self.trail.last()?.word as usize);
        self.check(last_changed).is_err().then_some(last_changed)
    }

    pub(crate) fn check(&self, var: Var) -> Pruned {
        if self.words_of(var).any(|word| self.words[word] != 0) { Ok(()) } else { Err(Conflict) }
    }

    #[inline]
    fn mask_words(&mut self, var: Var, mut mask: impl FnMut(i64, u64) -> u64) -> Pruned {
        if self.narrow {
            return self.keep_bits(var, mask(self.base(var.index()), self.bits(var)));
        }
        for word in self.words_of(var) {
            self.mask_word(word, mask(self.base(word), self.words[word]));
        }
        self.check(var)
    }

    #[inline]
    fn locate(&self, var: Var, value: Value) -> Option<(usize, u64)> {
        let offset = usize::try_from(i64::from(value) - self.base(var.index())).ok()?;
        let word = match offset / 64 {
            0 => var.index(),
            nth => self.layout.further[var.index()].clone().nth(nth - 1)? as usize,
        };
        Some((word, 1 << (offset % 64)))
    }
}

/// Access a word at a time, for the solver's own propagators.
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
    #[inline]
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
    #[inline]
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
    #[inline]
    pub(crate) fn union(&self, vars: &[Var]) -> u64 {
        vars.iter().fold(0, |union, &var| union | self.bits(var))
    }

    #[inline]
    pub(crate) fn words(&self) -> &[u64] {
        &self.words
    }

    #[inline]
    pub(crate) fn words_of(&self, var: Var) -> impl DoubleEndedIterator<Item = usize> + use<> {
        let further = if self.narrow { 0..0 } else { self.layout.further[var.index()].clone() };
        std::iter::once(var.index()).chain(further.map(|word| word as usize))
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

    /// The present moment, for [`Domains::undo`].
    #[inline]
    pub(crate) fn mark(&self) -> usize {
        self.trail.len()
    }

    #[inline]
    pub(crate) fn undo(&mut self, mark: usize) {
        for change in &self.trail[mark..] {
            self.words[change.word as usize] |= change.removed;
        }
        self.trail.truncate(mark);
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

/// The bits at position `first` and above.
#[inline]
pub(crate) fn bits_from(first: i64) -> u64 {
    if first >= 64 { 0 } else { u64::MAX << first.max(0) }
}
