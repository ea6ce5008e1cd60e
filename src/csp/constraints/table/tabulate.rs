//! Makes a table of a constraint that has only its test.

use super::diagram::Diagram;
use super::incremental::IncrementalDiagram;
use super::supports::Supports;
use crate::csp::model::Constraint;
use crate::csp::propagator::{Handle, Lowering};
use crate::csp::store::Domains;
use crate::csp::value::unique;
use std::sync::Arc;

/// The table of a condition on two variables.
pub(crate) fn supports(constraint: &dyn Constraint, domains: &Domains) -> Option<Supports> {
    let [a, b] = *constraint.scope() else { return None };
    (constraint.hooks().is_tabulated() && a != b && domains.is_narrow(a) && domains.is_narrow(b))
        .then(|| Supports::new([a, b], domains, |a, b| constraint.is_satisfied(&[a, b])))
}

/// Tries every assignment, if they are few enough.
pub(crate) fn tabulate(constraint: &dyn Constraint, lowering: &Lowering) -> Option<Handle> {
    /// A test takes about this many times as long as a step of an automaton.
    const TEST_COST: usize = 8;
    let (vars, domains) = (constraint.scope(), lowering.domains);
    if let Some(supports) = supports(constraint, domains) {
        return Some(Arc::new(supports.knowing(false)));
    }
    let size = |steps: usize, &var| steps.checked_mul(domains.size(var));
    let steps = unique(vars).iter().try_fold(vars.len(), size)?;
    (lowering.are_narrow(vars) && steps <= lowering.unroll_limit() / TEST_COST).then(|| {
        lowering.spend_unrolling(steps);
        diagram_propagator(Diagram::of_test(constraint, domains), lowering)
    })
}

pub(crate) fn diagram_propagator(diagram: Diagram, lowering: &Lowering) -> Handle {
    if lowering.is_nested {
        Arc::new(diagram)
    } else {
        Arc::new(IncrementalDiagram::new(diagram, lowering))
    }
}
