//! Sets of integers.

use super::bits::bits_between;
use super::var::Value;
use fixedbitset::FixedBitSet;
use std::fmt;
use std::ops::{Range, RangeInclusive};
use std::sync::Arc;

/// The widest set that is kept as a bit for each integer. A wider one is kept as its runs.
pub(crate) const WIDEST_BITSET: usize = 4096;

/// Consecutive values, from the first to the last.
pub(crate) type Run = (Value, Value);

/// A finite set of integers. A range takes the same small room however wide it is.
///
/// ```
/// use arcwise::Domain;
///
/// let odd: Domain = (-3..=3).filter(|value| value % 2 != 0).collect();
/// assert_eq!(odd, Domain::from([-3, -1, 1, 3]));
/// ```
#[derive(Clone, Default, PartialEq, Eq, Hash)]
pub struct Domain {
    least: Value,
    most: Value,
    /// It may be 2^32, which a 32-bit `usize` cannot hold.
    size: u64,
    /// A narrow set has bits, from `least` to `most`, and a wide one has runs, with gaps between
    /// them. So equal sets compare equal.
    bits: FixedBitSet,
    runs: Option<Arc<[Run]>>,
}

impl Domain {
    /// How many values it holds, or `usize::MAX` if that is less.
    pub fn len(&self) -> usize {
        self.size.try_into().unwrap_or(usize::MAX)
    }

    /// How many values it holds, on any machine.
    pub(crate) fn size(&self) -> u64 {
        self.size
    }

    /// Whether it lacks any integer between its least and its greatest.
    pub(crate) fn has_gaps(&self) -> bool {
        !self.is_empty() && self.size < length((self.least, self.most))
    }

    /// Whether it holds no value.
    pub fn is_empty(&self) -> bool {
        self.size == 0
    }

    /// Whether it holds `value`.
    pub fn contains(&self, value: Value) -> bool {
        if self.runs.is_some() {
            return self.runs_from(value.into()).first().is_some_and(|run| run.0 <= value);
        }
        value >= self.least && self.bits.contains(value.abs_diff(self.least) as usize)
    }

    /// The least value.
    pub fn min(&self) -> Option<Value> {
        (!self.is_empty()).then_some(self.least)
    }

    /// The greatest value.
    pub fn max(&self) -> Option<Value> {
        (!self.is_empty()).then_some(self.most)
    }

    /// The value, if there is exactly one.
    pub fn single(&self) -> Option<Value> {
        (self.size == 1).then_some(self.least)
    }

    /// The values, in rising order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Value> + '_ {
        let wide = self.runs.as_deref().unwrap_or_default().iter().flat_map(|run| run.0..=run.1);
        self.bits.ones().map(|bit| self.least + bit as Value).chain(wide)
    }

    /// How many integers lie from its least to its greatest, or `usize::MAX` if that is less.
    pub(crate) fn span(&self) -> usize {
        let span = if self.is_empty() { 0 } else { length((self.least, self.most)) };
        span.try_into().unwrap_or(usize::MAX)
    }

    /// The values that pass a test, which is put to each of them.
    pub(crate) fn filter(&self, keep: impl Fn(Value) -> bool) -> Domain {
        self.iter().filter(|&value| keep(value)).collect()
    }

    /// Membership of the 64 integers from `base` up, as the bits of a word.
    #[inline]
    pub(crate) fn window(&self, base: i64) -> u64 {
        const BLOCK: i64 = usize::BITS as i64;
        if self.runs.is_some() {
            let runs = self.runs_from(base).iter().take_while(|run| i64::from(run.0) < base + 64);
            return runs.fold(0, |word, run| word | bits_between(base, run.0.into(), run.1.into()));
        }
        let start = base - i64::from(self.least);
        let first = start.max(0) / BLOCK;
        let mut window = 0;
        for (&block, index) in self.bits.as_slice().iter().skip(first as usize).zip(first..) {
            match index * BLOCK - start {
                64.. => break,
                shift @ 0.. => window |= (block as u64) << shift,
                shift => window |= (block as u64) >> -shift,
            }
        }
        window
    }

    /// The runs of a wide set that end at `value` or above.
    fn runs_from(&self, value: i64) -> &[Run] {
        let runs = self.runs.as_deref().unwrap_or_default();
        &runs[runs.partition_point(|run| i64::from(run.1) < value)..]
    }
}

/// Set operations whose cost depends on the number of runs, and not of values.
impl Domain {
    /// The union of some runs, in any order.
    pub(crate) fn of_runs(runs: impl IntoIterator<Item = Run>) -> Domain {
        let mut runs: Vec<Run> = runs.into_iter().filter(|run| run.0 <= run.1).collect();
        runs.sort_unstable();
        runs.dedup_by(|later, earlier| {
            let joins = later.0 <= earlier.1.saturating_add(1);
            if joins {
                earlier.1 = earlier.1.max(later.1);
            }
            joins
        });
        let (Some(&(least, _)), Some(&(_, most))) = (runs.first(), runs.last()) else {
            return Domain::default();
        };
        let size = runs.iter().copied().map(length).sum();
        let mut domain = Domain { least, most, size, ..Domain::default() };
        if domain.span() > WIDEST_BITSET {
            domain.runs = Some(runs.into());
        } else {
            domain.bits.grow(domain.span());
            for (first, last) in runs {
                domain.bits.insert_range((first - least) as usize..(last - least) as usize + 1);
            }
        }
        domain
    }

    /// The values from `least` to `most`, which may lie outside the 32 bits.
    pub(crate) fn between(least: i64, most: i64) -> Domain {
        let (least, most) = (least.max(Value::MIN.into()), most.min(Value::MAX.into()));
        if least > most { Domain::default() } else { (least as Value..=most as Value).into() }
    }

    /// Its runs of consecutive values, each from its first to its last, in rising order.
    pub fn runs(&self) -> Vec<(Value, Value)> {
        if let Some(runs) = &self.runs {
            return runs.to_vec();
        }
        let values: Vec<Value> = self.iter().collect();
        values.chunk_by(|a, b| a + 1 == *b).map(|run| (run[0], run[run.len() - 1])).collect()
    }

    /// A value by its position from 0, or past the end the greatest.
    pub(crate) fn nth(&self, mut position: u64) -> Value {
        for (first, last) in self.runs() {
            match position.checked_sub(length((first, last))) {
                Some(rest) => position = rest,
                None => return (i64::from(first) + position as i64) as Value,
            }
        }
        self.most
    }

    pub(crate) fn nonzero() -> Domain {
        Domain::of_runs([(Value::MIN, -1), (1, Value::MAX)])
    }

    pub(crate) fn without(&self, other: &Domain) -> Domain {
        self.intersection(&other.complement())
    }

    pub(crate) fn intersection(&self, other: &Domain) -> Domain {
        if self.runs.is_none() {
            return self.filter(|value| other.contains(value));
        }
        let overlaps = |(first, last): Run| {
            let own = self.runs_from(first.into()).iter().take_while(move |run| run.0 <= last);
            own.map(move |run| (run.0.max(first), run.1.min(last)))
        };
        Domain::of_runs(other.runs().into_iter().flat_map(overlaps))
    }

    /// Every 32-bit integer that it lacks.
    pub(crate) fn complement(&self) -> Domain {
        let (mut gaps, mut start) = (Vec::new(), Some(Value::MIN));
        for (first, last) in self.runs() {
            gaps.extend(start.zip(first.checked_sub(1)));
            start = last.checked_add(1);
        }
        Domain::of_runs(gaps.into_iter().chain(start.zip(Some(Value::MAX))))
    }

    /// Its least value that is at least `bound`.
    #[inline]
    pub(crate) fn ceiling(&self, bound: i64) -> Option<Value> {
        let bound = Value::try_from(bound.max(self.least.into())).ok()?;
        if !self.has_gaps() || bound > self.most {
            return (bound <= self.max()?).then_some(bound);
        }
        match self.runs_from(bound.into()).first() {
            Some(run) => Some(run.0.max(bound)),
            None => (bound..=self.most).find(|&value| self.contains(value)),
        }
    }

    /// Its greatest value that is at most `bound`.
    #[inline]
    pub(crate) fn floor(&self, bound: i64) -> Option<Value> {
        let bound = Value::try_from(bound.min(self.most.into())).ok()?;
        if !self.has_gaps() || bound < self.least {
            return (bound >= self.min()?).then_some(bound);
        }
        match &self.runs {
            Some(runs) => Some(runs[runs.partition_point(|run| run.0 <= bound) - 1].1.min(bound)),
            None => (self.least..=bound).rfind(|&value| self.contains(value)),
        }
    }
}

fn length((first, last): Run) -> u64 {
    u64::from(last.abs_diff(first)) + 1
}

impl FromIterator<Value> for Domain {
    fn from_iter<I: IntoIterator<Item = Value>>(values: I) -> Domain {
        Domain::from(values.into_iter().collect::<Vec<Value>>().as_slice())
    }
}

impl From<&[Value]> for Domain {
    fn from(values: &[Value]) -> Domain {
        let (Some(&least), Some(&most)) = (values.iter().min(), values.iter().max()) else {
            return Domain::default();
        };
        if length((least, most)) > WIDEST_BITSET as u64 {
            return Domain::of_runs(values.iter().map(|&value| (value, value)));
        }
        let mut bits = FixedBitSet::with_capacity(length((least, most)) as usize);
        let len = values.iter().filter(|value| !bits.put(value.abs_diff(least) as usize)).count();
        Domain { least, most, size: len as u64, bits, runs: None }
    }
}

impl<const N: usize> From<[Value; N]> for Domain {
    fn from(values: [Value; N]) -> Domain {
        Domain::from(values.as_slice())
    }
}

impl From<Vec<Value>> for Domain {
    fn from(values: Vec<Value>) -> Domain {
        Domain::from(values.as_slice())
    }
}

impl From<RangeInclusive<Value>> for Domain {
    fn from(range: RangeInclusive<Value>) -> Domain {
        if range.is_empty() { Domain::default() } else { Domain::of_runs([range.into_inner()]) }
    }
}

impl From<Range<Value>> for Domain {
    fn from(range: Range<Value>) -> Domain {
        if range.is_empty() { Domain::default() } else { (range.start..=range.end - 1).into() }
    }
}

impl fmt::Debug for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match &self.runs {
            Some(runs) => f.debug_set().entries(runs.iter().map(|run| run.0..=run.1)).finish(),
            None => f.debug_set().entries(self.iter()).finish(),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_agrees_with_membership_at_every_offset() {
        let domain: Domain = (-70..200).filter(|value| value % 3 == 0 || value % 7 == 1).collect();
        for base in -200..300 {
            for bit in 0..64 {
                assert_eq!(domain.window(base.into()) >> bit & 1 == 1, domain.contains(base + bit));
            }
        }
    }

    #[test]
    fn wide_sets_agree_with_their_values() {
        let values = [Value::MIN, -5000, -1, 0, 1, 70, 9000, 9001, Value::MAX];
        let (wide, narrow) = (Domain::from(values), Domain::from(-1..=70));
        assert!(wide.iter().eq(values) && wide.complement().complement() == wide);
        assert_eq!(wide.intersection(&narrow), Domain::from([-1, 0, 1, 70]));
        assert_eq!(wide.window(-2), 0b1110);
        for bound in -6000..10_000 {
            assert_eq!(wide.ceiling(bound.into()), values.into_iter().find(|&v| v >= bound));
            assert_eq!(wide.floor(bound.into()), values.into_iter().rfind(|&v| v <= bound));
            assert_ne!(wide.contains(bound), wide.complement().contains(bound));
        }
    }

    #[test]
    fn the_ends_of_the_value_range_are_usable() {
        let top = Domain::from(Value::MAX - 1..=Value::MAX);
        assert_eq!(top.iter().collect::<Vec<_>>(), [Value::MAX - 1, Value::MAX]);
        assert!(!top.contains(Value::MIN));
        assert!(Domain::from(Value::MIN..Value::MIN).is_empty());
    }
}
