//! A model compiled for one level: its propagators, and the graph that wakes them.

use super::observer::Reason;
use super::queue::{Schedule, Timing};
use super::totals::Totals;
use crate::csp::constraints::AllDifferent;
use crate::csp::model::{ConstraintGraph, ConstraintId, Shared, Solution, Visible};
use crate::csp::propagator::{Handle, Level};
use crate::csp::store::{ClauseList, Domains, Literal};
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
    pub explanation_cost: u64,
    pub idempotent: bool,
    /// Whether it is an all-different, within one word, that must use all its values.
    pub is_house: bool,
    /// Whether it follows from the others, so that it need not run.
    pub may_rest: bool,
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
            may_rest: matches!(reason, Reason::LockedCandidate | Reason::ImpliedSum),
            is_house: propagator.is_house(),
            explanation_cost: propagator.explanation_cost() as u64,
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

/// What the variables are to whoever asked.
#[derive(Clone)]
pub(crate) struct Roles {
    pub visible: Visible,
    /// How many are the model's own. The compiler's helpers follow them.
    pub written: usize,
    /// Whether the visible variables can leave a choice for the others. A search must then take
    /// care to give each solution once.
    pub has_hidden_choices: bool,
    pub streamliner: Option<Var>,
}

impl Roles {
    /// Whether a choice on `var` can leave one solution on both of its sides.
    #[inline]
    pub fn is_hidden_choice(&self, var: Var) -> bool {
        self.has_hidden_choices && self.visible.vars.binary_search(&var).is_err()
    }

    #[inline]
    pub fn solution(&self, domains: &Domains) -> Solution {
        self.visible.solution(|var| domains.min(var))
    }
}

pub(crate) struct Network {
    pub level: Option<Level>,
    /// The domains before any search.
    pub start: Domains,
    pub vars: Vec<Var>,
    /// How constrained each variable is, for a search that has not yet failed anywhere.
    pub priorities: Vec<f32>,
    pub nodes: Vec<Node>,
    /// Joins the variables to the nodes, which stand as its constraints.
    pub graph: ConstraintGraph,
    pub(crate) schedule: Schedule,
    pub(super) totals: Totals,
    pub constraints: Vec<Shared>,
    pub roles: Roles,
    /// The nodes that stand in the clause store.
    clause_nodes: Vec<usize>,
    /// Whether every constraint is a plain all-different, which treats all values alike.
    pub only_differences: bool,
    components: OnceLock<Vec<Vec<Var>>>,
}

impl Network {
    /// With `stores_clauses`, the nodes that are clauses run once, and then the clause store stands
    /// in for them.
    pub fn new(
        constraints: &[Shared],
        roles: Roles,
        level: Option<Level>,
        mut start: Domains,
        nodes: Vec<Node>,
        stores_clauses: bool,
    ) -> Network {
        let variables = start.vars().len();
        let graph = ConstraintGraph::new(variables, nodes.iter().map(|node| &node.scope[..]));
        let is_stored = |node: &Node| stores_clauses && node.propagator.clauses().is_some();
        let timings = nodes.iter().map(|node| {
            let on_value = node.propagator.watched().is_empty() && !is_stored(node);
            let on_change = on_value && !node.propagator.waits_for_values();
            Timing {
                tier: node.tier(),
                on_change,
                on_value,
                has_total: node.propagator.total().is_some(),
                propagator: &*node.propagator,
            }
        });
        let schedule = Schedule::new(&graph, &start, &timings.collect::<Vec<Timing>>());
        let mut priorities = vec![1.0; variables];
        for node in nodes.iter().filter(|node| node.reason != Reason::LockedCandidate) {
            node.scope
                .iter()
                .for_each(|var| priorities[var.index()] += 6.0 / node.scope.len() as f32);
        }
        Network {
            level,
            vars: start.vars().collect(),
            clause_nodes: (0..nodes.len()).filter(|&at| is_stored(&nodes[at])).collect(),
            priorities,
            totals: Totals::new(&nodes, &mut start),
            start,
            nodes,
            graph,
            schedule,
            only_differences: roles.visible.vars.len() == variables && are_differences(constraints),
            roles,
            constraints: constraints.to_vec(),
            components: OnceLock::new(),
        }
    }

    pub fn clauses(&self) -> impl Iterator<Item = &[Literal]> {
        let lists = self.clause_nodes.iter().filter_map(|&at| self.nodes[at].propagator.clauses());
        lists.flat_map(ClauseList::iter)
    }

    /// Whether a good part of it is clauses, as where a model is mostly logic.
    pub fn is_clausal(&self) -> bool {
        4 * self.clause_nodes.len() >= self.nodes.len()
    }

    /// Whether no propagator looks at `var`.
    pub fn is_unconstrained(&self, var: Var) -> bool {
        self.graph.constraints_on(var).next().is_none()
    }

    pub fn components(&self) -> &[Vec<Var>] {
        self.components.get_or_init(|| self.graph.components())
    }
}

/// Whether they are all plain all-differents.
pub(crate) fn are_differences(constraints: &[Shared]) -> bool {
    constraints.iter().all(|own| own.as_kind().and_then(AllDifferent::plain).is_some())
}
