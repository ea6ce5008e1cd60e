//! Follows the strand through each new edge, so that none closes too early or joins the wrong ends.

use crate::csp::constraints::graph::{Adjacency, Joins, Visit};
use crate::csp::propagator::{Changes, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, View};
use crate::csp::value::Var;
use std::sync::Arc;

pub(super) struct Tracer {
    pub graph: Arc<Adjacency>,
    pub edges: Vec<Literal>,
    pub labels: Option<Arc<[Option<usize>]>>,
    pub changes: Changes,
}

/// Edges that are surely used, one after another.
struct Strand {
    nodes: Visit,
    edges: Vec<u32>,
    /// `None` if it is closed.
    ends: Option<[u32; 2]>,
}

impl Tracer {
    fn new_strand(&self) -> Strand {
        Strand { nodes: Visit::new(&self.graph), edges: Vec::new(), ends: None }
    }

    /// It fails where it meets itself at a branch, which is for the degrees to refuse.
    fn trace(&self, first: u32, view: &impl View, strand: &mut Strand) -> Option<()> {
        let mut ends = self.graph.ends[first as usize];
        strand.nodes.clear();
        strand.edges.clear();
        strand.edges.push(first);
        strand.ends = None;
        if !ends.iter().all(|&end| strand.nodes.add(end)) {
            return Some(());
        }
        for side in 0..2 {
            let mut last = first;
            while let Some(link) = self
                .graph
                .links(ends[side])
                .iter()
                .find(|link| link.edge != last && view.must(self.edges[link.edge as usize]))
            {
                strand.edges.push(link.edge);
                if !strand.nodes.add(link.to) {
                    return (link.to == ends[1 - side]).then_some(());
                }
                (ends[side], last) = (link.to, link.edge);
            }
        }
        strand.ends = Some(ends);
        Some(())
    }

    /// The edges that are surely used, and are away from the strand.
    fn elsewhere<'t>(
        &'t self,
        strand: &'t Strand,
        view: &'t impl View,
    ) -> impl Iterator<Item = Literal> + 't {
        let all = self.edges.iter().zip(&self.graph.ends);
        all.filter(|&(&edge, ends)| view.must(edge) && !strand.nodes.has(ends[0])).map(|own| *own.0)
    }

    /// Whether it is closed where only paths may be, or joins two different labels.
    fn is_wrong_path(&self, strand: &Strand) -> bool {
        let Some(labels) = &self.labels else { return false };
        strand.ends.is_none_or(|[a, b]| {
            labels[a as usize].zip(labels[b as usize]).is_some_and(|(a, b)| a != b)
        })
    }
}

impl Propagator for Tracer {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let (mut strand, mut done) = (self.new_strand(), Visit::new(&self.graph));
        for edge in self.changes.take(domains) {
            let is_new = domains.must(self.edges[edge]) && !done.has(self.graph.ends[edge][0]);
            if !is_new || self.trace(edge as u32, domains, &mut strand).is_none() {
                continue;
            }
            strand.nodes.nodes.iter().for_each(|&node| _ = done.add(node));
            if self.is_wrong_path(&strand) {
                return domains.make_true(self.edges[edge].opposite());
            }
            let Some([a, b]) = strand.ends else {
                let mut away = self
                    .edges
                    .iter()
                    .zip(&self.graph.ends)
                    .filter(|own| !strand.nodes.has(own.1[0]));
                return away.try_for_each(|(edge, _)| domains.make_true(edge.opposite()));
            };
            for link in self.graph.links(a).iter().filter(|link| link.to == b) {
                let closer = self.edges[link.edge as usize];
                if Joins::of(closer, domains) == Joins::Maybe
                    && (self.labels.is_some() || self.elsewhere(&strand, domains).next().is_some())
                {
                    domains.make_true(closer.opposite())?;
                }
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        if self.watched().is_empty() { 160 + 4 * self.edges.len() } else { 160 }
    }

    fn watched(&self) -> &[Var] {
        self.changes.watched()
    }

    fn notify(&self, position: usize, domains: &mut Domains) -> bool {
        domains.must(self.edges[position]) && {
            self.changes.note(position, domains);
            true
        }
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let own = self.changes.positions_of(removal?.var).next()?;
        past.suppose(removal, why, |view, why| {
            let (mut strand, mut done) = (self.new_strand(), Visit::new(&self.graph));
            [own].into_iter().chain(0..self.edges.len()).any(|edge| {
                let is_new = view.must(self.edges[edge]) && !done.has(self.graph.ends[edge][0]);
                if !is_new || self.trace(edge as u32, view, &mut strand).is_none() {
                    return false;
                }
                strand.nodes.nodes.iter().for_each(|&node| _ = done.add(node));
                let is_loop = self.labels.is_none() && strand.ends.is_none();
                let other = is_loop.then(|| view.oldest(self.elsewhere(&strand, view))).flatten();
                let fails = other.is_some() || self.is_wrong_path(&strand);
                let used = strand.edges.iter().map(|&edge| self.edges[edge as usize]).chain(other);
                why.extend(used.filter(|_| fails).map(Literal::opposite));
                fails
            })
        })
    }
}
