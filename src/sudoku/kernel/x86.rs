//! AVX2 and AVX-512.
//!
//! The vector types are private to this file, and are used only by the two `run` functions, which
//! take a token that only a successful check of the CPU makes. So no intrinsic here can run on a
//! CPU that lacks it.

use super::lanes::{Job, Lanes, Words};
use std::arch::x86_64::*;
use std::ops::{Add, BitAnd, BitOr, BitXor, Not, Shl, Shr, Sub};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct HasAvx2(());

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct HasAvx512(());

impl HasAvx2 {
    pub fn check() -> Option<HasAvx2> {
        let has_bit_tricks = is_x86_feature_detected!("bmi1")
            && is_x86_feature_detected!("bmi2")
            && is_x86_feature_detected!("popcnt");
        (is_x86_feature_detected!("avx2") && has_bit_tricks).then_some(HasAvx2(()))
    }

    pub fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx2,bmi1,bmi2,popcnt")]
        fn run<J: Job>(job: J) -> J::Output {
            job.run::<Avx2>()
        }
        // SAFETY: `self` shows that the CPU has these features.
        unsafe { run(job) }
    }
}

impl HasAvx512 {
    pub fn check() -> Option<HasAvx512> {
        let has_avx512 = is_x86_feature_detected!("avx512f")
            && is_x86_feature_detected!("avx512bw")
            && is_x86_feature_detected!("avx512vl");
        HasAvx2::check().filter(|_| has_avx512).map(|_| HasAvx512(()))
    }

    pub fn run<J: Job>(self, job: J) -> J::Output {
        #[target_feature(enable = "avx512f,avx512bw,avx512vl,avx2,bmi1,bmi2,popcnt")]
        fn run<J: Job>(job: J) -> J::Output {
            job.run::<Avx512>()
        }
        // SAFETY: `self` shows that the CPU has these features.
        unsafe { run(job) }
    }
}

#[derive(Clone, Copy)]
struct Avx2(__m256i);

#[derive(Clone, Copy)]
struct Avx512(__m512i);

macro_rules! operators {
    ($vector:ident: $($operator:ident $method:ident $intrinsic:ident),*; $($shift:ident $by:ident $each:ident),*) => {
        $(impl $operator for $vector {
            type Output = $vector;

            #[inline(always)]
            fn $method(self, other: $vector) -> $vector {
                // SAFETY: the CPU was checked; see the top of the file.
                $vector(unsafe { $intrinsic(self.0, other.0) })
            }
        })*

        $(impl $shift<u32> for $vector {
            type Output = $vector;

            #[inline(always)]
            fn $by(self, by: u32) -> $vector {
                // SAFETY: the CPU was checked; see the top of the file.
                $vector(unsafe { $each(self.0, $vector::splat(by).0) })
            }
        })*

        impl Not for $vector {
            type Output = $vector;

            #[inline(always)]
            fn not(self) -> $vector {
                self ^ $vector::splat(u32::MAX)
            }
        }
    };
}

operators! {
    Avx2: BitAnd bitand _mm256_and_si256, BitOr bitor _mm256_or_si256, BitXor bitxor _mm256_xor_si256,
    Add add _mm256_add_epi32, Sub sub _mm256_sub_epi32;
    Shl shl _mm256_sllv_epi32, Shr shr _mm256_srlv_epi32
}

operators! {
    Avx512: BitAnd bitand _mm512_and_epi32, BitOr bitor _mm512_or_epi32, BitXor bitxor _mm512_xor_epi32,
    Add add _mm512_add_epi32, Sub sub _mm512_sub_epi32;
    Shl shl _mm512_sllv_epi32, Shr shr _mm512_srlv_epi32
}

impl Lanes for Avx2 {
    const COUNT: usize = 8;

    #[inline(always)]
    fn splat(word: u32) -> Avx2 {
        // SAFETY: the CPU was checked.
        Avx2(unsafe { _mm256_set1_epi32(word as i32) })
    }

    #[inline(always)]
    fn load(words: &Words) -> Avx2 {
        // SAFETY: the CPU was checked, and `Words` is 64 aligned bytes.
        Avx2(unsafe { _mm256_load_si256(words.0.as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, words: &mut Words) {
        // SAFETY: the CPU was checked, and `Words` is 64 aligned bytes.
        unsafe { _mm256_store_si256(words.0.as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn min(self, other: Avx2) -> Avx2 {
        // SAFETY: the CPU was checked.
        Avx2(unsafe { _mm256_min_epi32(self.0, other.0) })
    }

    #[inline(always)]
    fn zero_lanes(self) -> u32 {
        // SAFETY: the CPU was checked.
        unsafe {
            _mm256_movemask_ps(_mm256_castsi256_ps(_mm256_cmpeq_epi32(
                self.0,
                _mm256_setzero_si256(),
            ))) as u32
        }
    }

    #[inline(always)]
    fn find_byte(bytes: &[u8; 32], byte: u8) -> u32 {
        // SAFETY: the CPU was checked, and the load reads the 32 bytes, at any alignment.
        unsafe {
            let bytes = _mm256_loadu_si256(bytes.as_ptr().cast());
            _mm256_movemask_epi8(_mm256_cmpeq_epi8(bytes, _mm256_set1_epi8(byte as i8))) as u32
        }
    }
}

impl Lanes for Avx512 {
    const COUNT: usize = 16;

    #[inline(always)]
    fn splat(word: u32) -> Avx512 {
        // SAFETY: the CPU was checked.
        Avx512(unsafe { _mm512_set1_epi32(word as i32) })
    }

    #[inline(always)]
    fn load(words: &Words) -> Avx512 {
        // SAFETY: the CPU was checked, and `Words` is 64 aligned bytes.
        Avx512(unsafe { _mm512_load_si512(words.0.as_ptr().cast()) })
    }

    #[inline(always)]
    fn store(self, words: &mut Words) {
        // SAFETY: the CPU was checked, and `Words` is 64 aligned bytes.
        unsafe { _mm512_store_si512(words.0.as_mut_ptr().cast(), self.0) }
    }

    #[inline(always)]
    fn min(self, other: Avx512) -> Avx512 {
        // SAFETY: the CPU was checked.
        Avx512(unsafe { _mm512_min_epi32(self.0, other.0) })
    }

    #[inline(always)]
    fn zero_lanes(self) -> u32 {
        // SAFETY: the CPU was checked.
        u32::from(unsafe { _mm512_testn_epi32_mask(self.0, self.0) })
    }

    #[inline(always)]
    fn find_byte(bytes: &[u8; 32], byte: u8) -> u32 {
        Avx2::find_byte(bytes, byte)
    }
}
