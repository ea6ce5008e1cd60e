use super::colours::{colour_faces, colour_paths};
use super::tracer::Tracer;
use crate::csp::constraints::cnf::Formula;
use crate::csp::constraints::connected::Connected;
use crate::csp::constraints::generic::lower;
use crate::csp::constraints::graph::{Adjacency, Link};
use crate::csp::constraints::logic::Conjunction;
use crate::csp::model::{BuiltIn, Constraint, Decomposer, Hooks};
use crate::csp::propagator::{Changes, Handle, Lowering};
use crate::csp::store::Flag;
use crate::csp::value::{Domain, Value, Var};
use petgraph::visit::{IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};
use std::sync::Arc;

/// The edges whose variables are not 0 form one loop, or paths between given ends. Nothing
/// branches or crosses, and the direction of an edge is ignored.
///
/// ```
/// use arcwise::petgraph::{graph::UnGraph, visit::EdgeRef};
/// use arcwise::{Model, Route};
///
/// let mut model = Model::new();
/// let vars: [_; 6] = model.variables(0..=1);
/// let four = UnGraph::<(), ()>::from_edges([(0, 1), (0, 2), (0, 3), (1, 2), (1, 3), (2, 3)]);
/// model.add(Route::single_loop(&four, |edge| vars[edge.id().index()]));
/// assert_eq!(model.count(), 7); // Four triangles, and three loops through every node.
/// ```
#[derive(Clone, Debug)]
pub struct Route {
    vars: Vec<Var>,
    graph: Arc<Adjacency>,
    /// For paths, the label of each node that is an end.
    labels: Option<Arc<[Option<usize>]>>,
    /// For a graph drawn in the plane, the faces beside each edge. Face 0 is the outer one.
    faces: Option<Arc<Adjacency>>,
    /// Whether other constraints see to the nodes' degrees.
    has_degrees_apart: bool,
}

impl Route {
    /// There is exactly one loop. It need not pass through every node.
    pub fn single_loop<G>(graph: G, var_of: impl FnMut(G::EdgeRef) -> Var) -> Route
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable,
    {
        Route::around(Adjacency::of(graph).0, graph.edge_references().map(var_of).collect(), None)
    }

    /// Each node that has a label is an end of one path, whose other end has the same label. There
    /// are no other paths, and no loops.
    pub fn paths<G>(
        graph: G,
        var_of: impl FnMut(G::EdgeRef) -> Var,
        label_of: impl FnMut(G::NodeId) -> Option<usize>,
    ) -> Route
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable,
    {
        let labels = graph.node_identifiers().map(label_of).collect();
        Route::between(
            Adjacency::of(graph).0,
            graph.edge_references().map(var_of).collect(),
            labels,
        )
    }

    pub(crate) fn around(graph: Adjacency, vars: Vec<Var>, faces: Option<Adjacency>) -> Route {
        Route {
            vars,
            graph: Arc::new(graph),
            labels: None,
            faces: faces.map(Arc::new),
            has_degrees_apart: false,
        }
    }

    pub(crate) fn between(graph: Adjacency, vars: Vec<Var>, labels: Vec<Option<usize>>) -> Route {
        Route { labels: Some(labels.into()), ..Route::around(graph, vars, None) }
    }

    fn label(&self, node: u32) -> Option<usize> {
        self.labels.as_ref()?[node as usize]
    }

    /// An end has one edge, and any other node has none or two.
    fn degrees(&self, edges: &[Flag]) -> Formula {
        let (mut formula, mut own) = (Formula::default(), Vec::new());
        for node in self.graph.nodes() {
            own.clear();
            own.extend(self.graph.links(node).iter().map(|link| edges[link.edge as usize]));
            if self.label(node).is_some() {
                formula.exactly_one(&own);
                continue;
            }
            formula.at_most(&own, 2);
            for alone in 0..own.len() {
                formula.clause(
                    own.iter()
                        .enumerate()
                        .map(|(at, &edge)| if at == alone { !edge } else { edge }),
                );
            }
        }
        if self.labels.is_none() {
            formula.clause(edges.iter().copied());
        }
        formula
    }
}

impl Constraint for Route {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let is_used = |link: Link| values[link.edge as usize] != 0;
        let degree =
            |node: u32| self.graph.links(node).iter().filter(|&&link| is_used(link)).count();
        let fits = |node: u32| {
            if self.label(node).is_some() {
                degree(node) == 1
            } else {
                matches!(degree(node), 0 | 2)
            }
        };
        let mut parts = self.graph.components(|_, link| is_used(link));
        parts.retain(|part| degree(part[0]) > 0);
        let is_path = |part: &Vec<u32>| {
            let mut ends = part.iter().filter_map(|&node| self.label(node));
            ends.next().is_some_and(|label| ends.next() == Some(label))
        };
        self.graph.nodes().all(fits)
            && if self.labels.is_some() { parts.iter().all(is_path) } else { parts.len() == 1 }
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Route {
    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        let edges = to.flags(&self.vars, &Domain::nonzero())?;
        to.add_all(self.degrees(&edges).finish());
        to.add_shared(Arc::new(Route { has_degrees_apart: true, ..self.clone() }));
        match (&self.labels, &self.faces) {
            (Some(labels), _) => colour_paths(&self.graph, &edges, labels, to),
            (None, Some(faces)) => colour_faces(faces, &edges, to),
            (None, None) => to.add_shared(Arc::new(
                Connected::on_edges(&self.graph, self.vars.clone(), Domain::nonzero()).implied(),
            )),
        }
        Some(())
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let (domains, nested) = (lowering.domains, &lowering.nested());
        let tracer: Handle = Arc::new(Tracer {
            graph: self.graph.clone(),
            edges: domains.memberships(&self.vars, &Domain::nonzero())?,
            labels: self.labels.clone(),
            changes: Changes::new(
                &self.vars,
                if self.has_degrees_apart { lowering } else { nested },
            ),
        });
        if self.has_degrees_apart {
            return Some(tracer);
        }
        let flag = |&var: &Var| Flag::testing(var, &domains.domain(var), |value| value != 0);
        let degrees =
            self.degrees(&self.vars.iter().map(flag).collect::<Option<Vec<Flag>>>()?).finish();
        let parts = degrees.iter().map(|part| (lower(part, nested), part.scope()));
        Some(Arc::new(Conjunction::new(parts.chain([(tracer, &self.vars[..])]))))
    }
}
