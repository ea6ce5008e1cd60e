//! Plain arrays, which the compiler turns into whatever vectors every CPU of its target has.

use super::lanes::{Lanes, Words};
use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Shl, Shr, Sub};

#[derive(Clone, Copy)]
pub(super) struct Portable([u32; 4]);

/// Spelled out, since `array::from_fn` is not inlined across codegen units.
macro_rules! each_lane {
    (|$lane:ident| $word:expr) => {{
        let mut words = [0; 4];
        for ($lane, word) in words.iter_mut().enumerate() {
            *word = $word;
        }
        Portable(words)
    }};
}

macro_rules! lane_by_lane {
    ($($operator:ident $method:ident $function:path;)*) => {$(
        impl $operator for Portable {
            type Output = Portable;

            #[inline(always)]
            fn $method(self, other: Portable) -> Portable {
                each_lane!(|lane| $function(self.0[lane], other.0[lane]))
            }
        }
    )*};
}

lane_by_lane! {
    BitAnd bitand u32::bitand;
    BitOr bitor u32::bitor;
    BitXor bitxor u32::bitxor;
    Add add u32::wrapping_add;
    Sub sub u32::wrapping_sub;
}

impl Not for Portable {
    type Output = Portable;

    #[inline(always)]
    fn not(self) -> Portable {
        each_lane!(|lane| !self.0[lane])
    }
}

impl Shl<u32> for Portable {
    type Output = Portable;

    #[inline(always)]
    fn shl(self, by: u32) -> Portable {
        each_lane!(|lane| self.0[lane] << by)
    }
}

impl Shr<u32> for Portable {
    type Output = Portable;

    #[inline(always)]
    fn shr(self, by: u32) -> Portable {
        each_lane!(|lane| self.0[lane] >> by)
    }
}

impl Lanes for Portable {
    const COUNT: usize = 4;

    #[inline(always)]
    fn splat(word: u32) -> Portable {
        Portable([word; 4])
    }

    #[inline(always)]
    fn load(words: &Words) -> Portable {
        each_lane!(|lane| words.0[lane])
    }

    #[inline(always)]
    fn store(self, words: &mut Words) {
        words.0[..4].copy_from_slice(&self.0);
    }

    #[inline(always)]
    fn min(self, other: Portable) -> Portable {
        each_lane!(|lane| (self.0[lane] as i32).min(other.0[lane] as i32) as u32)
    }

    #[inline(always)]
    fn zero_lanes(self) -> u32 {
        (0..4).map(|lane| u32::from(self.0[lane] == 0) << lane).sum()
    }

    #[inline(always)]
    fn find_byte(bytes: &[u8; 32], byte: u8) -> u32 {
        (0..32).map(|at| u32::from(bytes[at] == byte) << at).sum()
    }
}
