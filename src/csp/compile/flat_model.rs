//! A model as the compiler sees it.

use super::storage::choose_storage;
use crate::csp::engine::{Network, Node, Roles, are_differences};
use crate::csp::model::{ConstraintId, Model, Shared};
use crate::csp::propagator::Level;
use crate::csp::store::Domains;
use crate::csp::value::Domain;

#[derive(Clone)]
pub(crate) struct FlatModel {
    /// The model's own variables, and then the helpers.
    pub domains: Vec<Domain>,
    pub constraints: Vec<Shared>,
    /// For each constraint, the one in the model that it came from.
    pub origins: Vec<ConstraintId>,
    pub roles: Roles,
    /// Whether it is just as written, for someone who watches it being solved.
    pub is_as_written: bool,
}

impl FlatModel {
    pub fn as_written(model: &Model) -> FlatModel {
        let (constraints, origins) = (model.constraints.clone(), model.constraint_ids().collect());
        FlatModel { constraints, origins, is_as_written: true, ..FlatModel::variables_of(model) }
    }

    pub fn variables_of(model: &Model) -> FlatModel {
        let (written, has_hidden_choices) = (model.domains.len(), !model.hidden.is_empty());
        FlatModel {
            domains: model.domains.clone(),
            constraints: Vec::with_capacity(model.constraints.len()),
            origins: Vec::with_capacity(model.constraints.len()),
            roles: Roles {
                visible: model.visible(),
                written,
                has_hidden_choices,
                streamliner: model.streamliner,
            },
            is_as_written: false,
        }
    }

    /// The domains before any search.
    pub fn start(&self) -> Domains {
        // Colours are counted by symmetry, which works on lists of values.
        let lists_values = self.is_as_written || are_differences(&self.constraints);
        Domains::new(&self.domains, &choose_storage(&self.domains, &self.constraints, lists_values))
    }

    pub fn network(&self, level: Option<Level>, start: Domains, nodes: Vec<Node>) -> Network {
        Network::new(
            &self.constraints,
            self.roles.clone(),
            level,
            start,
            nodes,
            !self.is_as_written,
        )
    }
}
