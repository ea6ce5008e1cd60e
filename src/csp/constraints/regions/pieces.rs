use super::patch::Patch;
use super::sizes::{divided_by, join_within};
use crate::csp::constraints::cnf::Formula;
use crate::csp::constraints::graph::{Adjacency, Link, Visit};
use crate::csp::model::{BuiltIn, Constraint, Decomposer, Hooks};
use crate::csp::store::{Domains, Flag, Pruned, require};
use crate::csp::value::{Domain, Value, Var};
use petgraph::visit::{IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};
use std::collections::BTreeMap;
use std::sync::Arc;

/// Every region is one of some pieces. A piece is some nodes, its seeds, and the sizes that it may
/// have. Its region holds those seeds, and no other piece's.
///
/// With just as many nodes as seeds, a piece is a placed shape, and this is an exact cover.
///
/// ```
/// use arcwise::petgraph::{graph::UnGraph, visit::EdgeRef};
/// use arcwise::{Model, Pieces};
///
/// let mut model = Model::new();
/// let borders: [_; 3] = model.variables(0..=1);
/// let path = UnGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3)]);
/// let pieces = [(vec![0.into()], (1..=2).into()), (vec![3.into()], (1..=4).into())];
/// model.add(Pieces::between_borders(&path, |edge| borders[edge.id().index()], pieces));
/// assert_eq!(model.count(), 2);
/// ```
#[derive(Clone, Debug)]
pub struct Pieces {
    vars: Vec<Var>,
    graph: Adjacency,
    /// The values that put a node in a region. With none, the variables are the edges' borders.
    values: Option<Domain>,
    /// The sizes, by the sorted seeds.
    pieces: BTreeMap<Vec<u32>, Domain>,
    is_seed: Vec<bool>,
}

impl Pieces {
    /// An edge whose variable is not 0 is a border, and must lie between two different regions. A
    /// piece with no seeds is left out.
    pub fn between_borders<G>(
        graph: G,
        border_of: impl FnMut(G::EdgeRef) -> Var,
        pieces: impl IntoIterator<Item = (Vec<G::NodeId>, Domain)>,
    ) -> Pieces
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable,
    {
        Pieces::on_petgraph(graph, graph.edge_references().map(border_of).collect(), None, pieces)
    }

    /// The regions are the connected groups of nodes whose variables are not 0.
    pub fn of_nodes<G>(
        graph: G,
        var_of: impl FnMut(G::NodeId) -> Var,
        pieces: impl IntoIterator<Item = (Vec<G::NodeId>, Domain)>,
    ) -> Pieces
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable,
    {
        Pieces::on_petgraph(
            graph,
            graph.node_identifiers().map(var_of).collect(),
            Some(Domain::nonzero()),
            pieces,
        )
    }

    fn on_petgraph<G>(
        graph: G,
        vars: Vec<Var>,
        values: Option<Domain>,
        pieces: impl IntoIterator<Item = (Vec<G::NodeId>, Domain)>,
    ) -> Pieces
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable,
    {
        let (adjacency, numbers) = Adjacency::of(graph);
        let seeds = |seeds: Vec<G::NodeId>| {
            seeds.into_iter().map(|seed| numbers[graph.to_index(seed)]).collect()
        };
        Pieces::on(adjacency, vars, values, pieces.into_iter().map(|own| (seeds(own.0), own.1)))
    }

    pub(crate) fn on(
        graph: Adjacency,
        vars: Vec<Var>,
        values: Option<Domain>,
        all: impl Iterator<Item = (Vec<u32>, Domain)>,
    ) -> Pieces {
        let (mut pieces, mut is_seed) =
            (BTreeMap::<Vec<u32>, Domain>::new(), vec![false; graph.node_count()]);
        for (mut seeds, sizes) in all.filter(|own| !own.0.is_empty()) {
            seeds.sort_unstable();
            seeds.dedup();
            seeds.iter().for_each(|&seed| is_seed[seed as usize] = true);
            let sizes =
                sizes.intersection(&Domain::between(seeds.len() as i64, graph.node_count() as i64));
            let known = pieces.entry(seeds).or_default();
            *known = Domain::of_runs(known.runs().into_iter().chain(sizes.runs()));
        }
        pieces.retain(|_, sizes| !sizes.is_empty());
        Pieces { vars, graph, values, pieces, is_seed }
    }

    /// The nodes that a piece may hold, seeds first, if it may be there at all.
    fn reach(
        &self,
        seeds: &[u32],
        sizes: &Domain,
        passes: impl Fn(Link) -> bool,
    ) -> Option<Vec<u32>> {
        let (most, mut visit) = (sizes.max()? as usize, Visit::new(&self.graph));
        let is_own = |node: u32| seeds.binary_search(&node).is_ok();
        // The steps to each node from the first seed, and from the last.
        let mut within = |start: u32| {
            let (mut steps, mut at) = (vec![0], 0);
            let mut order = vec![start];
            visit.clear();
            visit.flood(&self.graph, start, |from, link| {
                at += order[at..].iter().take_while(|&&node| node != from).count();
                let is_free = most > seeds.len() && !self.is_seed[link.to as usize];
                let is_near = steps[at] + 1 < most && (is_free || is_own(link.to)) && passes(link);
                if is_near {
                    steps.push(steps[at] + 1);
                    order.push(link.to);
                }
                is_near
            });
            let mut found: Vec<(u32, usize)> = order.into_iter().zip(steps).collect();
            found.sort_unstable();
            found
        };
        let (first, last) = (within(seeds[0]), within(seeds[seeds.len() - 1]));
        let steps = |all: &[(u32, usize)], node: u32| {
            Some(all[all.binary_search_by_key(&node, |own| own.0).ok()?].1)
        };
        let apart = steps(&last, seeds[0])?;
        // A tree that joins three nodes has at least half as many edges as a round trip through them.
        let fits = |&&(node, own): &&(u32, usize)| {
            steps(&last, node).is_some_and(|other| (own + other + apart).div_ceil(2) < most)
        };
        let (own, rest): (Vec<u32>, Vec<u32>) =
            first.iter().filter(fits).map(|own| own.0).partition(|&node| is_own(node));
        (own.len() == seeds.len() && sizes.floor((own.len() + rest.len()) as i64).is_some())
            .then(|| [own, rest].concat())
    }

    /// Whether a link may be within a region, and whether it surely is.
    fn link(&self, from: u32, link: Link, domains: &Domains) -> (bool, bool) {
        let Some(values) = &self.values else {
            let border = self.vars[link.edge as usize];
            return (domains.contains(border, 0), domains.value(border) == Some(0));
        };
        let ends = [from, link.to].map(|node| self.vars[node as usize]);
        (
            ends.iter().all(|&var| domains.intersects(var, values)),
            ends.iter().all(|&var| domains.is_within(var, values)),
        )
    }

    /// The nodes that a piece surely holds and those that it may hold, if it can still be there.
    fn survey(&self, seeds: &[u32], sizes: &Domain, domains: &Domains) -> Option<[Vec<u32>; 2]> {
        let mut sure = Visit::new(&self.graph);
        seeds.iter().for_each(|&seed| {
            sure.flood(&self.graph, seed, |from, link| self.link(from, link, domains).1)
        });
        let is_full = sizes.ceiling(sure.nodes.len() as i64 + 1).is_none();
        let passes =
            |link: Link| self.link(link.to, link, domains).0 && (!is_full || sure.has(link.to));
        let reach = self.reach(seeds, sizes, passes)?;
        let fits = reach.iter().filter(|&&node| sure.has(node)).count() == sure.nodes.len()
            && sizes
                .ceiling(sure.nodes.len() as i64)
                .is_some_and(|least| least as usize <= reach.len());
        let is_needed = sizes.ceiling(sure.nodes.len() as i64) == Some(reach.len() as Value);
        fits.then(|| [if is_needed { reach.clone() } else { sure.nodes.clone() }, reach])
    }
}

impl Constraint for Pieces {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let regions = match &self.values {
            None => divided_by(&self.graph, values),
            Some(wanted) => {
                let is_in = |node: u32| wanted.contains(values[node as usize]);
                let groups = self.graph.components(|from, link| is_in(from) && is_in(link.to));
                Some(groups.into_iter().filter(|group| is_in(group[0])).collect())
            }
        };
        let is_piece = |region: &Vec<u32>| {
            let mut seeds: Vec<u32> =
                region.iter().copied().filter(|&node| self.is_seed[node as usize]).collect();
            seeds.sort_unstable();
            self.pieces.get(&seeds).is_some_and(|sizes| sizes.contains(region.len() as Value))
        };
        regions.is_some_and(|regions| regions.iter().all(is_piece))
    }

    /// What all the pieces that may hold a node agree on, holds if the node is in a region.
    fn prune(&self, domains: &mut Domains) -> Pruned {
        let graph = &self.graph;
        if self.values.is_none() {
            join_within(graph, &self.vars, domains)?;
        }
        // For each node, how many pieces may hold it. For each of its links, how many of those may
        // hold the other end too, and how many must.
        let mut holders = vec![0; graph.node_count()];
        let mut votes: Vec<Vec<[usize; 2]>> =
            graph.nodes().map(|node| vec![[0, 0]; graph.links(node).len()]).collect();
        for own in
            self.pieces.iter().filter_map(|(seeds, sizes)| self.survey(seeds, sizes, domains))
        {
            let [sure, reach] =
                own.map(|nodes| nodes.into_iter().collect::<rustc_hash::FxHashSet<u32>>());
            for &node in &reach {
                holders[node as usize] += 1;
                let links = graph.links(node);
                let ways = links.iter().filter(|link| reach.contains(&link.to));
                let is_only_way = reach.len() > 1 && ways.count() == 1;
                for (link, [may, must]) in links.iter().zip(&mut votes[node as usize]) {
                    *may += usize::from(reach.contains(&link.to));
                    let must_grow =
                        is_only_way && reach.contains(&link.to) && !self.is_seed[node as usize];
                    *must += usize::from(sure.contains(&link.to) || must_grow);
                }
            }
        }
        for (node, (holders, votes)) in graph.nodes().zip(holders.into_iter().zip(votes)) {
            let mut links = graph.links(node).iter().zip(votes);
            match &self.values {
                None => {
                    require(holders > 0)?;
                    links.try_for_each(|(link, [may, must])| {
                        match self.vars[link.edge as usize] {
                            border if may == 0 => domains.remove(border, 0),
                            border if must == holders => domains.assign(border, 0),
                            _ => Ok(()),
                        }
                    })?
                }
                Some(values) if holders == 0 => {
                    domains.exclude(self.vars[node as usize], values)?
                }
                Some(values) if domains.is_within(self.vars[node as usize], values) => links
                    .try_for_each(|(link, [may, must])| match self.vars[link.to as usize] {
                        other if may == 0 => domains.exclude(other, values),
                        other if must == holders => domains.keep(other, values),
                        _ => Ok(()),
                    })?,
                Some(_) => {}
            }
        }
        Ok(())
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Pieces {
    /// A Boolean for each piece, and for each other node that it may hold.
    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        let (graph, of_nodes) = (&self.graph, self.values.is_some());
        // That a node is in a region, or that an edge is no border.
        let flags = to.flags(&self.vars, self.values.as_ref().unwrap_or(&[0].into()))?;
        let mut holders: Vec<Vec<Flag>> = graph
            .nodes()
            .map(|node| Vec::from_iter(of_nodes.then(|| !flags[node as usize])))
            .collect();
        let (mut formula, mut places) = (Formula::default(), vec![None::<u32>; graph.node_count()]);
        let is_taken = |node: u32| {
            self.is_seed[node as usize]
                && self.values.as_ref().is_some_and(|own| {
                    to.values_of(self.vars[node as usize])
                        .intersection(&own.complement())
                        .is_empty()
                })
        };
        let taken: Vec<bool> = graph.nodes().map(is_taken).collect();
        for (seeds, sizes) in &self.pieces {
            let touches_other = |link: Link| {
                graph
                    .links(link.to)
                    .iter()
                    .any(|next| taken[next.to as usize] && !seeds.contains(&next.to))
            };
            let Some(reach) = self.reach(seeds, sizes, |link| !of_nodes || !touches_other(link))
            else {
                continue;
            };
            let chosen = to.boolean();
            let holds: Vec<Flag> = (0..reach.len())
                .map(|at| if at < seeds.len() { chosen } else { to.boolean() })
                .collect();
            reach.iter().zip(0..).for_each(|(&node, at)| places[node as usize] = Some(at));
            let mut ends = Vec::new();
            for ((&node, &own), at) in reach.iter().zip(&holds).zip(0..) {
                holders[node as usize].push(own);
                if own != chosen {
                    formula.clause([!own, chosen]);
                }
                for link in graph.links(node) {
                    let goes_on = flags[if of_nodes { link.to } else { link.edge } as usize];
                    let Some(place) = places[link.to as usize] else {
                        formula.clause([!own, !goes_on]);
                        continue;
                    };
                    let other = holds[place as usize];
                    if other != chosen {
                        formula.clause([!own, !goes_on, other]);
                    }
                    if !of_nodes && at <= place {
                        formula.clause([!own, !other, goes_on]);
                    }
                    ends.extend((at < place).then_some([at, place]));
                }
            }
            reach.iter().for_each(|&node| places[node as usize] = None);
            if reach.len() > seeds.len() {
                to.add_shared(Arc::new(Patch::new(
                    Adjacency::new(reach.len(), ends),
                    holds,
                    seeds.len(),
                    sizes,
                )));
            }
        }
        holders.iter().for_each(|holders| formula.exactly_one(holders));
        to.add_all(formula.finish());
        Some(())
    }
}
