//! Régin's propagator: an all-different keeps only the values that some matching supports.

use super::definition::AllDifferent;
use crate::csp::propagator::Propagator;
use crate::csp::store::{Conflict, Domains, Pruned};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

pub(crate) struct Matching(pub AllDifferent);

impl Propagator for Matching {
    fn run(&self, domains: &mut Domains) -> Pruned {
        if domains.is_stopped() {
            return Ok(());
        }
        // The cheap stage first: it leaves the dear one only the open variables.
        self.0.prune_naked(domains)?;
        let open: Vec<_> = self.0.terms().filter(|&(var, _)| !domains.is_fixed(var)).collect();
        let mut numbers: FxHashMap<i64, usize> = FxHashMap::default();
        let mut number = |value: i64| {
            let next = numbers.len();
            *numbers.entry(value).or_insert(next)
        };
        let options: Vec<Vec<usize>> = open
            .iter()
            .map(|&(var, offset)| {
                domains.values(var).map(|v| number(i64::from(v) + offset)).collect()
            })
            .collect();
        let holders = match_all(&options, numbers.len()).ok_or(Conflict)?;
        let component = components(&options, &holders);
        for (at, &(var, offset)) in open.iter().enumerate() {
            domains.retain(var, |value| {
                let holder = holders[numbers[&(i64::from(value) + offset)]];
                holder.is_none_or(|holder| component[holder] == component[at])
            })?;
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        20 * self.0.terms().count().pow(2)
    }
}

/// For each value, the variable that holds it in some matching that covers every variable.
fn match_all(options: &[Vec<usize>], values: usize) -> Option<Vec<Option<usize>>> {
    let mut holders: Vec<Option<usize>> = vec![None; values];
    let mut held: Vec<Option<usize>> = vec![None; options.len()];
    let mut wanted_by: Vec<Option<usize>> = vec![None; values];
    for start in 0..options.len() {
        wanted_by.fill(None);
        let mut queue = VecDeque::from([start]);
        let mut free = None;
        while free.is_none() {
            let var = queue.pop_front()?;
            for &value in &options[var] {
                if wanted_by[value].is_none() {
                    wanted_by[value] = Some(var);
                    queue.extend(holders[value]);
                    free = free.or(holders[value].is_none().then_some(value));
                }
            }
        }
        while let Some((value, var)) = free.and_then(|value| Some((value, wanted_by[value]?))) {
            holders[value] = Some(var);
            free = held[var].replace(value);
        }
    }
    Some(holders)
}

/// The strong components of "could take the value of". One more node holds the free values, and
/// can take any value, since a value that is given up becomes free.
fn components(options: &[Vec<usize>], holders: &[Option<usize>]) -> Vec<usize> {
    let pool = options.len();
    let mut graph: DiGraph<(), ()> = DiGraph::new();
    (0..=pool).for_each(|_| _ = graph.add_node(()));
    for (var, values) in options.iter().enumerate() {
        graph.add_edge(NodeIndex::new(pool), NodeIndex::new(var), ());
        for &value in values {
            graph.add_edge(NodeIndex::new(var), NodeIndex::new(holders[value].unwrap_or(pool)), ());
        }
    }
    let mut component = vec![0; pool + 1];
    for (number, nodes) in petgraph::algo::kosaraju_scc(&graph).into_iter().enumerate() {
        nodes.into_iter().for_each(|node| component[node.index()] = number);
    }
    component
}
