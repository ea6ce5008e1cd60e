use super::cuts::{Cuts, Pause};
use super::flood::BitFlood;
use crate::csp::constraints::graph::{Adjacency, Joins, UNREACHED, costs_from, cut_nodes};
use crate::csp::model::{BuiltIn, Constraint, Decomposer, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs};
use crate::csp::store::{Domains, Explanation, Pruned, require};
use crate::csp::value::{Domain, Value, Var, unique};
use petgraph::visit::{IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// The most runs on the way from the root to a solution, where the compiler is free to choose.
const RUNS: usize = 48;
const IMPLIED_RUNS: usize = 8;

/// The variables that take certain values form one connected part of a graph, or there are none.
///
/// ```
/// use arcwise::petgraph::graph::UnGraph;
/// use arcwise::{Connected, Model};
///
/// let mut model = Model::new();
/// let vars: [_; 3] = model.variables(0..=1);
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2)]);
/// model.add(Connected::nodes(&path, |node| vars[node.index()]));
/// assert_eq!(model.count(), 7); // All but the two ends alone.
/// ```
#[derive(Clone, Debug)]
pub struct Connected {
    /// Those of the first nodes.
    vars: Vec<Var>,
    /// What the other nodes do. At most one is a member.
    fixed: Vec<Joins>,
    graph: Arc<Adjacency>,
    values: Domain,
    most: usize,
    /// How many nodes may be decided in a search before it must look again.
    pause: usize,
}

impl Connected {
    /// The graph has `vars` as its nodes. An edge with an end elsewhere joins nothing.
    pub fn new(
        vars: impl IntoIterator<Item = Var>,
        edges: impl IntoIterator<Item = (Var, Var)>,
        values: impl Into<Domain>,
    ) -> Connected {
        let vars = unique(&vars.into_iter().collect::<Vec<Var>>());
        let nodes: FxHashMap<Var, u32> = vars.iter().copied().zip(0..).collect();
        let ends = edges.into_iter().filter_map(|(a, b)| Some([*nodes.get(&a)?, *nodes.get(&b)?]));
        Connected::on(Adjacency::new(vars.len(), ends.collect()), vars, values.into())
    }

    /// The nodes whose variables are not 0 are connected. The direction of an edge is ignored.
    pub fn nodes<G>(graph: G, var_of: impl FnMut(G::NodeId) -> Var) -> Connected
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable,
    {
        Connected::on(
            Adjacency::of(graph).0,
            graph.node_identifiers().map(var_of).collect(),
            Domain::nonzero(),
        )
    }

    /// The edges whose variables are not 0 are connected, through the nodes that they share.
    pub fn edges<G>(graph: G, var_of: impl FnMut(G::EdgeRef) -> Var) -> Connected
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable,
    {
        Connected::on_edges(
            &Adjacency::of(graph).0,
            graph.edge_references().map(var_of).collect(),
            Domain::nonzero(),
        )
    }

    /// If the graph has one more node than there are variables, that one is always in the part.
    pub(crate) fn on(graph: Adjacency, vars: Vec<Var>, values: Domain) -> Connected {
        let fixed = vec![Joins::Yes; graph.node_count() - vars.len()];
        Connected {
            most: graph.node_count(),
            vars,
            fixed,
            graph: Arc::new(graph),
            values,
            pause: 0,
        }
    }

    /// Each edge becomes a node, between its two ends.
    pub(crate) fn on_edges(graph: &Adjacency, vars: Vec<Var>, values: Domain) -> Connected {
        let halves = graph
            .ends
            .iter()
            .zip(0..)
            .flat_map(|(ends, edge)| ends.map(|end| [edge, vars.len() as u32 + end]));
        let divided = Adjacency::new(vars.len() + graph.node_count(), halves.collect());
        Connected {
            fixed: vec![Joins::Passage; graph.node_count()],
            ..Connected::on(divided, vars, values)
        }
    }

    /// Other constraints imply this one, so it may run seldom.
    pub(crate) fn implied(self) -> Connected {
        Connected { pause: 2 + self.vars.len() / IMPLIED_RUNS, ..self }
    }

    /// Limits the size of the part, which also limits how far it can reach.
    pub fn at_most(self, size: usize) -> Connected {
        Connected { most: size, ..self }
    }

    fn members(&self, domains: &Domains) -> Vec<Joins> {
        let member = |&var: &Var| match domains.intersects(var, &self.values) {
            false => Joins::No,
            true if domains.is_within(var, &self.values) => Joins::Yes,
            true => Joins::Maybe,
        };
        self.vars.iter().map(member).chain(self.fixed.iter().copied()).collect()
    }
}

impl Constraint for Connected {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let member =
            |&value: &Value| if self.values.contains(value) { Joins::Yes } else { Joins::No };
        let members: Vec<Joins> =
            values.iter().map(member).chain(self.fixed.iter().copied()).collect();
        let mut sure = (0..members.len()).filter(|&at| members[at] == Joins::Yes);
        let Some(root) = sure.clone().next() else { return true };
        let costs = costs_from(&self.graph, root as u32, &members);
        sure.clone().count() <= self.most && sure.all(|node| costs[node] == 0)
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let mut members = self.members(domains);
        let Some(root) = members.iter().rposition(|&member| member == Joins::Yes) else {
            return Ok(());
        };
        let size = members.iter().filter(|&&member| member == Joins::Yes).count();
        require(size <= self.most)?;
        let costs = costs_from(&self.graph, root as u32, &members);
        for (node, &var) in self.vars.iter().enumerate() {
            if members[node] != Joins::No && costs[node] > self.most.min(members.len()) - size {
                domains.exclude(var, &self.values)?;
                members[node] = Joins::No;
            }
        }
        let mut needed = Vec::new();
        cut_nodes(&self.graph, root as u32, &members, |cut| {
            needed.extend(cut.has_member.then_some(cut.node))
        });
        needed.into_iter().try_for_each(|node| domains.keep(self.vars[node as usize], &self.values))
    }

    /// The part is too large, or a wall of nodes that cannot join keeps two members apart.
    fn explain(&self, why: &mut Explanation) -> bool {
        let members = self.members(why.domains());
        let sure: Vec<usize> = (0..members.len()).filter(|&at| members[at] == Joins::Yes).collect();
        let Some(&root) = sure.first() else { return false };
        let (costs, spare) =
            (costs_from(&self.graph, root as u32, &members), self.most.checked_sub(sure.len()));
        let is_reached =
            |node: usize| spare.is_some_and(|spare| costs[node] <= spare.min(costs.len()));
        let Some(&apart) = sure.iter().find(|&&node| !is_reached(node)) else { return false };
        // Where the size is not at fault, two members are enough.
        let is_walled = spare.is_some() && costs[apart] == UNREACHED;
        let ends = [root, apart];
        for &node in if is_walled { &ends[..] } else { &sure } {
            if let Some(&var) = self.vars.get(node) {
                why.membership(var, &self.values, true);
            }
        }
        let is_inside =
            |&node: &usize| if is_walled { costs[node] < UNREACHED } else { is_reached(node) };
        let inside = (0..members.len()).filter(is_inside);
        for node in
            inside.flat_map(|node| self.graph.links(node as u32)).map(|link| link.to as usize)
        {
            if members[node] == Joins::No {
                why.membership(self.vars[node], &self.values, false);
            }
        }
        true
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Connected {
    fn needs(&self) -> Needs {
        Needs::SharedBase
    }

    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        let pause = self.vars.len() / RUNS;
        (pause > 1).then(|| to.add_shared(Arc::new(Connected { pause, ..self.clone() })))
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let domains = lowering.domains;
        if self.most < self.graph.node_count() {
            let values = self
                .values
                .window(domains.shared_base(&self.vars).filter(|_| self.fixed.is_empty())?);
            return Some(Arc::new(BitFlood::new(
                &self.vars,
                &self.graph,
                values,
                self.most,
                lowering,
            )?));
        }
        let nodes = self.pause;
        let pause = || Pause { vars: self.vars.clone(), nodes, slot: lowering.reserve_state(2) };
        Some(Arc::new(Cuts {
            pause: (nodes > 1 && !lowering.is_nested).then(pause),
            graph: self.graph.clone(),
            literals: domains.memberships(&self.vars, &self.values)?,
            fixed: self.fixed.clone(),
            has_repeats: unique(&self.vars).len() < self.vars.len(),
        }))
    }
}
