//! What the kernel needs of a vector.

use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Shl, Shr, Sub};

pub(super) const MOST_LANES: usize = 16;

/// One 32-bit word for each lane, in memory.
#[derive(Clone, Copy, Default)]
#[repr(align(64))]
pub(super) struct Words(pub [u32; MOST_LANES]);

/// A vector of 32-bit words. Sums wrap around.
///
/// Every function that handles one must be `#[inline(always)]` and use no closure, so that it is
/// compiled into the caller that has the CPU's features switched on.
pub(super) trait Lanes:
    Copy
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
    + Not<Output = Self>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Shl<u32, Output = Self>
    + Shr<u32, Output = Self>
{
    const COUNT: usize;

    fn splat(word: u32) -> Self;
    fn load(words: &Words) -> Self;
    fn store(self, words: &mut Words);
    /// The lesser word in each lane. The words must be under 2^31.
    fn min(self, other: Self) -> Self;
    /// A bit for each lane that is 0.
    fn zero_lanes(self) -> u32;
    /// A bit for each of the 32 bytes that equals `byte`.
    fn find_byte(bytes: &[u8; 32], byte: u8) -> u32;
}

/// Work that any back end can do. `run` must be inlined, to take on the back end's CPU features.
pub(super) trait Job {
    type Output;

    fn run<V: Lanes>(self) -> Self::Output;
}
