//! Lets implied propagators rest while they do not pay their way.
//!
//! No answer depends on them, and which of them help differs from model to model, and along one search.
//! So each earns credit when it prunes, and spends some on every run. One that has none left runs only
//! after every few decisions, where it may earn some again.

/// The runs that a pruning pays for, and that a conflict does.
const PRUNING_REWARD: i8 = 6;
const CONFLICT_REWARD: i8 = 24;
const LEAST_CREDIT: i8 = -6;
const MOST_CREDIT: i8 = 48;
/// All run after one decision in so many.
const ROLL_CALL: u64 = 24;

#[derive(Clone)]
pub(crate) struct Rest {
    /// For each bit of the queue.
    credit: Vec<i8>,
    /// For each word of the queue, those that have no credit.
    resting: Vec<u64>,
    rounds: u64,
    pub is_allowed: bool,
}

impl Rest {
    pub fn new(words: usize) -> Rest {
        Rest {
            credit: vec![MOST_CREDIT; 64 * words],
            resting: vec![0; words],
            rounds: 0,
            is_allowed: true,
        }
    }

    /// Starts on a fixpoint, and says whether any may rest during it.
    #[inline]
    pub fn begin(&mut self) -> bool {
        self.rounds += 1;
        self.is_allowed && !self.rounds.is_multiple_of(ROLL_CALL)
    }

    #[inline]
    pub fn resting(&self, word: usize) -> u64 {
        self.resting[word]
    }

    #[inline]
    pub fn note_run(&mut self, word: usize, bit: usize, has_pruned: bool, has_failed: bool) {
        let credit = &mut self.credit[64 * word + bit];
        let earned = i8::from(has_pruned) * PRUNING_REWARD + i8::from(has_failed) * CONFLICT_REWARD;
        *credit = (*credit + earned - 1).clamp(LEAST_CREDIT, MOST_CREDIT);
        self.resting[word] = self.resting[word] & !(1 << bit) | u64::from(*credit < 0) << bit;
    }
}
