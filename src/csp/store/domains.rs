//! The solver's domains, by their values.

use super::layout::{Storage, WordLayout};
use super::trail::{Cause, Change, SavedState};
use crate::csp::limits::{Limits, Stopped};
use crate::csp::value::{Domain, Value, Var, bits_between, is_single, ones};
use std::sync::Arc;

/// The domains admit no solution.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Conflict;

/// The outcome of pruning. Pass a [`Conflict`] on with `?`.
pub type Pruned = Result<(), Conflict>;

/// Fails unless the condition holds.
#[inline]
pub(crate) fn require(holds: bool) -> Pruned {
    if holds { Ok(()) } else { Err(Conflict) }
}

/// The most values at one end of an interval that a single call tests.
const MOST_TESTED: usize = 4096;

/// The values that each variable can still take, as a [`Constraint`](crate::Constraint) sees them.
///
/// A wide variable may be kept as an interval. Removing a value from its middle then does nothing,
/// and the constraint is asked again when a bound moves.
#[derive(Clone)]
pub struct Domains {
    pub(super) words: Vec<u64>,
    pub(super) layout: Arc<WordLayout>,
    /// Whether every variable has a single word.
    pub(super) narrow: bool,
    pub(super) first_bound: usize,
    pub(crate) trail: Vec<Change>,
    /// What propagators keep from one run to the next.
    pub(super) state: Vec<u64>,
    pub(super) saved: Vec<SavedState>,
    /// Recorded with each change.
    pub(crate) cause: Cause,
    /// Whether the search is below its root.
    pub(crate) has_decisions: bool,
    pub(crate) limits: Limits,
    /// Set once a propagator has left its work undone, so that no fixpoint can be trusted.
    pub(crate) stopped: Option<Stopped>,
    pub(super) spare: Vec<Vec<u64>>,
}

impl Domains {
    pub(crate) fn new(domains: &[Domain], storage: &[Storage]) -> Domains {
        Domains::on(Arc::new(WordLayout::new(domains, storage)))
    }

    pub(super) fn on(layout: Arc<WordLayout>) -> Domains {
        Domains {
            words: layout.initial.clone(),
            narrow: layout.initial.len() == layout.further.len(),
            first_bound: layout.first_bound,
            layout,
            trail: Vec::new(),
            state: Vec::new(),
            saved: Vec::new(),
            cause: Cause::Decision,
            has_decisions: false,
            limits: Limits::default(),
            stopped: None,
            spare: Vec::new(),
        }
    }

    /// The same domains, with no trail and no propagators' state.
    pub(crate) fn without_past(&self) -> Domains {
        Domains { words: self.words.clone(), ..Domains::on(self.layout.clone()) }
    }

    /// How many values `var` has left.
    #[inline]
    pub fn size(&self, var: Var) -> usize {
        if self.is_narrow(var) { self.bits(var).count_ones() as usize } else { self.wide_size(var) }
    }

    #[inline(never)]
    fn wide_size(&self, var: Var) -> usize {
        match self.interval(var) {
            Some(word) if self.members(word).has_gaps() => self.domain(var).len(),
            Some(word) => {
                let size = (self.upper(word) - self.lower(word) + 1).max(0);
                size.try_into().unwrap_or(usize::MAX)
            }
            None => self.words_of(var).map(|word| self.words[word].count_ones() as usize).sum(),
        }
    }

    /// Whether `var` has exactly one value left.
    #[inline(always)]
    pub fn is_fixed(&self, var: Var) -> bool {
        if self.is_narrow(var) {
            return is_single(self.bits(var)) && self.bits(var) != 0;
        }
        self.wide_is_fixed(var)
    }

    #[inline(never)]
    fn wide_is_fixed(&self, var: Var) -> bool {
        if let Some(word) = self.interval(var) {
            return self.lower(word) == self.upper(word);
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
        if let Some(word) = self.interval(var) {
            return (self.lower(word)..=self.upper(word)).contains(&value.into())
                && self.members(word).contains(value);
        }
        self.locate(var, value).is_some_and(|(word, bit)| self.words[word] & bit != 0)
    }

    /// The least value that `var` has left.
    #[inline]
    pub fn min(&self, var: Var) -> Value {
        if let Some(word) = self.interval(var) {
            return self.lower(word) as Value;
        }
        self.lowest_by(var, |word| self.words[word]) as Value
    }

    /// The greatest value that `var` has left.
    #[inline]
    pub fn max(&self, var: Var) -> Value {
        if let Some(word) = self.interval(var) {
            return self.upper(word) as Value;
        }
        self.highest_by(var, |word| self.words[word]) as Value
    }

    /// The values that `var` has left, in rising order.
    #[inline]
    pub fn values(&self, var: Var) -> impl Iterator<Item = Value> + '_ {
        let (interval, mut words) = (self.interval(var), self.words_of(var));
        let (mut next, mut bits) = (interval.map_or(0, |word| self.lower(word)), 0u64);
        std::iter::from_fn(move || {
            if let Some(word) = interval {
                let value = self.members(word).ceiling(next)?;
                next = i64::from(value) + 1;
                return (i64::from(value) <= self.upper(word)).then_some(value);
            }
            while bits == 0 {
                let word = words.next()?;
                (next, bits) = (self.base(word), self.words[word]);
            }
            let value = next + i64::from(bits.trailing_zeros());
            bits &= bits - 1;
            Some(value as Value)
        })
    }

    /// Whether `var` can take any of `values`.
    #[inline]
    pub fn intersects(&self, var: Var, values: &Domain) -> bool {
        if self.is_interval(var) {
            return !self.domain(var).intersection(values).is_empty();
        }
        self.words_of(var).any(|word| self.words[word] & values.window(self.base(word)) != 0)
    }

    /// Whether `var` must take one of `values`.
    #[inline]
    pub fn is_within(&self, var: Var, values: &Domain) -> bool {
        if self.is_interval(var) {
            return !self.intersects(var, &values.complement());
        }
        self.words_of(var).all(|word| self.words[word] & !values.window(self.base(word)) == 0)
    }

    /// Removes one value. Like each method below, it fails if that leaves none.
    #[inline]
    pub fn remove(&mut self, var: Var, value: Value) -> Pruned {
        if let Some(word) = self.interval(var) {
            let past = |bound: i64| i64::from(bound == i64::from(value));
            let (lower, upper) = (self.lower(word), self.upper(word));
            return self.clamp(var, lower + past(lower), upper - past(upper));
        }
        match self.locate(var, value) {
            Some((word, bit)) if self.mask_word(word, !bit) != 0 => Ok(()),
            _ => self.check(var),
        }
    }

    /// Removes all values but one.
    #[inline]
    pub fn assign(&mut self, var: Var, value: Value) -> Pruned {
        self.clamp(var, value.into(), value.into())
    }

    /// Removes the values outside `least..=most`.
    #[inline]
    pub fn clamp(&mut self, var: Var, least: i64, most: i64) -> Pruned {
        match self.interval(var) {
            Some(word) => self.raise(word, least).and_then(|()| self.cap(word, most)),
            None => self.mask_words(var, |base, _| bits_between(base, least, most)),
        }
    }

    /// Removes the values that fail a test.
    pub fn retain(&mut self, var: Var, mut keep: impl FnMut(Value) -> bool) -> Pruned {
        if self.is_interval(var) {
            let values = self.domain(var);
            let mut end = |values: &mut dyn Iterator<Item = Value>| {
                let found = values.zip(1..).find(|&(value, nth)| nth > MOST_TESTED || keep(value));
                found.map(|(value, _)| i64::from(value))
            };
            let least = end(&mut values.iter()).unwrap_or(i64::MAX);
            return self.clamp(var, least, end(&mut values.iter().rev()).unwrap_or(i64::MIN));
        }
        self.mask_words(var, |base, bits| {
            let kept = ones(bits).filter(|&bit| keep((base + bit as i64) as Value));
            kept.fold(0, |mask, bit| mask | 1 << bit)
        })
    }

    /// Removes the values that are not among `values`.
    pub fn keep(&mut self, var: Var, values: &Domain) -> Pruned {
        if self.is_interval(var) {
            let kept = self.domain(var).intersection(values);
            let least = kept.min().map_or(i64::MAX, i64::from);
            return self.clamp(var, least, kept.max().map_or(i64::MIN, i64::from));
        }
        self.mask_words(var, |base, _| values.window(base))
    }

    /// Removes the values that are among `values`.
    pub fn exclude(&mut self, var: Var, values: &Domain) -> Pruned {
        if self.is_interval(var) {
            return self.keep(var, &values.complement());
        }
        self.mask_words(var, |base, _| !values.window(base))
    }

    /// Removes a value for good, even from the middle of an interval. Only before a search.
    pub(crate) fn forbid(&mut self, var: Var, value: Value) -> Pruned {
        if let Some(word) = self.interval(var) {
            let left = self.members(word).intersection(&Domain::from([value]).complement());
            Arc::make_mut(&mut self.layout).members[(word - self.first_bound) / 2] = left;
        }
        self.remove(var, value)
    }

    /// Looks at the clock, for a propagator whose time has no bound. If this is true, it may skip
    /// its work.
    pub(crate) fn is_stopped(&mut self) -> bool {
        self.stopped = self.stopped.or_else(|| self.limits.check().err());
        self.stopped.is_some()
    }

    #[inline]
    pub(crate) fn bounds(&self, var: Var) -> (i64, i64) {
        match self.interval(var) {
            Some(word) => (self.lower(word), self.upper(word)),
            None => (self.min(var).into(), self.max(var).into()),
        }
    }

    pub(crate) fn domain(&self, var: Var) -> Domain {
        let Some(word) = self.interval(var) else { return self.values(var).collect() };
        self.members(word).intersection(&Domain::between(self.lower(word), self.upper(word)))
    }

    pub(crate) fn vars(&self) -> impl ExactSizeIterator<Item = Var> + use<> {
        (0..self.layout.further.len()).map(Var::at)
    }

    /// The variable that the latest change left with no value, if it did.
    pub(crate) fn emptied(&self) -> Option<Var> {
        let last_changed = self.owner(self.trail.last()?.word as usize);
        self.check(last_changed).is_err().then_some(last_changed)
    }

    pub(crate) fn check(&self, var: Var) -> Pruned {
        require(match self.interval(var) {
            Some(word) => self.lower(word) <= self.upper(word),
            None => self.words_of(var).any(|word| self.words[word] != 0),
        })
    }

    #[inline]
    fn mask_words(&mut self, var: Var, mut mask: impl FnMut(i64, u64) -> u64) -> Pruned {
        if self.is_narrow(var) {
            return self.keep_bits(var, mask(self.base(var.index()), self.bits(var)));
        }
        let mut left = 0;
        for word in self.words_of(var) {
            left |= self.mask_word(word, mask(self.base(word), self.words[word]));
        }
        require(left != 0)
    }

    /// The word and the bit of a value in a mask.
    #[inline]
    pub(crate) fn locate(&self, var: Var, value: Value) -> Option<(usize, u64)> {
        let offset = usize::try_from(i64::from(value) - self.base(var.index())).ok()?;
        let word = match offset / 64 {
            0 => var.index(),
            nth => self.layout.further[var.index()].clone().nth(nth - 1)? as usize,
        };
        Some((word, 1 << (offset % 64)))
    }
}
