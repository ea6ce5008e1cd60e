//! Propagates a decision diagram, by a sweep down from its root and one back up.

use super::diagram::Diagram;
use crate::csp::propagator::{Cliques, Handle, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{is_single, ones};
use std::array::from_fn;
use std::sync::Arc;

/// The most transitions worth following to take in that the variables all differ.
const DISTINCT_LIMIT: usize = 10_000;
const USEFUL: u8 = 1;
const REACHED: u8 = 2;
/// The values of a slim diagram.
const VALUES: usize = 10;

/// For each value, the nodes of the next or the previous layer that it leads to.
type Row<const WORDS: usize> = [[u64; VALUES]; WORDS];

/// A diagram with few values, and few nodes in each layer, so that a set of them is a word or two.
struct SlimDiagram<const WORDS: usize> {
    onward: Vec<Row<WORDS>>,
    back: Vec<Row<WORDS>>,
    diagram: Diagram,
}

/// The fastest propagator that does what `diagram` does.
pub fn fastest_diagram(diagram: Diagram) -> Handle {
    let widest = diagram.layers.iter().map(|layer| layer.len()).max().unwrap_or(0);
    let is_slim =
        !diagram.layers[0].is_empty() && diagram.edges.iter().all(|edge| edge.bits >> VALUES == 0);
    match widest {
        ..=64 if is_slim => Arc::new(SlimDiagram::<1>::new(diagram)),
        ..=128 if is_slim => Arc::new(SlimDiagram::<2>::new(diagram)),
        _ => Arc::new(diagram),
    }
}

impl Diagram {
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

    fn explanation_cost(&self) -> usize {
        self.cut_cost()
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

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        self.cut(past, removal, why)
    }
}

/// The union of the rows of some nodes, for the `values` alone.
#[inline(always)]
fn gather<const WORDS: usize>(rows: &[Row<WORDS>], nodes: [u64; WORDS], values: u64) -> Row<WORDS> {
    let mut union = [[0; VALUES]; WORDS];
    for (word, nodes) in nodes.into_iter().enumerate() {
        for row in ones(nodes).map(|node| &rows[64 * word + node]) {
            let pairs = union.as_flattened_mut().iter_mut().zip(row.as_flattened());
            pairs.for_each(|(union, nodes)| *union |= nodes);
        }
    }
    let masks: [u64; VALUES] = from_fn(|value| (values >> value & 1).wrapping_neg());
    from_fn(|word| from_fn(|value| union[word][value] & masks[value]))
}

/// Where one value leads from some nodes. Deep in a search, most variables have only one.
#[inline(always)]
fn follow<const WORDS: usize>(
    rows: &[Row<WORDS>],
    nodes: [u64; WORDS],
    value: usize,
) -> [u64; WORDS] {
    let mut union = [0; WORDS];
    for (word, nodes) in nodes.into_iter().enumerate() {
        for row in ones(nodes).map(|node| &rows[64 * word + node]) {
            union = from_fn(|word| union[word] | row[word][value]);
        }
    }
    union
}

#[inline]
fn only_value(bits: u64) -> Option<usize> {
    Some(bits.trailing_zeros() as usize).filter(|&value| is_single(bits) && value < VALUES)
}

#[inline]
fn over_all_values<const WORDS: usize>(row: &Row<WORDS>) -> [u64; WORDS] {
    from_fn(|word| row[word].iter().fold(0, |union, nodes| union | nodes))
}

impl<const WORDS: usize> SlimDiagram<WORDS> {
    fn new(diagram: Diagram) -> Self {
        let mut onward = vec![[[0; VALUES]; WORDS]; diagram.nodes()];
        let mut back = onward.clone();
        for (depth, layer) in diagram.layers.iter().enumerate() {
            for (from, node) in layer.clone().enumerate() {
                for edge in diagram.edges_from(node) {
                    let to = edge.to as usize - diagram.first_below(depth);
                    for value in ones(edge.bits) {
                        onward[node][to / 64][value] |= 1 << (to % 64);
                        back[edge.to as usize][from / 64][value] |= 1 << (from % 64);
                    }
                }
            }
        }
        SlimDiagram { onward, back, diagram }
    }

    fn sweep(&self, domains: &mut Domains, reached: &mut [[u64; WORDS]]) -> Pruned {
        let Diagram { vars, layers, .. } = &self.diagram;
        let mut nodes = from_fn(|word| u64::from(word == 0));
        for ((&var, layer), reached) in vars.iter().zip(layers).zip(&mut *reached) {
            *reached = nodes;
            let (rows, bits) = (&self.onward[layer.start..], domains.bits(var));
            nodes = match only_value(bits) {
                Some(value) => follow(rows, nodes, value),
                None => over_all_values(&gather(rows, nodes, bits)),
            };
        }
        require(nodes[0] != 0)?;
        for (depth, (&var, reached)) in vars.iter().zip(&*reached).enumerate().rev() {
            let rows = &self.back[self.diagram.first_below(depth)..];
            if let Some(value) = only_value(domains.bits(var)) {
                let above = follow(rows, nodes, value);
                nodes = from_fn(|word| above[word] & reached[word]);
                continue;
            }
            let above = gather(rows, nodes, domains.bits(var));
            let above = from_fn(|word| from_fn(|value| above[word][value] & reached[word]));
            nodes = over_all_values(&above);
            let is_used = |value: usize| above.iter().fold(0, |any, nodes| any | nodes[value]) != 0;
            domains.keep_bits(
                var,
                (0..VALUES).fold(0, |used, value| used | u64::from(is_used(value)) << value),
            )?;
        }
        Ok(())
    }
}

impl<const WORDS: usize> Propagator for SlimDiagram<WORDS> {
    fn run(&self, domains: &mut Domains) -> Pruned {
        domains.with_scratch(WORDS * self.diagram.vars.len(), |domains, scratch| {
            self.sweep(domains, scratch.as_chunks_mut().0)
        })
    }

    fn cost(&self) -> usize {
        10 + 15 * self.diagram.vars.len() + self.diagram.nodes()
    }

    fn explanation_cost(&self) -> usize {
        self.diagram.cut_cost()
    }

    fn is_idempotent(&self) -> bool {
        self.diagram.is_idempotent()
    }

    fn is_exact(&self) -> bool {
        self.diagram.is_exact()
    }

    fn strengthened(&self, cliques: &Cliques, domains: &Domains) -> Option<Handle> {
        self.diagram.strengthened(cliques, domains)
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        self.diagram.explain(past, removal, why)
    }
}
