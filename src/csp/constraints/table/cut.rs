//! How a decision diagram explains itself.

use super::diagram::{Diagram, Edge};
use crate::csp::store::{Literal, Past, Removal};
use crate::csp::value::Var;

impl Diagram {
    /// Finds a cut: the removed values that would reopen a path (Gange, Stuckey and Szymanek, 2011).
    pub fn cut(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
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
