//! The vector path for plain 9x9 puzzles: the only unsafe code in the crate.
//!
//! Each lane of a vector holds a different puzzle. One sweep of inference, with no branches, serves
//! them all; only guessing and backtracking are done a lane at a time. The lanes of a batch never
//! interact, so every back end finds the same solutions in the same order.

mod lanes;
mod pool;
mod portable;
mod search;
mod sweep;
#[cfg(all(target_arch = "x86_64", not(portable_only)))]
mod x86;

use lanes::Job;
pub(super) use pool::Pool;
pub(super) use search::{Digits, Outcome};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Backend {
    Portable,
    #[cfg(all(target_arch = "x86_64", not(portable_only)))]
    Avx2(x86::HasAvx2),
    #[cfg(all(target_arch = "x86_64", not(portable_only)))]
    Avx512(x86::HasAvx512),
}

/// A vector solver for plain 9x9 sudoku that this CPU can run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kernel(Backend);

impl Kernel {
    /// Those that this CPU can run, fastest first. The last is the portable one.
    pub fn available() -> Vec<Kernel> {
        let backends = [
            #[cfg(all(target_arch = "x86_64", not(portable_only)))]
            x86::HasAvx512::check().map(Backend::Avx512),
            #[cfg(all(target_arch = "x86_64", not(portable_only)))]
            x86::HasAvx2::check().map(Backend::Avx2),
            Some(Backend::Portable),
        ];
        backends.into_iter().flatten().map(Kernel).collect()
    }

    /// The fastest that this CPU can run.
    pub fn fastest() -> Kernel {
        Kernel::available()[0]
    }

    /// `avx512`, `avx2` or `portable`.
    pub fn name(self) -> &'static str {
        match self.0 {
            Backend::Portable => "portable",
            #[cfg(all(target_arch = "x86_64", not(portable_only)))]
            Backend::Avx2(_) => "avx2",
            #[cfg(all(target_arch = "x86_64", not(portable_only)))]
            Backend::Avx512(_) => "avx512",
        }
    }

    pub(super) fn run(self, grids: &[Digits], limit: u64) -> Vec<Outcome> {
        if grids.is_empty() { Vec::new() } else { self.dispatch(search::Batch(grids, limit)) }
    }

    pub(super) fn advance(self, pool: &mut Pool) {
        self.dispatch(pool);
    }

    fn dispatch<J: Job>(self, job: J) -> J::Output {
        match self.0 {
            Backend::Portable => job.run::<portable::Portable>(),
            #[cfg(all(target_arch = "x86_64", not(portable_only)))]
            Backend::Avx2(cpu) => cpu.run(job),
            #[cfg(all(target_arch = "x86_64", not(portable_only)))]
            Backend::Avx512(cpu) => cpu.run(job),
        }
    }
}
