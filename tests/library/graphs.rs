//! Loops, paths, connected parts and regions, over graphs that are no grids.

use crate::{Dice, seeded, sorted};
use arcwise::petgraph::graph::{NodeIndex, UnGraph};
use arcwise::petgraph::unionfind::UnionFind;
use arcwise::petgraph::visit::EdgeRef;
use arcwise::*;
use proptest::prelude::*;

type Graph = UnGraph<(), ()>;

/// It may have parallel edges, and nodes with none.
fn graph(nodes: usize, edges: usize, dice: &mut Dice) -> Graph {
    let mut graph = Graph::default();
    (0..nodes).for_each(|_| _ = graph.add_node(()));
    for _ in 0..edges {
        let ends = dice.shuffled(0..nodes);
        graph.add_edge(NodeIndex::new(ends[0]), NodeIndex::new(ends[1]), ());
    }
    graph
}

/// For each node, all the nodes that it reaches by the edges that are used.
fn groups(graph: &Graph, is_used: impl Fn(usize, [usize; 2]) -> bool) -> Vec<Vec<usize>> {
    let (mut sets, nodes) = (UnionFind::new(graph.node_count()), 0..graph.node_count());
    for (_, [a, b]) in ends(graph).filter(|&(edge, ends)| is_used(edge, ends)) {
        sets.union(a, b);
    }
    nodes.clone().map(|a| nodes.clone().filter(|&b| sets.equiv(a, b)).collect()).collect()
}

fn ends(graph: &Graph) -> impl Iterator<Item = (usize, [usize; 2])> {
    graph.edge_references().map(|own| [own.source().index(), own.target().index()]).enumerate()
}

fn degrees(graph: &Graph, values: &[Value]) -> Vec<usize> {
    let touches =
        |node| ends(graph).filter(|own| values[own.0] != 0 && own.1.contains(&node)).count();
    (0..graph.node_count()).map(touches).collect()
}

/// The regions, unless a border lies within one.
fn regions(graph: &Graph, borders: &[Value]) -> Option<Vec<Vec<usize>>> {
    let groups = groups(graph, |edge, _| borders[edge] == 0);
    ends(graph).all(|(edge, [a, b])| borders[edge] == 0 || groups[a] != groups[b]).then_some(groups)
}

/// Holds a constraint against its meaning, alone and under `not`, and proves its explanations.
fn assert_means<C: Constraint>(
    arity: usize,
    most: Value,
    build: impl Fn(&[Var]) -> C,
    meaning: impl Fn(&[Value]) -> bool,
) {
    let mut free = Model::new();
    let vars: Vec<Var> = (0..arity).map(|_| free.variable(0..=most)).collect();
    let (mut holds, mut fails) = (free.clone(), free.clone());
    holds.add(build(&vars));
    fails.add(Not::new(build(&vars)));
    let (right, wrong): (Vec<_>, Vec<_>) =
        sorted(brute_force(&free)).into_iter().partition(|values| meaning(values));
    assert_eq!(sorted(holds.solutions()), right);
    assert_eq!(fails.count(), wrong.len() as u64);
    check_constraint(arity, 0..=most, build).unwrap();
}

type Piece = (Vec<NodeIndex>, Domain);

fn pieces(nodes: usize, dice: &mut Dice) -> Vec<Piece> {
    let piece = |dice: &mut Dice| {
        let seeds = dice.shuffled((0..nodes).map(NodeIndex::new))[..1 + dice.below(3) / 2].to_vec();
        let least = (seeds.len() + dice.below(2)) as Value;
        (seeds, Domain::from(least..=least + dice.below(4) as Value))
    };
    (0..1 + dice.below(4)).map(|_| piece(dice)).collect()
}

/// Whether the seeds in a region are just those of one piece, which may have its size.
fn is_piece(region: &[usize], pieces: &[Piece]) -> bool {
    let is_seed = |node: usize, piece: &Piece| piece.0.contains(&NodeIndex::new(node));
    let held = || region.iter().filter(|&&node| pieces.iter().any(|piece| is_seed(node, piece)));
    pieces.iter().any(|piece| {
        held().count() == piece.0.len()
            && held().all(|&node| is_seed(node, piece))
            && piece.1.contains(region.len() as Value)
    })
}

proptest! {
    #![proptest_config(seeded(12))]

    #[test]
    fn a_loop_is_one_cycle(seed: u64) {
        let graph = graph(6, 9, &mut Dice(seed));
        assert_means(9, 1, |vars| Route::single_loop(&graph, |edge| vars[edge.id().index()]), |values| {
            let degrees = degrees(&graph, values);
            let visited: Vec<usize> = (0..6).filter(|&node| degrees[node] > 0).collect();
            visited.iter().all(|&node| degrees[node] == 2)
                && visited.first().is_some_and(|&node| groups(&graph, |edge, _| values[edge] != 0)[node] == visited)
        });
    }

    #[test]
    fn paths_join_equal_labels(seed: u64, labelled in 1..=2usize) {
        let graph = graph(6, 9, &mut Dice(seed));
        let label = |node: usize| (node < 2 * labelled).then_some(node / 2);
        let build = |vars: &[Var]| Route::paths(&graph, |edge| vars[edge.id().index()], |node| label(node.index()));
        assert_means(9, 1, build, |values| {
            let (degrees, groups) = (degrees(&graph, values), groups(&graph, |edge, _| values[edge] != 0));
            (0..6).all(|node| match label(node) {
                Some(_) => degrees[node] == 1 && groups[node].contains(&(node ^ 1)),
                None => degrees[node] == 0 || (degrees[node] == 2 && label(groups[node][0]).is_some()),
            })
        });
    }

    #[test]
    fn nodes_and_edges_are_connected(seed: u64) {
        let graph = graph(7, 8, &mut Dice(seed));
        assert_means(7, 1, |vars| Connected::nodes(&graph, |node| vars[node.index()]), |values| {
            let groups = groups(&graph, |_, [a, b]| values[a] != 0 && values[b] != 0);
            let members: Vec<usize> = (0..7).filter(|&node| values[node] != 0).collect();
            members.iter().all(|&node| groups[node] == members)
        });
        assert_means(8, 1, |vars| Connected::edges(&graph, |edge| vars[edge.id().index()]), |values| {
            let mut parts = groups(&graph, |edge, _| values[edge] != 0);
            parts.retain(|part| part.len() > 1);
            parts.iter().all(|part| *part == parts[0])
        });
    }

    #[test]
    fn regions_have_their_sizes(seed: u64) {
        let graph = graph(3, 3, &mut Dice(seed));
        let build = |vars: &[Var]| Regions::new(&graph, |edge| vars[edge.id().index()], |node| vars[3 + node.index()]);
        assert_means(6, 3, build, |values| {
            regions(&graph, values).is_some_and(|all| (0..3).all(|node| all[node].len() as Value == values[3 + node]))
        });
    }

    #[test]
    fn each_region_is_a_piece(seed: u64) {
        let dice = &mut Dice(seed);
        let (graph, pieces) = (graph(6, 8, dice), pieces(6, dice));
        let build = |vars: &[Var]| Pieces::between_borders(&graph, |edge| vars[edge.id().index()], pieces.clone());
        assert_means(8, 1, build, |values| {
            regions(&graph, values).is_some_and(|all| all.iter().all(|region| is_piece(region, &pieces)))
        });
        assert_means(6, 1, |vars| Pieces::of_nodes(&graph, |node| vars[node.index()], pieces.clone()), |values| {
            let groups = groups(&graph, |_, [a, b]| values[a] != 0 && values[b] != 0);
            (0..6).all(|node| values[node] == 0 || is_piece(&groups[node], &pieces))
        });
    }
}
