//! When to restart: when the latest clauses are worse than usual (Audemard and Simon, 2012), by
//! moving averages of their LBD (Biere and Fröhlich, 2015).

/// The conflicts that the two averages reach back over.
const RECENT: f32 = 32.0;
const USUAL: f32 = 4096.0;
/// How much worse the recent clauses must be.
const MARGIN: f32 = 1.1;
/// The conflicts between two restarts. Clauses are reduced only at one, so they may not stop.
const LEAST_GAP: u64 = 50;
const MOST_GAP: u64 = 1000;
/// The first decisions are the least informed, so the longest gap starts at this. It grows by one
/// for each so many conflicts.
const FIRST_GAP: u64 = 100;
const CONFLICTS_PER_STEP: u64 = 50;

#[derive(Clone, Default)]
pub(crate) struct Restarts {
    recent_lbd: f32,
    usual_lbd: f32,
    conflicts: u64,
    since_restart: u64,
    pub count: u64,
}

impl Restarts {
    pub fn note_conflict(&mut self, lbd: usize) {
        self.conflicts += 1;
        self.since_restart += 1;
        // At first each is a plain mean, so that neither starts from 0.
        self.recent_lbd += (lbd as f32 - self.recent_lbd) / RECENT.min(self.conflicts as f32);
        self.usual_lbd += (lbd as f32 - self.usual_lbd) / USUAL.min(self.conflicts as f32);
    }

    pub fn is_due(&self) -> bool {
        let is_worse = self.recent_lbd > MARGIN * self.usual_lbd;
        let longest = MOST_GAP.min(FIRST_GAP + self.conflicts / CONFLICTS_PER_STEP);
        self.since_restart >= if is_worse { LEAST_GAP } else { longest }
    }

    pub fn note_restart(&mut self) {
        (self.since_restart, self.count) = (0, self.count + 1);
    }
}
