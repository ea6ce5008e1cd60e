//! A model compiled for one level: its propagators, and the graph that wakes them.

use super::cliques::Cliques;
use super::derive;
use super::level::Level;
use super::lower::Lowering;
use super::propagator::{Boxed, Direct};
use super::queue::Schedule;
use crate::csp::constraint::{Constraint, Shared, enforce};
use crate::csp::constraints::{AllDifferent, Combination, Sum};
use crate::csp::domain::{Var, unique};
use crate::csp::graph::ConstraintGraph;
use crate::csp::limits::{Limits, Stopped};
use crate::csp::model::{ConstraintId, Model};
use crate::csp::observer::Reason;
use crate::csp::store::Domains;
use std::sync::{Arc, OnceLock};

pub(crate) struct Node {
    pub propagator: Boxed,
    /// The variables that it reads, each once.
    pub scope: Vec<Var>,
    pub origin: ConstraintId,
    pub reason: Reason,
    pub cost: u64,
    pub idempotent: bool,
    /// Whether it is an all-different, within one word, that must use all its values.
    pub is_house: bool,
}

impl Node {
    pub(super) fn new(
        propagator: Boxed,
        scope: &[Var],
        origin: ConstraintId,
        reason: Reason,
    ) -> Node {
        let (cost, idempotent) = (propagator.cost().max(1) as u64, propagator.is_idempotent());
        Node {
            is_house: propagator.is_house(),
            propagator,
            scope: unique(scope),
            origin,
            reason,
            cost,
            idempotent,
        }
    }

    fn tier(&self) -> usize {
        match (self.reason, self.cost) {
            (Reason::LockedCandidate, _) => 1,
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
    pub(super) schedule: Schedule,
    pub constraints: Vec<Shared>,
    /// Whether every constraint is a plain all-different, which treats all values alike.
    pub only_differences: bool,
    components: OnceLock<Vec<Vec<Var>>>,
}

impl Network {
    fn compile(model: &Model, level: Option<Level>, limits: &Limits) -> Result<Network, Stopped> {
        let start = Domains::new(&model.domains);
        let nodes = match level {
            Some(level) => nodes_at_level(model, level, &start, limits)?,
            None => fastest_nodes(model, &start, limits)?,
        };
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
        Ok(Network {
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
        })
    }

    pub fn components(&self) -> &[Vec<Var>] {
        self.components.get_or_init(|| self.graph.components())
    }
}

fn reason_of(constraint: &Shared, level: Option<Level>) -> Reason {
    match constraint.as_kind::<AllDifferent>() {
        Some(_) if level >= Some(Level::Gac) => Reason::Matching,
        Some(_) => Reason::NakedSingle,
        None => Reason::Unsupported,
    }
}

/// One node for each constraint, in order, that knows nothing of the others.
fn nodes_at_level(
    model: &Model,
    level: Level,
    start: &Domains,
    limits: &Limits,
) -> Result<Vec<Node>, Stopped> {
    let no_cliques = Cliques::new(model.domains.len());
    let lowering = Lowering::new(start, &no_cliques, limits);
    let node = |(constraint, id): (&Shared, ConstraintId)| {
        let propagator: Boxed = match level {
            Level::None | Level::Forward => Box::new(Direct(constraint.clone())),
            _ => lowering.at_level(constraint, level)?,
        };
        Ok(Node::new(propagator, constraint.scope(), id, reason_of(constraint, Some(level))))
    };
    model.constraints.iter().zip(model.constraint_ids()).map(node).collect()
}

/// Nodes that use what the whole model says, and further ones for what follows from it.
fn fastest_nodes(model: &Model, start: &Domains, limits: &Limits) -> Result<Vec<Node>, Stopped> {
    // Every fixpoint lies within these domains, so the propagators need only be right there.
    let mut domains = start.clone();
    let mut unary = model.constraints.iter().filter(|constraint| constraint.scope().len() == 1);
    if unary.try_for_each(|constraint| enforce(&**constraint, &mut domains)).is_err() {
        domains.undo(0);
    }
    let constraints = || model.constraints.iter().zip(model.constraint_ids());
    let mut cliques = Cliques::new(model.domains.len());
    for (constraint, id) in constraints().filter(|(constraint, _)| is_distinct(&***constraint)) {
        cliques.add(
            &unique(constraint.scope()),
            id,
            constraint.as_kind::<AllDifferent>().is_none(),
            &domains,
        );
    }
    let mut pairs = Vec::with_capacity(model.constraints.len());
    for (constraint, id) in constraints() {
        let supports = Lowering::new(&domains, &cliques, limits).supports(constraint);
        if supports.as_ref().is_some_and(|supports| supports.forbids_equal()) {
            cliques.add(constraint.scope(), id, false, &domains);
        }
        pairs.push(supports);
        if id.0 % 1024 == 1023 {
            limits.check()?;
        }
    }
    let (lowering, unary) =
        (Lowering::new(&domains, &cliques, limits), Lowering::new(start, &cliques, limits));
    let mut nodes = Vec::with_capacity(2 * pairs.len());
    for ((constraint, id), supports) in constraints().zip(pairs) {
        let scope = constraint.scope();
        let propagator: Boxed = match supports {
            Some(supports) => Box::new(supports.knowing(cliques.differ(scope[0], scope[1]))),
            None if scope.len() == 1 => unary.fastest(constraint)?,
            None => lowering.fastest(constraint)?,
        };
        nodes.push(Node::new(propagator, scope, id, reason_of(constraint, None)));
        if id.0 % 1024 == 1023 {
            limits.check()?;
        }
    }
    nodes.extend(derive::implied_nodes(model, &lowering));
    Ok(nodes)
}

/// Whether a constraint says that all its variables differ.
pub(super) fn is_distinct(constraint: &dyn Constraint) -> bool {
    constraint.as_kind().and_then(AllDifferent::plain).is_some()
        || constraint.as_kind::<Sum>().is_some_and(|sum| sum.distinct.is_some())
        || constraint.as_kind::<Combination>().is_some()
}

/// A model's networks, each compiled when first asked for.
#[derive(Clone, Default)]
pub(crate) struct NetworkCache([OnceLock<Arc<Network>>; 1 + Level::ALL.len()]);

impl NetworkCache {
    pub fn clear(&mut self) {
        self.0.iter_mut().for_each(|network| drop(network.take()));
    }
}

impl Model {
    pub(crate) fn network(
        &self,
        level: Option<Level>,
        limits: &Limits,
    ) -> Result<&Network, Stopped> {
        let slot = &self.networks.0[level.map_or(0, |level| 1 + level as usize)];
        if let Some(network) = slot.get() {
            return Ok(network);
        }
        let network = Arc::new(Network::compile(self, level, limits)?);
        Ok(slot.get_or_init(|| network))
    }
}
