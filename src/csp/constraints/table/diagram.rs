//! A reduced decision diagram: the compiled form of automata, tables and small relations.

use super::unrolled::{Transition, Unrolled};
use crate::csp::model::{Constraint, for_each_assignment};
use crate::csp::store::Domains;
use crate::csp::value::{Value, Var, ones, unique};
use rustc_hash::{FxBuildHasher, FxHashMap};
use std::hash::BuildHasher;
use std::ops::Range;

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub(crate) struct Edge {
    pub bits: u64,
    pub to: u32,
}

/// Each path from the root to node 0 is a satisfying assignment, one variable a layer.
pub struct Diagram {
    pub(crate) vars: Vec<Var>,
    /// The nodes of each layer. The first has only the root, or nothing if there is no path.
    pub(crate) layers: Vec<Range<usize>>,
    pub(crate) first_edge: Vec<u32>,
    pub(crate) edges: Vec<Edge>,
    pub(crate) repeats: bool,
}

const DEAD: u32 = u32::MAX;

impl Diagram {
    /// Works back from the end, dropping dead states and merging those with the same future.
    pub fn new(vars: &[Var], unrolled: &Unrolled, domains: &Domains) -> Diagram {
        let (mut layers, mut first_edge, mut edges) =
            (Vec::new(), vec![0u32, 0], Vec::<Edge>::new());
        let mut below: Vec<u32> =
            unrolled.accepting.iter().map(|&ok| if ok { 0 } else { DEAD }).collect();
        let mut known: FxHashMap<u64, u32> = FxHashMap::default();
        let mut outgoing: Vec<Edge> = Vec::new();
        for (layer, var) in unrolled.layers.iter().zip(vars).rev() {
            let base = domains.base(var.index());
            let first_node = first_edge.len() - 1;
            let mut nodes = vec![DEAD; layer.last().map_or(0, |last| last.from as usize + 1)];
            for transitions in layer.chunk_by(|a, b| a.from == b.from) {
                outgoing.clear();
                outgoing.extend(transitions.iter().filter_map(
                    |&Transition { value, to, .. }| {
                        let to = below.get(to as usize).copied().filter(|&to| to != DEAD)?;
                        Some(Edge { bits: 1 << (i64::from(value) - base), to })
                    },
                ));
                outgoing.sort_unstable_by_key(|edge| edge.to);
                outgoing.dedup_by(|later, earlier| {
                    earlier.bits |= if later.to == earlier.to { later.bits } else { 0 };
                    later.to == earlier.to
                });
                if !outgoing.is_empty() {
                    // Two futures with one hash are merely left unmerged.
                    let twin = known.entry(FxBuildHasher.hash_one(&outgoing)).or_insert(DEAD);
                    let own = |node: u32| {
                        first_edge[node as usize] as usize..first_edge[node as usize + 1] as usize
                    };
                    if *twin == DEAD || edges[own(*twin)] != outgoing {
                        edges.extend(&outgoing);
                        first_edge.push(edges.len() as u32);
                        *twin = first_edge.len() as u32 - 2;
                    }
                    nodes[transitions[0].from as usize] = *twin;
                }
            }
            known.clear();
            layers.push(first_node..first_edge.len() - 1);
            below = nodes;
        }
        layers.reverse();
        Diagram {
            vars: vars.to_vec(),
            layers,
            first_edge,
            edges,
            repeats: unique(vars).len() < vars.len(),
        }
    }

    /// `tuples` must be sorted, so that they form a trie.
    pub fn of_tuples<'t>(
        vars: &[Var],
        tuples: impl Iterator<Item = &'t [Value]>,
        domains: &Domains,
    ) -> Diagram {
        let mut layers: Vec<Vec<Transition>> = vec![Vec::new(); vars.len()];
        let mut previous: &[Value] = &[];
        for tuple in tuples
            .filter(|tuple| vars.iter().zip(*tuple).all(|(&var, &v)| domains.contains(var, v)))
        {
            let shared = previous.iter().zip(tuple).take_while(|(a, b)| a == b).count();
            for at in shared..vars.len() {
                let from = if at == 0 { 0 } else { layers[at - 1].len() as u32 - 1 };
                let to = layers[at].len() as u32;
                layers[at].push(Transition { from, value: tuple[at], to });
            }
            previous = tuple;
        }
        let accepting = vec![true; layers[vars.len() - 1].len()];
        Diagram::new(vars, &Unrolled { layers, accepting }, domains)
    }

    /// The paths that use no value twice, unless that takes more than `limit` transitions.
    pub fn distinct(&self, domains: &Domains, mut limit: usize) -> Option<Diagram> {
        let mut states: Vec<(u32, u64)> =
            self.layers[0].clone().map(|root| (root as u32, 0)).collect();
        let (mut layers, mut numbers) = (Vec::new(), FxHashMap::<(u32, u64), u32>::default());
        for &var in &self.vars {
            let mut layer = Vec::with_capacity(4 * states.len());
            let mut following = Vec::with_capacity(2 * states.len());
            for (&(node, used), from) in states.iter().zip(0..) {
                for edge in self.edges_from(node as usize) {
                    for bit in ones(edge.bits & !used) {
                        let to = *numbers.entry((edge.to, used | 1 << bit)).or_insert_with_key(
                            |&state| {
                                following.push(state);
                                following.len() as u32 - 1
                            },
                        );
                        layer.push(Transition {
                            from,
                            value: domains.value_at(var.index(), bit),
                            to,
                        });
                    }
                }
                limit.checked_sub(layer.len())?;
            }
            limit -= layer.len();
            numbers.clear();
            layers.push(layer);
            states = following;
        }
        Some(Diagram::new(
            &self.vars,
            &Unrolled { layers, accepting: vec![true; states.len()] },
            domains,
        ))
    }

    /// Tries every assignment.
    pub fn of_test(constraint: &dyn Constraint, domains: &Domains) -> Diagram {
        let (scope, vars) = (constraint.scope(), unique(constraint.scope()));
        let positions: Vec<usize> =
            vars.iter().filter_map(|var| scope.iter().position(|v| v == var)).collect();
        let mut tuples: Vec<Value> = Vec::new();
        for_each_assignment(scope, domains, |values| {
            if constraint.is_satisfied(values) {
                tuples.extend(positions.iter().map(|&at| values[at]));
            }
        });
        Diagram::of_tuples(&vars, tuples.chunks(vars.len()), domains)
    }

    #[inline]
    pub(crate) fn edges_from(&self, node: usize) -> &[Edge] {
        &self.edges[self.first_edge[node] as usize..self.first_edge[node + 1] as usize]
    }

    pub(crate) fn nodes(&self) -> usize {
        self.first_edge.len() - 1
    }
}
