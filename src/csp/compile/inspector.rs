//! Runs a model's propagators one at a time, for a reasoner that picks its own order.

use crate::csp::engine::Network;
use crate::csp::limits::{Limits, Stopped};
use crate::csp::model::{ConstraintId, Model};
use crate::csp::propagator::Level;
use crate::csp::store::{Cause, Domains, Pruned};
use crate::csp::value::Var;

pub(crate) struct Inspector<'m>(&'m Network);

impl<'m> Inspector<'m> {
    pub fn new(model: &'m Model, limits: &Limits) -> Result<Inspector<'m>, Stopped> {
        Ok(Inspector(model.network(Some(Level::Arc), limits)?))
    }

    /// For constraints that span a whole grid, where a search is no single step.
    pub fn shallow(model: &'m Model, limits: &Limits) -> Result<Inspector<'m>, Stopped> {
        model.shallow_network(limits).map(Inspector)
    }

    /// The model's own domains.
    pub fn domains(&self) -> Domains {
        self.0.start.clone()
    }

    /// The constraint's variables, each once.
    pub fn scope(&self, id: ConstraintId) -> &'m [Var] {
        &self.0.nodes[id.index()].scope
    }

    /// Whether the constraint says, among other things, that its variables differ.
    pub fn is_distinct(&self, id: ConstraintId) -> bool {
        self.0.constraints[id.index()].hooks().is_distinct()
    }

    /// Removes what this one constraint rules out.
    pub fn revise(&self, id: ConstraintId, domains: &mut Domains) -> Pruned {
        domains.cause = Cause::Node(id.0);
        self.0.nodes[id.index()].propagator.run(domains)
    }
}
