//! What the engine runs: a constraint, compiled for one model's domains.

use super::inequality::Inequality;
use super::lowering::Lowering;
use crate::csp::store::{ClauseList, Domains, Literal, Past, Pruned, Removal, Signed};
use crate::csp::value::Var;
use std::sync::Arc;

/// With its variables all fixed, a propagator must fail unless its constraint holds.
///
/// It is shared by all searches, so what it keeps between runs is in the domains' slots of state,
/// which backtracking restores.
pub(crate) trait Propagator: Send + Sync {
    fn run(&self, domains: &mut Domains) -> Pruned;

    /// Roughly the steps in one run. Cheap propagators go first.
    fn cost(&self) -> usize;

    /// The same for one explanation.
    fn explanation_cost(&self) -> usize {
        self.cost()
    }

    /// Whether a second run straight after the first would do nothing.
    fn is_idempotent(&self) -> bool {
        false
    }

    /// Whether it leaves only values that a satisfying assignment uses.
    fn is_exact(&self) -> bool {
        false
    }

    /// Whether it has nothing to do until a variable is fixed.
    fn waits_for_values(&self) -> bool {
        false
    }

    /// Whether a change to this word should wake it. It is asked about the bounds of intervals, and
    /// about masks only if it has a total.
    fn minds(&self, _word: usize, _var: Var) -> bool {
        true
    }

    /// A sum that the engine is to keep up to date for it.
    fn total(&self) -> Option<&Total> {
        None
    }

    /// The variables whose changes it is told of, one by one. If there are any, it runs only when
    /// [`Propagator::notify`] asks.
    fn watched(&self) -> &[Var] {
        &[]
    }

    /// Takes in a change to the watched variable at `position`, and returns whether it has work to
    /// do (an advisor, after Lagerkvist and Schulte, 2007). At the start it is told of them all.
    fn notify(&self, _position: usize, _domains: &mut Domains) -> bool {
        true
    }

    /// Whether its constraint surely cannot hold. It leaves the domains as they were.
    fn is_violated(&self, domains: &mut Domains) -> bool {
        let (mark, cause) = (domains.mark(), domains.cause);
        let fails = self.run(domains).is_err();
        domains.undo(mark);
        domains.cause = cause;
        fails
    }

    /// The clauses that it amounts to, if those can stand in the clause store in its place.
    fn clauses(&self) -> Option<&ClauseList> {
        None
    }

    /// The linear inequality by which it moves the upper or the lower bound of `var`.
    fn inequality(&self, _var: Var, _is_upper: bool) -> Option<Inequality> {
        None
    }

    /// Whether it is an all-different that must use all its values.
    fn is_house(&self) -> bool {
        false
    }

    /// A form that prunes more, from knowing which variables differ, but takes long to build.
    fn strengthened(&self, _lowering: &Lowering) -> Option<Handle> {
        None
    }

    /// Adds false literals that force `removal`, or with `None` the failure. It returns any more
    /// bits of that word that they rule out, or `None` to blame all that the scope had lost.
    fn explain(
        &self,
        _past: &Past,
        _removal: Option<Removal>,
        _why: &mut Vec<Literal>,
    ) -> Option<u64> {
        None
    }
}

/// A weighted sum of least values.
pub(crate) struct Total {
    /// The weights are positive.
    pub terms: Vec<(i64, Signed)>,
    /// The slot of how far it has risen since before any search.
    pub slot: usize,
    /// A rise past this wakes its propagator.
    pub quiet: i64,
}

pub(crate) type Handle = Arc<dyn Propagator>;

/// Asks a propagator for its explanation, and gives all the bits that are ruled out.
pub(crate) fn explain_with(
    propagator: &dyn Propagator,
    scope: &[Var],
    past: &Past,
    removal: Option<Removal>,
    why: &mut Vec<Literal>,
) -> u64 {
    let start = why.len();
    let ruled_out = propagator.explain(past, removal, why).unwrap_or_else(|| {
        why.truncate(start);
        past.blame_all(scope.iter().copied(), why);
        0
    });
    ruled_out | removal.map_or(0, |removal| removal.bits)
}
