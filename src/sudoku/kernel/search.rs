//! Keeps every lane busy: loads puzzles, guesses, and backtracks.

use super::lanes::{Job, Lanes, MOST_LANES, Words};
use super::sweep::{BAND, Grids, sweep};
use crate::csp::Stats;

/// A digit for each cell in reading order, or 0.
pub(crate) type Digits = [u8; 81];

/// The guesses after which a puzzle is given up. Hard puzzles take a few thousand; the rare ones
/// that take more are those that need clause learning, or long counts.
const MOST_GUESSES: u64 = 20_000;

/// A hard puzzle's first guesses, which matter most, have more open cells than this.
const MOST_OPEN_FOR_HASTE: u32 = 45;

#[derive(Clone)]
pub(crate) struct Outcome {
    /// False if it was given up.
    pub finished: bool,
    pub count: u64,
    pub first: Digits,
    pub stats: Stats,
}

/// A lane's grid, with a guess ruled out.
#[derive(Clone, Copy)]
pub(super) struct Alternative {
    pub places: [[u32; 3]; 9],
    pub singles: [u32; 3],
}

#[derive(Default)]
struct Lane {
    puzzle: usize,
    started_at: u64,
    alternatives: Vec<Alternative>,
}

/// Puzzles, each to be counted up to the limit.
pub(super) struct Batch<'p>(pub &'p [Digits], pub u64);

impl Job for Batch<'_> {
    type Output = Vec<Outcome>;

    #[inline(always)]
    fn run<V: Lanes>(self) -> Vec<Outcome> {
        run::<V>(self.0, self.1)
    }
}

#[inline(always)]
fn run<V: Lanes>(puzzles: &[Digits], limit: u64) -> Vec<Outcome> {
    let mut outcomes =
        vec![
            Outcome { finished: true, count: 0, first: [0; 81], stats: Stats::default() };
            puzzles.len()
        ];
    let mut grids = Grids::default();
    let mut lanes: [Lane; MOST_LANES] = Default::default();
    let mut next = puzzles.len().min(V::COUNT);
    let mut busy: u32 = (1 << next) - 1;
    for at in 0..next {
        lanes[at].puzzle = at;
        grids.load::<V>(at, &puzzles[at]);
    }
    // A hasty lane guesses after every sweep, on any pair, since its guesses have seldom failed.
    let (mut sweeps, mut hasty) = (0, 0u32);
    while busy != 0 {
        let report = sweep::<V>(&mut grids);
        sweeps += 1;
        let mut ended = (report.failed | report.solved) & busy;
        hasty &= !ended;
        let mut guessing = (report.stalled | hasty) & busy & !ended;
        while let Some(at) = take_lowest(&mut guessing) {
            let cell = match (hasty >> at & 1 == 1).then(|| grids.first_pair(at)).flatten() {
                Some(cell) => cell,
                None if report.stalled >> at & 1 == 1 => grids.best_cell(at),
                None => continue,
            };
            let Outcome { count, stats, .. } = &mut outcomes[lanes[at].puzzle];
            stats.nodes += 1;
            let is_loose = stats.failures <= *count && grids.open_cells(at) <= MOST_OPEN_FOR_HASTE;
            hasty |= u32::from(is_loose) << at;
            lanes[at].alternatives.push(grids.guess(at, cell));
        }
        while let Some(at) = take_lowest(&mut ended) {
            let lane = &mut lanes[at];
            let outcome = &mut outcomes[lane.puzzle];
            if report.solved >> at & 1 == 0 {
                outcome.stats.failures += 1;
            } else {
                outcome.count += 1;
                if outcome.count == 1 {
                    outcome.first = grids.digits(at);
                }
            }
            if let Some(alternative) = lane.alternatives.pop().filter(|_| outcome.count < limit) {
                if outcome.stats.nodes < MOST_GUESSES {
                    grids.restore(at, &alternative);
                    continue;
                }
                outcome.finished = false;
            }
            outcome.stats.propagations = sweeps - lane.started_at;
            lane.alternatives.clear();
            (lane.puzzle, lane.started_at) = (next, sweeps);
            match puzzles.get(next) {
                Some(puzzle) => grids.load::<V>(at, puzzle),
                None => busy &= !(1 << at),
            }
            next += 1;
        }
    }
    outcomes
}

#[inline(always)]
pub(super) fn take_lowest(lanes: &mut u32) -> Option<usize> {
    let lowest = (*lanes != 0).then_some(lanes.trailing_zeros() as usize % MOST_LANES);
    *lanes &= lanes.wrapping_sub(1);
    lowest
}

/// For each cell, the cells in its row, column and box, with 32 bits to a band.
const PEERS: [u128; 128] = {
    let mut peers = [0; 128];
    let mut pair = 0;
    while pair < 81 * 81 {
        let (a, b) = (pair / 81, pair % 81);
        if a / 9 == b / 9 || a % 9 == b % 9 || (a / 27 == b / 27 && a % 9 / 3 == b % 9 / 3) {
            peers[a / 27 * 32 + a % 27] |= 1 << (b / 27 * 32 + b % 27);
        }
        pair += 1;
    }
    peers
};

/// For each byte, its bits spread over eight bytes.
const SPREAD: [u64; 256] = {
    let mut spread = [0; 256];
    let mut byte = 1;
    while byte < 256 {
        spread[byte] = spread[byte / 2] << 8 | (byte % 2) as u64;
        byte += 1;
    }
    spread
};

const GRID: u128 = (BAND as u128) << 64 | (BAND as u128) << 32 | BAND as u128;

/// One lane's cells, with 32 bits to a band.
#[inline(always)]
fn cells_of([top, middle, bottom]: &[Words; 3], lane: usize) -> u128 {
    u128::from(bottom.0[lane]) << 64 | u128::from(middle.0[lane]) << 32 | u128::from(top.0[lane])
}

impl Grids {
    #[inline(always)]
    fn load<V: Lanes>(&mut self, lane: usize, digits: &Digits) {
        for band in 0..3 {
            // The last band's 32 bytes start early, to stay within the grid.
            let (start, skipped) = if band == 2 { (49, 5) } else { (27 * band, 0) };
            let bytes = digits[start..].first_chunk().expect("32 bytes follow each start");
            let blanks = V::find_byte(bytes, 0) >> skipped & BAND;
            for digit in 0..9 {
                self.claims[digit][band].0[lane] = 0;
                self.places[digit][band].0[lane] =
                    blanks | (V::find_byte(bytes, digit as u8 + 1) >> skipped & BAND);
            }
            self.singles[band].0[lane] = BAND & !blanks;
            self.claimed[band].0[lane] = 0;
        }
    }

    /// The lane's stale claims do no harm: they only spare a place from removal for one sweep.
    #[inline(always)]
    pub(super) fn restore(&mut self, lane: usize, alternative: &Alternative) {
        for band in 0..3 {
            for digit in 0..9 {
                self.places[digit][band].0[lane] = alternative.places[digit][band];
            }
            self.singles[band].0[lane] = alternative.singles[band];
            self.claimed[band].0[lane] = alternative.singles[band];
        }
    }

    #[inline(always)]
    fn open_cells(&self, lane: usize) -> u32 {
        81 - cells_of(&self.singles, lane).count_ones()
    }

    /// A cell with two digits left, neither of which has just claimed it.
    #[inline(always)]
    fn first_pair(&self, lane: usize) -> Option<usize> {
        let pairs = cells_of(&self.pairs, lane) & !cells_of(&self.claimed, lane);
        (pairs != 0).then_some(pairs.trailing_zeros() as usize)
    }

    /// Of the open cells with fewest digits left, the one that sees the most open cells.
    #[inline(always)]
    pub(super) fn best_cell(&self, lane: usize) -> usize {
        let (open, pairs) = (GRID & !cells_of(&self.singles, lane), cells_of(&self.pairs, lane));
        let cells = if pairs == 0 { self.narrowest(lane, open) } else { pairs };
        let mut best = 0;
        for (start, mut half) in [(0, cells as u64), (64, (cells >> 64) as u64)] {
            while half != 0 {
                let cell = start + half.trailing_zeros();
                half &= half - 1;
                best = best.max((PEERS[cell as usize % 128] & open).count_ones() << 8 | cell);
            }
        }
        best as usize % 128
    }

    /// The open cells with three digits left, or failing those four, or any.
    #[inline(always)]
    fn narrowest(&self, lane: usize, open: u128) -> u128 {
        let mut more_than = [0u128; 5];
        for bands in &self.places {
            let places = cells_of(bands, lane);
            for count in (1..5).rev() {
                more_than[count] |= more_than[count - 1] & places;
            }
            more_than[0] |= places;
        }
        [3, 4]
            .into_iter()
            .map(|most| open & !more_than[most])
            .find(|&cells| cells != 0)
            .unwrap_or(open)
    }

    /// Places a digit in a cell, and returns the grid without it.
    #[inline(always)]
    pub(super) fn guess(&mut self, lane: usize, cell: usize) -> Alternative {
        let (band, bit) = (cell / 32 % 3, 1 << (cell % 32));
        let mut alternative = Alternative { places: [[0; 3]; 9], singles: [0; 3] };
        let mut digits = 0u32;
        for digit in 0..9 {
            for band in 0..3 {
                alternative.places[digit][band] = self.places[digit][band].0[lane];
            }
            digits |= u32::from(self.places[digit][band].0[lane] & bit != 0) << digit;
        }
        for band in 0..3 {
            alternative.singles[band] = self.singles[band].0[lane];
        }
        let digit = digits.trailing_zeros() as usize % 9;
        alternative.places[digit][band] &= !bit;
        alternative.singles[band] |= self.pairs[band].0[lane] & bit;
        self.places[digit][band].0[lane] &= bit | !(0o777 << (cell % 32 / 9 * 9));
        self.claims[digit][band].0[lane] |= bit;
        self.claimed[band].0[lane] |= bit;
        alternative
    }

    /// Reads a solved lane, a binary place of the digits at a time.
    #[inline(always)]
    pub(super) fn digits(&self, lane: usize) -> Digits {
        let mut bytes = [0; 96];
        for band in 0..3 {
            let mut planes = [0u32; 4];
            for digit in 1..=9 {
                for (place, plane) in planes.iter_mut().enumerate() {
                    *plane |= self.places[digit - 1][band].0[lane] * (digit >> place & 1) as u32;
                }
            }
            for part in 0..4 {
                let mut eight = 0;
                for (place, plane) in planes.iter().enumerate() {
                    eight |= SPREAD[(plane >> (8 * part)) as usize % 256] << place;
                }
                bytes[27 * band + 8 * part..][..8].copy_from_slice(&eight.to_le_bytes());
            }
        }
        *bytes.first_chunk().expect("96 bytes hold 81")
    }
}
