//! How fast each search closes its tree, and so how much of the work it should get.
//!
//! A failure that rests on `n` decisions rules out about one part in `2^n` of the search space. For
//! backtracking those are all the open decisions. For learning they are only the depths in its
//! clause, but each of its failures takes more work.

/// Learned clauses overlap, as the branches of a tree do not, so they rule out less than they seem
/// to. The two searches do about as well where learning leads by this many doublings.
const EVEN_LEAD: f64 = 2.5;
/// In percent. The slower search must go on a little, or its pace could never be seen to change.
const LEAST_SHARE: f64 = 4.0;
/// The learner's least on a model that is much logic, where backtracking's pace flatters it.
const LEAST_CLAUSAL_SHARE: f64 = 70.0;

#[derive(Clone, Copy, Default)]
pub(crate) struct Pace {
    failures: u64,
    decisions: u64,
}

impl Pace {
    pub fn note_failure(&mut self, decisions: usize) {
        self.failures += 1;
        self.decisions += decisions as u64;
    }

    /// The base-2 logarithm of the work that closing the whole tree would take, after `work`.
    fn outlook(self, work: u64) -> f64 {
        let failures = self.failures.max(1) as f64;
        // A whole logarithm is the same on every machine.
        self.decisions as f64 / failures
            + f64::from((work / self.failures.max(1)).max(1).saturating_pow(2).ilog2()) / 2.0
    }
}

/// The learner's part of the work, in percent, from each search's pace and its work so far. The odds
/// move fourfold with each doubling of its lead.
pub(crate) fn learner_share(
    backtracker: (Pace, u64),
    learner: (Pace, u64),
    is_clausal: bool,
) -> u64 {
    let lead = match learner.0.failures {
        // Until it has been measured, a clause is taken to need half of the decisions.
        0 => backtracker.0.decisions as f64 / backtracker.0.failures.max(1) as f64 / 2.0 - 1.0,
        _ => backtracker.0.outlook(backtracker.1) - learner.0.outlook(learner.1),
    };
    let doublings = (2.0 * (lead - EVEN_LEAD)).round().clamp(-8.0, 8.0) as i32;
    let odds = f64::from(1 << (doublings + 8)) / 256.0;
    let least = if is_clausal { LEAST_CLAUSAL_SHARE } else { LEAST_SHARE };
    (100.0 * odds / (1.0 + odds)).clamp(least, 100.0 - LEAST_SHARE) as u64
}
