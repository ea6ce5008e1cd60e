//! Where a search stands in its tree.

use crate::csp::engine::Choice;
use crate::csp::limits::Stopped;
use crate::csp::store::Domains;

/// How a stretch of searching ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Step {
    /// The domains hold a solution.
    Solution,
    /// There are no more.
    Exhausted,
    /// The work allowed is used up.
    Paused,
    Stopped(Stopped),
}

#[derive(Clone, Copy)]
pub(crate) struct Branch {
    pub choice: Choice,
    /// Whether the opposite choice is still to be searched.
    pub open: bool,
}

/// A part of a search, to be done on its own.
#[derive(Clone)]
pub(crate) struct Share {
    pub(crate) cube: Vec<Choice>,
    /// Earlier searches, whose solutions have been given out.
    pub(crate) passed: Vec<Path>,
}

impl Share {
    pub fn of(cube: Vec<Choice>) -> Share {
        Share { cube, passed: Vec::new() }
    }
}

/// The branches from the root to the present node. They tell which solutions a search is done with,
/// so two searches can share an enumeration and keep no list of what they found.
#[derive(Clone, Default)]
pub(crate) struct Path {
    pub branches: Vec<Branch>,
    /// Whether the present node is itself finished.
    pub finished: bool,
}

impl Path {
    pub fn is_done_with(&self, solution: &Domains) -> bool {
        let leaves =
            |b: &&Branch| solution.contains(b.choice.var, b.choice.value) != b.choice.takes;
        self.branches.iter().find(leaves).map_or(self.finished, |branch| !branch.open)
    }

    /// Moves to the deepest alternative that is left, and returns the choice that it replaces.
    pub fn turn(&mut self) -> Option<Choice> {
        let at = self.branches.iter().rposition(|branch| branch.open)?;
        let finished = self.branches[at].choice;
        self.branches.truncate(at);
        self.branches.push(Branch { choice: finished.opposite(), open: false });
        self.finished = false;
        Some(finished)
    }

    pub fn reset(&mut self, cube: &[Choice]) {
        self.branches.clear();
        self.branches.extend(cube.iter().map(|&choice| Branch { choice, open: false }));
        self.finished = false;
    }
}
