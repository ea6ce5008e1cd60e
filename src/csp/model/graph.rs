//! The constraint graph: variables on one side, constraints on the other.

use super::problem::{ConstraintId, Model};
use crate::csp::value::{Var, unique};
use petgraph::graph::{NodeIndex, UnGraph};
use petgraph::unionfind::UnionFind;

/// A node of the [`ConstraintGraph`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum GraphNode {
    /// A variable. Its node index is its own index.
    Variable(Var),
    /// A constraint. The constraints follow the variables, in order.
    Constraint(ConstraintId),
}

/// The bipartite graph that joins each constraint to its variables.
///
/// ```
/// use arcwise::{AllDifferent, Model};
///
/// let mut model = Model::new();
/// let [a, b, c] = model.variables(1..=3);
/// model.add(AllDifferent::new([a, b]));
/// let graph = model.graph();
/// assert_eq!(graph.peers(a), [b]);
/// assert_eq!(graph.components(), [vec![a, b], vec![c]]);
/// assert_eq!(graph.petgraph().edge_count(), 2);
/// ```
#[derive(Clone, Debug)]
pub struct ConstraintGraph {
    graph: UnGraph<GraphNode, ()>,
    variables: usize,
}

impl Model {
    /// Builds the model's constraint graph.
    pub fn graph(&self) -> ConstraintGraph {
        ConstraintGraph::new(self.domains.len(), self.constraints.iter().map(|c| c.scope()))
    }
}

impl ConstraintGraph {
    pub(crate) fn new<'s>(variables: usize, scopes: impl Iterator<Item = &'s [Var]>) -> Self {
        let mut graph = UnGraph::with_capacity(2 * variables, 4 * variables);
        for index in 0..variables {
            graph.add_node(GraphNode::Variable(Var::at(index)));
        }
        let mut last_joined = vec![NodeIndex::end(); variables];
        for (scope, id) in scopes.zip(0..) {
            let node = graph.add_node(GraphNode::Constraint(ConstraintId(id)));
            for var in scope {
                if std::mem::replace(&mut last_joined[var.index()], node) != node {
                    graph.add_edge(NodeIndex::new(var.index()), node, ());
                }
            }
        }
        ConstraintGraph { graph, variables }
    }

    /// The graph itself, for petgraph's algorithms.
    pub fn petgraph(&self) -> &UnGraph<GraphNode, ()> {
        &self.graph
    }

    /// The constraints on `var`, latest first.
    pub fn constraints_on(&self, var: Var) -> impl Iterator<Item = ConstraintId> + '_ {
        let nodes = self.graph.neighbors(NodeIndex::new(var.index()));
        nodes.map(|node| ConstraintId((node.index() - self.variables) as u32))
    }

    /// The other variables that share a constraint with `var`, in order. They are worked out on
    /// each call: a large grid has too many pairs of peers to store.
    pub fn peers(&self, var: Var) -> Vec<Var> {
        let constraints = self.graph.neighbors(NodeIndex::new(var.index()));
        let peers = constraints.flat_map(|node| self.graph.neighbors(node));
        let peers = peers.map(|node| Var::at(node.index())).filter(|&peer| peer != var);
        unique(&peers.collect::<Vec<Var>>())
    }

    /// The groups of variables that no constraint joins, in the order of their first variables.
    pub fn components(&self) -> Vec<Vec<Var>> {
        let mut sets: UnionFind<usize> = UnionFind::new(self.graph.node_count());
        for edge in self.graph.raw_edges() {
            sets.union(edge.source().index(), edge.target().index());
        }
        let mut position: Vec<Option<usize>> = vec![None; self.graph.node_count()];
        let mut components: Vec<Vec<Var>> = Vec::new();
        for index in 0..self.variables {
            let at = *position[sets.find_mut(index)].get_or_insert_with(|| {
                components.push(Vec::new());
                components.len() - 1
            });
            components[at].push(Var::at(index));
        }
        components
    }
}
