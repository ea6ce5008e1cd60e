//! When to restart: when the latest clauses are worse than usual (Audemard and Simon, 2012), by
//! moving averages of their LBD (Biere and Fröhlich, 2015).

use crate::csp::knob::knob;

/// The conflicts that the two averages reach back over.
const RECENT: f32 = 32.0;
const USUAL: f32 = 4096.0;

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
        if knob("LUBY", 0) == 1 {
            return self.since_restart >= 200 * luby(self.count.max(1));
        }
        (self.since_restart >= knob("GAP", 50)
            && self.recent_lbd > knob("MARGIN", 110) as f32 / 100.0 * self.usual_lbd)
            || self.since_restart >= knob("MAXGAP", 1000)
    }

    pub fn note_restart(&mut self) {
        self.count += 1;
        self.since_restart = 0;
    }
}

fn luby(mut position: u64) -> u64 {
    while !(position + 1).is_power_of_two() {
        position -= (1 << position.ilog2()) - 1;
    }
    position.div_ceil(2)
}
