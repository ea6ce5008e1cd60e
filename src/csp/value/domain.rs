//! Variables, and the sets of integers that they range over.

use fixedbitset::FixedBitSet;
use std::fmt;
use std::ops::{Range, RangeInclusive};

/// What a variable takes. It may be negative.
pub type Value = i32;

/// A variable of a [`Model`](super::Model). It means nothing to any other model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) u32);

impl Var {
    #[inline]
    pub(crate) fn at(index: usize) -> Var {
        Var(index as u32)
    }

    /// The variable's position in its model, counted from 0 in order of creation.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A finite set of integers. It takes one bit for each integer from its least to its greatest.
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
    /// Starts and ends on a member, so that equal sets compare equal.
    bits: FixedBitSet,
    len: usize,
}

impl Domain {
    /// How many values it holds.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether it holds no value.
    pub fn is_empty(&self) -> bool {
        self.bits.is_empty()
    }

    /// Whether it holds `value`.
    pub fn contains(&self, value: Value) -> bool {
        usize::try_from(i64::from(value) - i64::from(self.least))
            .is_ok_and(|bit| self.bits.contains(bit))
    }

    /// The least value.
    pub fn min(&self) -> Option<Value> {
        (!self.is_empty()).then_some(self.least)
    }

    /// The greatest value.
    pub fn max(&self) -> Option<Value> {
        self.bits.len().checked_sub(1).map(|bit| self.value_at(bit))
    }

    /// The value, if there is exactly one.
    pub fn single(&self) -> Option<Value> {
        (self.bits.len() == 1).then_some(self.least)
    }

    /// The values, in rising order.
    pub fn iter(&self) -> impl DoubleEndedIterator<Item = Value> + '_ {
        self.bits.ones().map(|bit| self.value_at(bit))
    }

    /// How many integers lie from its least to its greatest, and so the bits that it takes.
    pub(crate) fn span(&self) -> usize {
        self.bits.len()
    }

    pub(crate) fn filter(&self, keep: impl Fn(Value) -> bool) -> Domain {
        self.iter().filter(|&value| keep(value)).collect()
    }

    /// Membership of the 64 integers from `base` up, as the bits of a word.
    #[inline]
    pub(crate) fn window(&self, base: i64) -> u64 {
        const BLOCK: i64 = usize::BITS as i64;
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

    fn value_at(&self, bit: usize) -> Value {
        self.least.wrapping_add(bit as Value)
    }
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
        let mut bits = FixedBitSet::with_capacity(most.abs_diff(least) as usize + 1);
        let len = values.iter().filter(|value| !bits.put(value.abs_diff(least) as usize)).count();
        Domain { least, bits, len }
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
        if range.is_empty() {
            return Domain::default();
        }
        let (least, most) = range.into_inner();
        let mut bits = FixedBitSet::with_capacity(most.abs_diff(least) as usize + 1);
        bits.insert_range(..);
        Domain { least, len: bits.len(), bits }
    }
}

impl From<Range<Value>> for Domain {
    fn from(range: Range<Value>) -> Domain {
        if range.is_empty() { Domain::default() } else { (range.start..=range.end - 1).into() }
    }
}

impl fmt::Debug for Domain {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_set().entries(self.iter()).finish()
    }
}

/// The positions of a word's set bits, lowest first.
#[inline]
pub(crate) fn ones(mut word: u64) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (word != 0).then(|| word.trailing_zeros() as usize);
        word &= word.wrapping_sub(1);
        bit
    })
}

/// The same for two words.
#[inline]
pub(crate) fn wide_ones(mut words: u128) -> impl Iterator<Item = usize> {
    std::iter::from_fn(move || {
        let bit = (words != 0).then(|| words.trailing_zeros() as usize);
        words &= words.wrapping_sub(1);
        bit
    })
}

/// Whether a word has at most one bit set.
#[inline]
pub(crate) fn is_single(word: u64) -> bool {
    word & word.wrapping_sub(1) == 0
}

/// `vars` in rising order, each once.
pub(crate) fn unique(vars: &[Var]) -> Vec<Var> {
    let mut vars = vars.to_vec();
    vars.sort_unstable();
    vars.dedup();
    vars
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
    fn the_ends_of_the_value_range_are_usable() {
        let top = Domain::from(Value::MAX - 1..=Value::MAX);
        assert_eq!(top.iter().collect::<Vec<_>>(), [Value::MAX - 1, Value::MAX]);
        assert!(!top.contains(Value::MIN));
        assert!(Domain::from(Value::MIN..Value::MIN).is_empty());
    }
}
