//! The 128-bit vectors that every CPU of a target has, such as SSE2 and NEON.

use super::lanes::{Lanes, Words};
use wide::bytemuck::cast;
use wide::{i32x4, u8x16, u32x4};

pub(super) type Portable = u32x4;

impl Lanes for Portable {
    const COUNT: usize = 4;

    #[inline(always)]
    fn splat(word: u32) -> Portable {
        u32x4::splat(word)
    }

    #[inline(always)]
    fn load(words: &Words) -> Portable {
        u32x4::new([words.0[0], words.0[1], words.0[2], words.0[3]])
    }

    #[inline(always)]
    fn store(self, words: &mut Words) {
        words.0[..4].copy_from_slice(&self.to_array());
    }

    #[inline(always)]
    fn min(self, other: Portable) -> Portable {
        cast(i32x4::min(cast(self), cast(other)))
    }

    #[inline(always)]
    fn zero_lanes(self) -> u32 {
        self.simd_eq(u32x4::ZERO).to_bitmask()
    }

    #[inline(always)]
    fn find_byte(bytes: &[u8; 32], byte: u8) -> u32 {
        let [low, high]: [u8x16; 2] = cast(*bytes);
        low.simd_eq(u8x16::splat(byte)).to_bitmask()
            | high.simd_eq(u8x16::splat(byte)).to_bitmask() << 16
    }
}
