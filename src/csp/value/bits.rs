//! A word as a set of up to 64 positions.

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

/// The bits at position `first` and above.
#[inline]
pub(crate) fn bits_from(first: i64) -> u64 {
    if first >= 64 { 0 } else { u64::MAX << first.max(0) }
}

/// The bits of the values in `least..=most`, in a word whose lowest bit stands for `base`.
#[inline]
pub(crate) fn bits_between(base: i64, least: i64, most: i64) -> u64 {
    bits_from(least.saturating_sub(base)) & !bits_from(most.saturating_sub(base - 1))
}

/// The same values, in a mask whose bit 0 stands for `to` and not for `from`.
#[inline]
pub(crate) fn rebased(bits: u64, from: i64, to: i64) -> u64 {
    match from - to {
        up @ 0..64 => bits << up,
        down @ -63..0 => bits >> -down,
        _ => 0,
    }
}
