use super::areas::{Areas, Size};
use crate::csp::constraints::equality::Equality;
use crate::csp::constraints::graph::Adjacency;
use crate::csp::model::{BuiltIn, Constraint, Decomposer, Hooks};
use crate::csp::propagator::{Changes, Handle, Lowering, Needs};
use crate::csp::store::{Conflict, Domains, Pruned};
use crate::csp::value::{Domain, Value, Var};
use petgraph::visit::{IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};
use std::sync::Arc;

/// Sizes from here on are rare enough to share one bit, unless a node has one for sure.
const LEAST_CAP: Value = 12;

/// Each node's variable is the size of its region. An edge whose variable is not 0 is a border, and
/// must lie between two different regions.
///
/// ```
/// use arcwise::petgraph::{graph::UnGraph, visit::EdgeRef};
/// use arcwise::{Model, Regions};
///
/// let mut model = Model::new();
/// let (borders, sizes): ([_; 4], [_; 4]) = (model.variables(0..=1), model.variables([2]));
/// let square = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 0)]);
/// model.add(Regions::new(&square, |edge| borders[edge.id().index()], |node| sizes[node.index()]));
/// assert_eq!(model.count(), 2);
/// ```
#[derive(Clone, Debug)]
pub struct Regions {
    /// The borders, then the sizes, then any low parts of the sizes.
    vars: Vec<Var>,
    graph: Arc<Adjacency>,
    /// For each node, 1 if it counts towards a size.
    weights: Arc<[usize]>,
    /// The value at which the low parts stop, if there are any. Other constraints then keep those of
    /// joined nodes equal.
    cap: Option<Value>,
}

impl Regions {
    /// The direction of an edge is ignored.
    pub fn new<G>(
        graph: G,
        border_of: impl FnMut(G::EdgeRef) -> Var,
        size_of: impl FnMut(G::NodeId) -> Var,
    ) -> Regions
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable,
    {
        let vars =
            graph.edge_references().map(border_of).chain(graph.node_identifiers().map(size_of));
        let graph = Adjacency::of(graph).0;
        Regions::counting(&vec![true; graph.node_count()], graph, vars.collect())
    }

    /// `vars` are the borders, and then the sizes.
    pub(crate) fn counting(counted: &[bool], graph: Adjacency, vars: Vec<Var>) -> Regions {
        Regions {
            vars,
            graph: Arc::new(graph),
            weights: counted.iter().map(|&own| own.into()).collect(),
            cap: None,
        }
    }

    fn borders(&self) -> &[Var] {
        &self.vars[..self.graph.ends.len()]
    }

    fn sizes(&self) -> &[Var] {
        &self.vars[self.graph.ends.len()..][..self.graph.node_count()]
    }

    fn weight(&self, nodes: &[u32]) -> i64 {
        nodes.iter().map(|&node| self.weights[node as usize] as i64).sum()
    }
}

/// For each node, the position of its group.
pub(super) fn numbered(groups: &[Vec<u32>], nodes: usize) -> Vec<usize> {
    let mut numbers = vec![0; nodes];
    for (number, group) in groups.iter().enumerate() {
        group.iter().for_each(|&node| numbers[node as usize] = number);
    }
    numbers
}

/// The groups that are surely joined. A border within one of them is taken away.
pub(super) fn join_within(
    graph: &Adjacency,
    borders: &[Var],
    domains: &mut Domains,
) -> Result<Vec<Vec<u32>>, Conflict> {
    let groups = graph.components(|_, link| domains.value(borders[link.edge as usize]) == Some(0));
    let numbers = numbered(&groups, graph.node_count());
    let mut inner = graph
        .ends
        .iter()
        .zip(borders)
        .filter(|([a, b], _)| numbers[*a as usize] == numbers[*b as usize]);
    inner.try_for_each(|(_, &border)| domains.assign(border, 0)).map(|()| groups)
}

/// The regions, unless some border lies within one.
pub(super) fn divided_by(graph: &Adjacency, borders: &[Value]) -> Option<Vec<Vec<u32>>> {
    let regions = graph.components(|_, link| borders[link.edge as usize] == 0);
    let numbers = numbered(&regions, graph.node_count());
    let is_right = |(&[a, b], &border): (&[u32; 2], &Value)| {
        (numbers[a as usize] == numbers[b as usize]) == (border == 0)
    };
    graph.ends.iter().zip(borders).all(is_right).then_some(regions)
}

impl Constraint for Regions {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let (borders, rest) = values.split_at(self.graph.ends.len());
        let (sizes, lows) = rest.split_at(self.graph.node_count());
        let has_size = |region: &Vec<u32>| {
            let size = self.weight(region);
            region.iter().all(|&node| i64::from(sizes[node as usize]) == size)
        };
        lows.iter().zip(sizes).all(|(&low, &size)| self.cap.is_some_and(|cap| low == size.min(cap)))
            && divided_by(&self.graph, borders).is_some_and(|regions| regions.iter().all(has_size))
    }

    /// A region holds what is surely joined, and no more than what may be.
    fn prune(&self, domains: &mut Domains) -> Pruned {
        let (graph, borders, sizes) = (&*self.graph, self.borders(), self.sizes());
        let size = |node: u32| sizes[node as usize];
        for group in join_within(graph, borders, domains)? {
            let shared = group
                .iter()
                .fold(Domain::between(self.weight(&group), i64::MAX), |shared, &node| {
                    shared.intersection(&domains.domain(size(node)))
                });
            group.iter().try_for_each(|&node| domains.keep(size(node), &shared))?;
        }
        let groups = join_within(graph, borders, domains)?;
        let (numbers, weights) = (
            numbered(&groups, graph.node_count()),
            Vec::from_iter(groups.iter().map(|own| self.weight(own))),
        );
        let mut exits = vec![Vec::new(); groups.len()];
        for (&[a, b], &border) in graph.ends.iter().zip(borders) {
            let (own, other) = (numbers[a as usize], numbers[b as usize]);
            if own != other && domains.contains(border, 0) {
                let shared = domains.domain(size(a)).intersection(&domains.domain(size(b)));
                match shared.ceiling(weights[own] + weights[other]) {
                    Some(_) => [own, other].into_iter().for_each(|group| exits[group].push(border)),
                    None => domains.remove(border, 0)?,
                }
            }
        }
        for ((group, weight), exits) in groups.iter().zip(weights).zip(exits) {
            if let ([only], true) = (&exits[..], i64::from(domains.min(size(group[0]))) > weight) {
                domains.assign(*only, 0)?;
            }
        }
        for area in graph.components(|_, link| domains.contains(borders[link.edge as usize], 0)) {
            let most = self.weight(&area);
            area.iter().try_for_each(|&node| domains.clamp(size(node), 0, most))?;
        }
        Ok(())
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Regions {
    fn needs(&self) -> Needs {
        Needs::Bounds
    }

    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        let borders = to.flags(self.borders(), &Domain::nonzero())?;
        let values = || self.sizes().iter().map(|&size| to.values_of(size));
        values().all(|own| own.min() >= Some(0)).then_some(())?;
        let is_narrow = values().all(|own| own.max() < Some(63));
        let largest_given = values().filter_map(Domain::single).max().unwrap_or(0);
        let cap = if is_narrow { 63 } else { largest_given.clamp(LEAST_CAP - 1, 62) + 1 };
        let lows: Vec<Var> = self.sizes().iter().map(|&size| to.make_low_part(size, cap)).collect();
        for (ends, border) in self.graph.ends.iter().zip(borders) {
            to.add_shared(Arc::new(Equality::new(
                ends.map(|node| lows[node as usize]),
                true,
                &[border],
            )));
        }
        to.add_shared(Arc::new(Regions {
            vars: [&self.vars[..], &lows].concat(),
            cap: Some(cap),
            ..self.clone()
        }));
        Some(())
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let (domains, cap) = (lowering.domains, self.cap? as usize);
        let lows = &self.vars[self.vars.len() - self.graph.node_count()..];
        let size = |(&whole, &low): (&Var, &Var)| {
            let (least, most) = domains.initial_bounds(whole);
            Size {
                whole,
                low,
                base: domains.base(low.index()) as u32,
                least: least as usize,
                most: most as usize,
            }
        };
        Some(Arc::new(Areas {
            graph: self.graph.clone(),
            joins: domains.memberships(self.borders(), &[0].into())?,
            sizes: self.sizes().iter().zip(lows).map(size).collect(),
            weights: self.weights.clone(),
            cap,
            changes: Changes::new(&[self.borders(), lows].concat(), lowering),
        }))
    }
}
