//! Propagates a decision diagram where it can keep no state, by a sweep down from its root and one back up.

use super::diagram::Diagram;
use super::tabulate::diagram_propagator;
use crate::csp::propagator::{Handle, Lowering, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, require};

/// The most transitions worth following to take in that the variables all differ.
const DISTINCT_LIMIT: usize = 10_000;
const USEFUL: u8 = 1;
const REACHED: u8 = 2;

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

    fn strengthened(&self, lowering: &Lowering) -> Option<Handle> {
        let differ = self.vars.len() <= 10 && lowering.cliques.all_differ(&self.vars);
        differ
            .then(|| self.distinct(lowering.domains, DISTINCT_LIMIT))?
            .map(|own| diagram_propagator(own, lowering))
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
