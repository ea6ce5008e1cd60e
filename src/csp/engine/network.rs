//! A model compiled for one level: its propagators, and the graph that wakes them.

use super::observer::Reason;
use super::queue::Schedule;
use crate::csp::constraints::AllDifferent;
use crate::csp::model::{ConstraintGraph, ConstraintId, Model, Shared};
use crate::csp::propagator::{Handle, Level};
use crate::csp::store::Domains;
use crate::csp::value::{Var, unique};
use std::sync::{Arc, OnceLock};

#[derive(Clone)]
pub(crate) struct Node {
    pub propagator: Handle,
    /// The variables that it reads, each once.
    pub scope: Arc<[Var]>,
    pub origin: ConstraintId,
    pub reason: Reason,
    pub cost: u64,
    pub idempotent: bool,
    /// Whether it is an all-different, within one word, that must use all its values.
    pub is_house: bool,
}

impl Node {
    pub(crate) fn new(
        propagator: Handle,
        scope: &[Var],
        origin: ConstraintId,
        reason: Reason,
    ) -> Node {
        let (cost, idempotent) = (propagator.cost().max(1) as u64, propagator.is_idempotent());
        Node {
            is_house: propagator.is_house(),
            propagator,
            scope: if scope.is_sorted_by(|a, b| a < b) {
                scope.into()
            } else {
                unique(scope).into()
            },
            origin,
            reason,
            cost,
            idempotent,
        }
    }

    fn tier(&self) -> usize {
        match (self.reason, self.cost) {
            (Reason::LockedCandidate, _) | (Reason::ImpliedSum, ..=150) => 1,
            (_, ..=150) => 0,
            (_, ..=1000) => 2,
            _ => 3,
        }
    }
}

pub(crate) struct Network {
    pub level: Option<Level>,
    /// The model's own domains.
    pub start: Domains,
    pub vars: Vec<Var>,
    /// How constrained each variable is, for a search that has not yet failed anywhere.
    pub priorities: Vec<f32>,
    pub nodes: Vec<Node>,
    /// Joins the variables to the nodes, which stand as its constraints.
    pub graph: ConstraintGraph,
    pub(crate) schedule: Schedule,
    pub constraints: Vec<Shared>,
    /// Whether every constraint is a plain all-different, which treats all values alike.
    pub only_differences: bool,
    components: OnceLock<Vec<Vec<Var>>>,
}

impl Network {
    pub(crate) fn new(
        model: &Model,
        level: Option<Level>,
        start: Domains,
        nodes: Vec<Node>,
    ) -> Network {
        let variables = model.domains.len();
        let graph = ConstraintGraph::new(variables, nodes.iter().map(|node| &node.scope[..]));
        let timing = |node: &Node| (node.tier(), node.propagator.waits_for_values());
        let schedule =
            Schedule::new(&graph, variables, &nodes.iter().map(timing).collect::<Vec<_>>());
        let is_difference = |c: &Shared| c.as_kind().and_then(AllDifferent::plain).is_some();
        let mut priorities = vec![1.0; variables];
        for node in nodes.iter().filter(|node| node.reason != Reason::LockedCandidate) {
            node.scope
                .iter()
                .for_each(|var| priorities[var.index()] += 6.0 / node.scope.len() as f32);
        }
        Network {
            level,
            vars: model.vars().collect(),
            priorities,
            start,
            nodes,
            graph,
            schedule,
            only_differences: model.constraints.iter().all(is_difference),
            constraints: model.constraints.clone(),
            components: OnceLock::new(),
        }
    }

    pub fn components(&self) -> &[Vec<Var>] {
        self.components.get_or_init(|| self.graph.components())
    }
}
