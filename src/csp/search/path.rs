//! Where a search stands in its tree.

use crate::csp::engine::{Engine, Roles};
use crate::csp::limits::Stopped;
use crate::csp::store::Choice;
use crate::csp::value::{Value, Var};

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

/// The branches from the root to the present node: a guiding path (Zhang, Bonacina and Hsiang, 1996).
///
/// If a solution disagrees with the path first at a closed branch, the search has been on that side
/// already. So two searches can share an enumeration, and keep no list of what they found.
#[derive(Clone, Default)]
pub(crate) struct Path {
    pub branches: Vec<Branch>,
    /// Whether the present node is itself finished.
    pub finished: bool,
}

impl Path {
    /// Whether the search has been past the place where `solution` lies. It has found nothing below
    /// a choice on a hidden variable, or it would have put others in its place.
    pub fn is_done_with(&self, solution: &Engine) -> bool {
        let hidden = self.first_hidden(&solution.network.roles);
        let leaves = |own: &&Branch| !own.choice.allows(solution.domains.min(own.choice.var));
        let visible = &self.branches[..hidden.unwrap_or(self.branches.len())];
        visible.iter().find(leaves).map_or(self.finished && hidden.is_none(), |branch| !branch.open)
    }

    /// The position of the first branch that may have one solution on both of its sides.
    pub fn first_hidden(&self, roles: &Roles) -> Option<usize> {
        let is_hidden = |branch: &Branch| roles.is_hidden_choice(branch.choice.var);
        roles.has_hidden_choices.then(|| self.branches.iter().position(is_hidden))?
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

/// The values of a solution that the engine holds, for the visible variables among `focus`.
pub(crate) fn visible_values(focus: &[Var], engine: &Engine) -> Vec<(Var, Value)> {
    let visible = focus.iter().filter(|&&var| !engine.network.roles.is_hidden_choice(var));
    visible.map(|&var| (var, engine.domains.min(var))).collect()
}
