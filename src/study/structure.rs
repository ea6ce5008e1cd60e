//! How far a constraint graph is from a tree: its width, an elimination ordering, a cycle cutset and
//! a tree decomposition. All are of the graph of peers, as in Dechter's *Constraint Processing*.

use crate::csp::{Model, Var};
use std::collections::BTreeSet;

/// A graph with more edges has no structure worked out.
const MOST_EDGES: usize = 2_000_000;
/// The steps that one elimination may take.
const MOST_STEPS: usize = 400_000_000;
/// Min-fill looks at every variable's neighbourhood for each that it takes, so it is for small graphs.
const MOST_FOR_MIN_FILL: usize = 150;

/// For each variable, its peers in rising order.
#[derive(Clone)]
pub(super) struct Peers(pub Vec<Vec<usize>>);

/// The variables taken out one by one, each joining its neighbours as it goes.
pub(super) struct Elimination {
    /// In the order taken, each with the neighbours that it then had.
    pub steps: Vec<(usize, Vec<usize>)>,
    /// Those that were left once they all were neighbours.
    pub clique: Vec<usize>,
}

/// Sets of variables, and the edges of a tree among them.
pub(super) struct TreeDecomposition {
    pub bags: Vec<Vec<usize>>,
    pub edges: Vec<(usize, usize)>,
}

impl Peers {
    pub fn of(model: &Model) -> Option<Peers> {
        let (graph, mut ends) = (model.graph(), 0);
        let peers = |var: Var| {
            let own = Vec::from_iter(graph.peers(var).into_iter().map(Var::index));
            ends += own.len();
            (ends <= 2 * MOST_EDGES).then_some(own)
        };
        model.vars().map(peers).collect::<Option<_>>().map(Peers)
    }

    /// The least width of any ordering, which taking out a variable of least degree each time finds
    /// (Freuder, 1982).
    pub fn width(&self) -> usize {
        let (mut rest, mut width) = (Remainder::new(self), 0);
        while let Some(&(degree, var)) = rest.by_degree.first() {
            width = width.max(degree);
            rest.remove(var);
        }
        width
    }

    /// Variables without which there is no cycle, none of them spare. It takes one of greatest degree
    /// each time that the trees have been pruned away, so a smaller set may exist.
    pub fn cutset(&self) -> Vec<usize> {
        let (mut rest, mut cutset) = (Remainder::new(self), Vec::new());
        while let Some((&(least, leaf), &(_, hub))) =
            rest.by_degree.first().zip(rest.by_degree.last())
        {
            cutset.extend((least > 1).then_some(hub));
            rest.remove(if least > 1 { hub } else { leaf });
        }
        let mut trees = petgraph::unionfind::UnionFind::<usize>::new(self.0.len());
        let mut is_back = vec![false; self.0.len()];
        let is_cut: BTreeSet<usize> = cutset.iter().copied().collect();
        let others = (0..self.0.len()).filter(|var| !is_cut.contains(var));
        for var in others.chain(cutset.into_iter().rev()) {
            let back = || self.0[var].iter().copied().filter(|&peer| is_back[peer]);
            let roots = BTreeSet::from_iter(back().map(|peer| trees.find_mut(peer)));
            is_back[var] = roots.len() == back().count();
            roots.into_iter().filter(|_| is_back[var]).for_each(|root| _ = trees.union(root, var));
        }
        (0..self.0.len()).filter(|&var| !is_back[var]).collect()
    }

    /// The better of the min-degree and the min-fill heuristics, unless that takes too long.
    pub fn elimination(&self) -> Option<Elimination> {
        let by_fill =
            (self.0.len() <= MOST_FOR_MIN_FILL).then(|| self.clone().eliminate(true)).flatten();
        by_fill.into_iter().chain(self.clone().eliminate(false)).min_by_key(Elimination::width)
    }

    fn eliminate(mut self, by_fill: bool) -> Option<Elimination> {
        let mut left = BTreeSet::from_iter(self.0.iter().map(Vec::len).zip(0..));
        let (mut steps, mut effort) = (Vec::new(), 0);
        while let Some(&(_, lightest)) = left.first().filter(|first| first.0 + 1 < left.len()) {
            let least_fill = || left.iter().map(|own| own.1).min_by_key(|&var| self.fill(var));
            let var = by_fill.then(least_fill).flatten().unwrap_or(lightest);
            let neighbours = std::mem::take(&mut self.0[var]);
            left.remove(&(neighbours.len(), var));
            for &peer in &neighbours {
                let own = &mut self.0[peer];
                left.remove(&(own.len(), peer));
                effort += own.len() + neighbours.len();
                own.extend(&neighbours);
                // A stable sort merges the two runs in one pass.
                own.sort();
                own.dedup();
                own.retain(|&other| other != var && other != peer);
                left.insert((own.len(), peer));
            }
            steps.push((var, neighbours));
            (effort <= MOST_STEPS).then_some(())?;
        }
        Some(Elimination { steps, clique: left.into_iter().map(|own| own.1).collect() })
    }

    /// The edges that taking a variable out would add.
    fn fill(&self, var: usize) -> usize {
        let own = &self.0[var];
        let strangers = |(at, &a): (usize, &usize)| {
            own[..at].iter().filter(|b| self.0[a].binary_search(b).is_err()).count()
        };
        own.iter().enumerate().map(strangers).sum()
    }
}

/// What is left of a graph, as variables are taken out with no edge added.
struct Remainder<'p> {
    peers: &'p Peers,
    degrees: Vec<usize>,
    by_degree: BTreeSet<(usize, usize)>,
}

impl Remainder<'_> {
    fn new(peers: &Peers) -> Remainder<'_> {
        let degrees = Vec::from_iter(peers.0.iter().map(Vec::len));
        Remainder { peers, by_degree: degrees.iter().copied().zip(0..).collect(), degrees }
    }

    fn remove(&mut self, var: usize) {
        self.by_degree.remove(&(self.degrees[var], var));
        for &peer in &self.peers.0[var] {
            if self.by_degree.remove(&(self.degrees[peer], peer)) {
                self.degrees[peer] -= 1;
                self.by_degree.insert((self.degrees[peer], peer));
            }
        }
    }
}

impl Elimination {
    pub fn width(&self) -> usize {
        self.steps
            .iter()
            .map(|step| step.1.len())
            .fold(self.clique.len().saturating_sub(1), usize::max)
    }

    /// The order in which to search, which is the reverse of that of elimination.
    pub fn ordering(&self) -> Vec<usize> {
        self.clique.iter().copied().chain(self.steps.iter().rev().map(|step| step.0)).collect()
    }

    /// Each variable and its neighbours are a bag, which hangs from that of its first neighbour to go.
    /// Where that holds no more than the neighbours, it grows instead.
    pub fn tree_decomposition(&self) -> TreeDecomposition {
        let mut tree = TreeDecomposition { bags: vec![self.clique.clone()], edges: Vec::new() };
        // For each variable, its position in the ordering and its bag.
        let mut homes = vec![(0, 0); self.clique.len() + self.steps.len()];
        for ((var, neighbours), position) in self.steps.iter().rev().zip(1..) {
            let mut bag = neighbours.iter().map(|&own| homes[own]).max().unwrap_or_default().1;
            if tree.bags[bag].len() > neighbours.len() {
                tree.edges.push((bag, tree.bags.len()));
                bag = tree.bags.len();
                tree.bags.push(neighbours.clone());
            }
            tree.bags[bag].push(*var);
            homes[*var] = (position, bag);
        }
        tree.bags.iter_mut().for_each(|bag| bag.sort_unstable());
        tree
    }
}
