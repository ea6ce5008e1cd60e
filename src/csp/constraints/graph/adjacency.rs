//! A graph in the form that is fastest to walk.

use petgraph::visit::{EdgeRef, IntoEdgeReferences, IntoNodeIdentifiers, NodeIndexable};

/// One end's view of an edge.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Link {
    pub to: u32,
    pub edge: u32,
}

/// An undirected graph, with its nodes and its edges numbered from 0.
#[derive(Clone, Debug)]
pub(crate) struct Adjacency {
    pub ends: Vec<[u32; 2]>,
    first: Vec<u32>,
    links: Vec<Link>,
}

impl Adjacency {
    pub fn new(nodes: usize, ends: Vec<[u32; 2]>) -> Adjacency {
        let mut first = vec![0u32; nodes + 1];
        ends.iter().flatten().for_each(|&node| first[node as usize] += 1);
        (0..nodes).for_each(|node| first[node + 1] += first[node]);
        let mut links = vec![Link { to: 0, edge: 0 }; 2 * ends.len()];
        for (edge, &[a, b]) in ends.iter().enumerate().rev() {
            for (from, to) in [(a, b), (b, a)] {
                first[from as usize] -= 1;
                links[first[from as usize] as usize] = Link { to, edge: edge as u32 };
            }
        }
        Adjacency { ends, first, links }
    }

    /// The nodes and the edges keep the order in which petgraph lists them. It also gives the
    /// number of each node, by petgraph's index for it.
    pub fn of<G>(graph: G) -> (Adjacency, Vec<u32>)
    where
        G: IntoNodeIdentifiers + IntoEdgeReferences + NodeIndexable,
    {
        let mut numbers = vec![u32::MAX; graph.node_bound()];
        graph.node_identifiers().zip(0..).for_each(|(node, at)| numbers[graph.to_index(node)] = at);
        let ends = |edge: G::EdgeRef| {
            [edge.source(), edge.target()].map(|end| numbers[graph.to_index(end)])
        };
        (
            Adjacency::new(
                graph.node_identifiers().count(),
                graph.edge_references().map(ends).collect(),
            ),
            numbers,
        )
    }

    pub fn node_count(&self) -> usize {
        self.first.len() - 1
    }

    pub fn nodes(&self) -> std::ops::Range<u32> {
        0..self.node_count() as u32
    }

    #[inline]
    pub fn links(&self, node: u32) -> &[Link] {
        &self.links[self.first[node as usize] as usize..self.first[node as usize + 1] as usize]
    }

    /// The groups of nodes that the links which pass a test join.
    pub fn components(&self, passes: impl Fn(u32, Link) -> bool) -> Vec<Vec<u32>> {
        let (mut visit, mut components) = (Visit::new(self), Vec::new());
        for node in self.nodes() {
            let start = visit.nodes.len();
            if !visit.has(node) {
                visit.flood(self, node, &passes);
                components.push(visit.nodes[start..].to_vec());
            }
        }
        components
    }
}

/// The nodes that a search has come to. Starting one takes no time, however large the graph.
pub(crate) struct Visit {
    /// In the order of their visits.
    pub nodes: Vec<u32>,
    /// A node has been visited if it has the present stamp.
    stamps: Vec<u64>,
    stamp: u64,
}

/// What a finished visit leaves for the next: its nodes, stamps and stamp.
type Buffers = (Vec<u32>, Vec<u64>, u64);

thread_local! {
    static SPARE: std::cell::RefCell<Vec<Buffers>> = const { std::cell::RefCell::new(Vec::new()) };
}

impl Visit {
    pub fn new(graph: &Adjacency) -> Visit {
        let (nodes, mut stamps, stamp) = SPARE.with_borrow_mut(Vec::pop).unwrap_or_default();
        stamps.resize(stamps.len().max(graph.node_count()), 0);
        let mut visit = Visit { nodes, stamps, stamp };
        visit.clear();
        visit
    }

    #[inline]
    pub fn clear(&mut self) {
        self.nodes.clear();
        self.stamp += 1;
    }

    #[inline]
    pub fn has(&self, node: u32) -> bool {
        self.stamps[node as usize] == self.stamp
    }

    /// Says whether the node is new.
    #[inline]
    pub fn add(&mut self, node: u32) -> bool {
        let is_new = std::mem::replace(&mut self.stamps[node as usize], self.stamp) != self.stamp;
        if is_new {
            self.nodes.push(node);
        }
        is_new
    }

    /// Adds a node and, breadth first, all that it reaches by links that pass a test.
    #[inline]
    pub fn flood(
        &mut self,
        graph: &Adjacency,
        start: u32,
        mut passes: impl FnMut(u32, Link) -> bool,
    ) {
        self.flood_until(graph, start, |from, link| Some(passes(from, link)));
    }

    /// The same, until the test gives `None`. It says whether it came to the end.
    #[inline]
    pub fn flood_until(
        &mut self,
        graph: &Adjacency,
        start: u32,
        mut passes: impl FnMut(u32, Link) -> Option<bool>,
    ) -> bool {
        let mut next = self.nodes.len();
        self.add(start);
        while let Some(&from) = self.nodes.get(next) {
            next += 1;
            for &link in graph.links(from) {
                match self.has(link.to) {
                    true => {}
                    false => match passes(from, link) {
                        Some(true) => _ = self.add(link.to),
                        Some(false) => {}
                        None => return false,
                    },
                }
            }
        }
        true
    }

    /// The links from visited nodes to others.
    pub fn exits<'v>(&'v self, graph: &'v Adjacency) -> impl Iterator<Item = Link> + 'v {
        self.nodes
            .iter()
            .flat_map(|&node| graph.links(node))
            .copied()
            .filter(|link| !self.has(link.to))
    }
}

impl Drop for Visit {
    fn drop(&mut self) {
        let parts = (std::mem::take(&mut self.nodes), std::mem::take(&mut self.stamps), self.stamp);
        _ = SPARE.try_with(|spare| spare.borrow_mut().push(parts));
    }
}
