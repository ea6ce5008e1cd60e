//! Covers a graph of `!=` pairs with large cliques, greedily.

use super::definition::AllDifferent;
use crate::csp::model::{Merge, Model, Shared};
use crate::csp::value::Var;
use petgraph::csr::Csr;
use rustc_hash::FxHashSet;
use std::borrow::Cow;

/// Steps of looking for cliques, after which the remaining pairs stay pairs.
const EFFORT: usize = 50_000_000;

pub(crate) struct CliqueCover {
    /// Each has at least three variables.
    pub cliques: Vec<Vec<Var>>,
    /// For each pair, whether a clique or an earlier pair says the same.
    pub merged: Vec<bool>,
}

pub(crate) fn cover_with_cliques(variables: usize, pairs: &[(Var, Var)]) -> CliqueCover {
    let mut arcs: Vec<(u32, u32)> =
        pairs.iter().flat_map(|(a, b)| [(a.0, b.0), (b.0, a.0)]).collect();
    arcs.sort_unstable();
    arcs.dedup();
    let graph: Csr = Csr::from_sorted_edges(&arcs).expect("the arcs are sorted");
    let mut growth = Growth { graph: &graph, is_candidate: vec![false; variables], effort: 0 };
    let mut covered: FxHashSet<(Var, Var)> = FxHashSet::default();
    let mut cliques = Vec::new();
    let ordered = pairs.iter().map(|&(a, b)| (a.min(b), a.max(b)));
    for (a, b) in ordered.clone() {
        if growth.effort < EFFORT && !covered.contains(&(a, b)) {
            let clique = growth.around(a, b);
            if clique.len() > 2 {
                for (at, &low) in clique.iter().enumerate() {
                    covered.extend(clique[at + 1..].iter().map(|&high| (low, high)));
                }
                cliques.push(clique);
            }
        }
    }
    CliqueCover { cliques, merged: ordered.map(|pair| !covered.insert(pair)).collect() }
}

struct Growth<'g> {
    graph: &'g Csr,
    is_candidate: Vec<bool>,
    effort: usize,
}

impl Growth<'_> {
    /// Grows a clique, each time by the variable that keeps the most candidates.
    fn around(&mut self, a: Var, b: Var) -> Vec<Var> {
        let mut clique = vec![a];
        let mut candidates = self.graph.neighbors_slice(a.0).to_vec();
        let mut next = Some(b.0);
        while let Some(member) = next {
            clique.push(Var(member));
            self.effort += candidates.len();
            candidates.retain(|&other| self.graph.contains_edge(member, other));
            next = self.best_connected(&candidates);
        }
        clique.sort_unstable();
        clique
    }

    fn best_connected(&mut self, candidates: &[u32]) -> Option<u32> {
        const COMPARED: usize = 32;
        candidates.iter().for_each(|&node| self.is_candidate[node as usize] = true);
        let best = candidates.iter().copied().take(COMPARED).max_by_key(|&node| {
            let neighbours = self.graph.neighbors_slice(node);
            self.effort += neighbours.len();
            neighbours.iter().filter(|&&other| self.is_candidate[other as usize]).count()
        });
        candidates.iter().for_each(|&node| self.is_candidate[node as usize] = false);
        best
    }
}

impl Model {
    /// Finds cliques among the [`AllDifferent`] constraints on two variables, and puts one
    /// all-different in the place of each clique's pairs. The solutions stay the same, and
    /// propagation gets stronger. Earlier [`ConstraintId`](crate::ConstraintId)s no longer hold.
    pub fn merge_cliques(&mut self) {
        let pair_of = |constraint: &Shared| match constraint.as_kind::<AllDifferent>()?.plain()? {
            &[a, b] if a != b => Some((a, b)),
            _ => None,
        };
        let pairs: Vec<(Var, Var)> = self.constraints.iter().filter_map(pair_of).collect();
        let cover = cover_with_cliques(self.domains.len(), &pairs);
        let mut merged = cover.merged.into_iter();
        let old = std::mem::take(&mut self.constraints)
            .into_iter()
            .zip(std::mem::take(&mut self.rule_names));
        let mut pairs = Vec::new();
        for (position, (constraint, name)) in old.enumerate() {
            if pair_of(&constraint).is_none() || merged.next() == Some(false) {
                self.add_shared(name, constraint);
            } else {
                pairs.push((position, name, constraint));
            }
        }
        let cliques = self.constraints.len()..self.constraints.len() + cover.cliques.len();
        for clique in cover.cliques {
            let names: Vec<Cow<str>> = clique.iter().map(|&var| self.variable_name(var)).collect();
            self.add_named(&format!("distinct({})", names.join(", ")), AllDifferent::new(clique));
        }
        self.merges.extend((!pairs.is_empty()).then(|| Merge { pairs, cliques }.into()));
    }

    /// A copy in which every merging is undone.
    pub(crate) fn unmerged(&self) -> Model {
        let mut all =
            Vec::from_iter(self.rule_names.iter().cloned().zip(self.constraints.iter().cloned()));
        for merge in self.merges.iter().rev() {
            all.drain(merge.cliques.clone());
            let mut kept = std::mem::take(&mut all).into_iter();
            for (position, name, pair) in &merge.pairs {
                all.extend(kept.by_ref().take(position - all.len()));
                all.push((name.clone(), pair.clone()));
            }
            all.extend(kept);
        }
        let (rule_names, constraints) = all.into_iter().unzip();
        Model {
            rule_names,
            constraints,
            merges: Vec::new(),
            compiled: Default::default(),
            ..self.clone()
        }
    }
}
