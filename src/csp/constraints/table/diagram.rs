//! A reduced decision diagram: the compiled form of automata, tables and small relations.

use super::slim_diagram::fastest_diagram;
use crate::csp::constraints::automaton::{Transition, Unrolled};
use crate::csp::model::{Constraint, for_each_assignment, require};
use crate::csp::propagator::{Cliques, Handle, Propagator, Removal};
use crate::csp::store::{Domains, Literal, Past, Pruned};
use crate::csp::value::{Value, Var, ones, unique};
use rustc_hash::FxHashMap;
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
    first_edge: Vec<u32>,
    pub(crate) edges: Vec<Edge>,
    repeats: bool,
}

/// In a larger diagram, a short explanation costs more than it saves.
const MOST_EDGES_TO_CUT: usize = 300;
/// The most transitions worth following to take in that the variables all differ.
const DISTINCT_LIMIT: usize = 10_000;
const DEAD: u32 = u32::MAX;
const USEFUL: u8 = 1;
const REACHED: u8 = 2;

impl Diagram {
    /// Works back from the end, dropping dead states and merging those with the same future.
    pub fn new(vars: &[Var], unrolled: &Unrolled, domains: &Domains) -> Diagram {
        let base = domains.base(vars[0].index());
        let (mut layers, mut first_edge, mut edges) = (Vec::new(), vec![0, 0], Vec::new());
        let mut below: Vec<u32> =
            unrolled.accepting.iter().map(|&ok| if ok { 0 } else { DEAD }).collect();
        let mut known: FxHashMap<Vec<Edge>, u32> = FxHashMap::default();
        let mut outgoing: Vec<Edge> = Vec::new();
        for layer in unrolled.layers.iter().rev() {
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
                    nodes[transitions[0].from as usize] =
                        known.get(&outgoing).copied().unwrap_or_else(|| {
                            edges.extend(&outgoing);
                            first_edge.push(edges.len() as u32);
                            known.insert(outgoing.clone(), first_edge.len() as u32 - 2);
                            first_edge.len() as u32 - 2
                        });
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
    fn distinct(&self, domains: &Domains, mut limit: usize) -> Option<Diagram> {
        let mut states: Vec<(u32, u64)> =
            self.layers[0].clone().map(|root| (root as u32, 0)).collect();
        let (mut layers, mut numbers) = (Vec::new(), FxHashMap::<(u32, u64), u32>::default());
        for &var in &self.vars {
            let (mut layer, mut following) = (Vec::new(), Vec::new());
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

    /// The first node of the layer after this one.
    #[inline]
    pub(crate) fn first_below(&self, depth: usize) -> usize {
        self.layers.get(depth + 1).map_or(0, |layer| layer.start)
    }

    pub(crate) fn nodes(&self) -> usize {
        self.first_edge.len() - 1
    }

    /// Follows the edges that are left from the root, then keeps the values on those that also lead
    /// to the end. It looks only at the nodes that it reaches, which are few deep in a search.
    fn sweep(&self, domains: &mut Domains, scratch: &mut [u64]) -> Pruned {
        let (marks, scratch) = scratch.split_at_mut(self.nodes().div_ceil(8));
        let (starts, followed) = scratch.split_at_mut(self.vars.len());
        marks.fill(0);
        let marks: &mut [u8] = wide::bytemuck::cast_slice_mut(marks);
        // Each entry is a node and, above it, the number of an edge from it.
        let (mut start, mut end) = (0, 0);
        for (depth, &var) in self.vars.iter().enumerate() {
            let (bits, previous) = (domains.bits(var), start..end);
            (start, starts[depth]) = (end, end as u64);
            let mut leave = |node: usize, followed: &mut [u64]| {
                for at in self.first_edge[node]..self.first_edge[node + 1] {
                    followed[end] = u64::from(at) << 32 | node as u64;
                    end += usize::from(self.edges[at as usize].bits & bits != 0);
                }
            };
            if depth == 0 {
                leave(self.layers[0].start, followed);
            }
            for at in previous {
                let node = self.edges[(followed[at] >> 32) as usize].to as usize;
                if std::mem::replace(&mut marks[node], REACHED) == 0 {
                    leave(node, followed);
                }
            }
            require(end > start)?;
        }
        marks[0] = USEFUL;
        for (&var, &start) in self.vars.iter().zip(&*starts).rev() {
            let mut supported = 0;
            for &entry in &followed[start as usize..end] {
                let edge = self.edges[(entry >> 32) as usize];
                let useful = marks[edge.to as usize] & USEFUL;
                marks[entry as u32 as usize] |= useful;
                supported |= edge.bits & u64::from(useful).wrapping_neg();
            }
            domains.keep_bits(var, supported)?;
            end = start as usize;
        }
        Ok(())
    }
}

impl Propagator for Diagram {
    fn run(&self, domains: &mut Domains) -> Pruned {
        require(!self.layers[0].is_empty())?;
        let room = self.nodes().div_ceil(8) + self.vars.len() + self.edges.len() + 1;
        domains.with_scratch(room, |domains, scratch| self.sweep(domains, scratch))
    }

    fn cost(&self) -> usize {
        10 + self.nodes() + self.edges.len() / 2
    }

    fn is_idempotent(&self) -> bool {
        !self.repeats
    }

    fn strengthened(&self, cliques: &Cliques, domains: &Domains) -> Option<Handle> {
        let differ = self.vars.len() <= 10 && cliques.all_differ(&self.vars);
        differ.then(|| self.distinct(domains, DISTINCT_LIMIT))?.map(fastest_diagram)
    }

    fn is_exact(&self) -> bool {
        !self.repeats
    }

    /// Finds a cut: the removed values that would reopen a path (Gange, Stuckey and Szymanek).
    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        if self.edges.len() > MOST_EDGES_TO_CUT {
            return None;
        }
        let assumed =
            |var: Var| removal.filter(|removal| removal.var == var).map(|removal| removal.bits);
        let mut finishes = vec![false; self.nodes()];
        finishes[0] = true;
        for (&var, layer) in self.vars.iter().zip(&self.layers).rev() {
            let bits = assumed(var).unwrap_or_else(|| past.bits(var));
            for node in layer.clone() {
                let leads_on = |edge: &Edge| edge.bits & bits != 0 && finishes[edge.to as usize];
                finishes[node] = self.edges_from(node).iter().any(leads_on);
            }
        }
        let mut reached = vec![false; self.nodes()];
        self.layers[0].clone().for_each(|root| reached[root] = true);
        for (&var, layer) in self.vars.iter().zip(&self.layers) {
            let live: Vec<usize> = layer.clone().filter(|&node| reached[node]).collect();
            let edges = || live.iter().flat_map(|&node| self.edges_from(node));
            let open = assumed(var).unwrap_or_else(|| {
                let cut = edges()
                    .filter(|edge| finishes[edge.to as usize])
                    .fold(0, |cut, edge| cut | edge.bits);
                why.push(Literal::of(var, cut));
                !cut
            });
            edges().for_each(|edge| reached[edge.to as usize] |= edge.bits & open != 0);
        }
        Some(0)
    }
}
