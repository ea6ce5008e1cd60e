//! One hard puzzle in all lanes: each lane that falls idle takes the latest untried alternative.

use super::lanes::{Job, Lanes};
use super::search::{Alternative, Digits, take_lowest};
use super::sweep::{Grids, sweep};
use crate::csp::Stats;

/// The sweeps between two chances to stop: some milliseconds.
const SLICE: u64 = 1 << 15;

/// A search for up to two solutions. The order in which it meets them depends on the back end.
pub(crate) struct Pool {
    grids: Grids,
    alternatives: Vec<Alternative>,
    busy: u32,
    pub solutions: Vec<Digits>,
    pub stats: Stats,
}

impl Pool {
    /// `allows` takes a cell's place in reading order, and a digit.
    pub fn new(allows: impl Fn(usize, u8) -> bool) -> Pool {
        let mut root = Alternative { places: [[0; 3]; 9], singles: [0; 3] };
        for (bands, digit) in root.places.iter_mut().zip(1..) {
            for cell in 0..81 {
                bands[cell / 27] |= u32::from(allows(cell, digit)) << (cell % 27);
            }
        }
        Pool {
            grids: Grids::default(),
            alternatives: vec![root],
            busy: 0,
            solutions: Vec::new(),
            stats: Stats::default(),
        }
    }

    pub fn is_finished(&self) -> bool {
        self.solutions.len() >= 2 || (self.busy == 0 && self.alternatives.is_empty())
    }
}

/// Searches for one slice.
impl Job for &mut Pool {
    type Output = ();

    #[inline(always)]
    fn run<V: Lanes>(self) {
        let until = self.stats.propagations + SLICE;
        while !self.is_finished() && self.stats.propagations < until {
            let mut idle = !self.busy & ((1 << V::COUNT) - 1);
            while let Some(lane) = take_lowest(&mut idle)
                && let Some(alternative) = self.alternatives.pop()
            {
                self.grids.restore(lane, &alternative);
                self.busy |= 1 << lane;
            }
            let report = sweep::<V>(&mut self.grids);
            self.stats.propagations += 1;
            self.stats.failures += u64::from((report.failed & self.busy).count_ones());
            let mut solved = report.solved & self.busy;
            while let Some(lane) = take_lowest(&mut solved) {
                self.solutions.push(self.grids.digits(lane));
            }
            self.busy &= !(report.failed | report.solved);
            let mut stalled = report.stalled & self.busy;
            while let Some(lane) = take_lowest(&mut stalled) {
                self.alternatives.push(self.grids.guess(lane, self.grids.best_cell(lane)));
                self.stats.nodes += 1;
            }
        }
    }
}
