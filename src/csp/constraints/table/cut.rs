//! How a decision diagram explains itself.

use super::diagram::{Diagram, Edge};
use crate::csp::store::{Literal, Past, Removal};

/// In a larger diagram, the shortest explanation costs more than it saves.
const MOST_EDGES_TO_CUT: usize = 300;

impl Diagram {
    /// Blames the removed values that would reopen a path (Gange, Stuckey and Szymanek, 2011). It
    /// follows the edges from the root, and cuts each that leads to a node from which the end can be
    /// reached. In a large diagram, it takes that to be true of any node that it has not reached.
    pub fn cut(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let is_small = self.edges.len() <= MOST_EDGES_TO_CUT;
        let finishing = is_small.then(|| self.finishing(past, removal));
        let (mut reached, mut layer) =
            (vec![false; self.nodes()], Vec::from_iter(self.layers[0].clone()));
        let mut next = Vec::new();
        for &var in &self.vars {
            let edges = || layer.iter().flat_map(|&node| self.edges_from(node));
            let mut follow = |open: u64, reached: &mut [bool]| {
                for edge in edges().filter(|edge| edge.bits & open != 0) {
                    if !std::mem::replace(&mut reached[edge.to as usize], true) {
                        next.push(edge.to as usize);
                    }
                }
            };
            let blamed = |is_cut: &dyn Fn(usize) -> bool| {
                edges().filter(|edge| is_cut(edge.to as usize)).fold(0, |cut, edge| cut | edge.bits)
            };
            match (removal.filter(|removal| removal.var == var), &finishing) {
                (Some(supposed), _) => follow(supposed.bits, &mut reached),
                (None, Some(finishes)) => {
                    let cut = blamed(&|node| finishes[node]);
                    why.push(Literal::of(var, cut));
                    follow(!cut, &mut reached);
                }
                (None, None) => {
                    follow(past.bits(var), &mut reached);
                    why.push(Literal::of(var, blamed(&|node| !reached[node])));
                }
            }
            std::mem::swap(&mut layer, &mut next);
            next.clear();
        }
        layer.is_empty().then_some(0)
    }

    /// For each node, whether the values that were left lead from it to the end.
    fn finishing(&self, past: &Past, removal: Option<Removal>) -> Vec<bool> {
        let mut finishes = vec![false; self.nodes()];
        finishes[0] = true;
        for (&var, layer) in self.vars.iter().zip(&self.layers).rev() {
            let bits = past.supposing(removal, var);
            for node in layer.clone() {
                let leads_on = |edge: &Edge| edge.bits & bits != 0 && finishes[edge.to as usize];
                finishes[node] = self.edges_from(node).iter().any(leads_on);
            }
        }
        finishes
    }

    /// Roughly the steps in one explanation.
    pub fn cut_cost(&self) -> usize {
        50 + self.nodes() + self.edges.len()
    }
}
