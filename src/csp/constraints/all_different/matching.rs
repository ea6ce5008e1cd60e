//! Régin's propagator (1994): an all-different keeps only the values that some matching supports.

use super::views::Views;
use crate::csp::propagator::Propagator;
use crate::csp::store::{Conflict, Domains, Explanation, Literal, Past, Pruned, Removal};
use crate::csp::value::{Value, Var};
use petgraph::graph::{DiGraph, NodeIndex};
use rustc_hash::{FxHashMap, FxHashSet};
use std::collections::VecDeque;

pub(crate) struct Matching(pub Views);

impl Propagator for Matching {
    fn run(&self, domains: &mut Domains) -> Pruned {
        if domains.is_stopped() {
            return Ok(());
        }
        // The cheap stage first: it leaves the dear one only the open variables.
        self.0.prune_naked(domains)?;
        let open: Vec<_> = self.0.terms().filter(|&(var, _)| !domains.is_fixed(var)).collect();
        if open.iter().any(|&(var, _)| domains.is_interval(var)) {
            return Ok(());
        }
        let (options, numbers) = numbered(&open, domains);
        let holders = match_all(&options, numbers.len()).map_err(|_| Conflict)?;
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

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.explain_by(&self.0.vars, removal, why, |why| blame_hall_set(self.0.terms(), why))
    }
}

/// Gives each value a number, and lists those that each variable can take.
fn numbered(terms: &[(Var, i64)], domains: &Domains) -> (Vec<Vec<usize>>, FxHashMap<i64, usize>) {
    let mut numbers: FxHashMap<i64, usize> = FxHashMap::default();
    let mut number = |value: i64| {
        let next = numbers.len();
        *numbers.entry(value).or_insert(next)
    };
    let options: Vec<Vec<usize>> = terms
        .iter()
        .map(|&(var, offset)| domains.values(var).map(|v| number(i64::from(v) + offset)).collect())
        .collect();
    (options, numbers)
}

/// For each value, the variable that holds it in some matching that covers every variable. If
/// there is none, it gives a Hall set: variables that have too few values between them.
fn match_all(options: &[Vec<usize>], values: usize) -> Result<Vec<Option<usize>>, Vec<usize>> {
    let mut holders: Vec<Option<usize>> = vec![None; values];
    let mut held: Vec<Option<usize>> = vec![None; options.len()];
    let mut wanted_by: Vec<Option<usize>> = vec![None; values];
    for start in 0..options.len() {
        wanted_by.fill(None);
        let mut queue = VecDeque::from([start]);
        let mut free = None;
        while free.is_none() {
            let Some(var) = queue.pop_front() else {
                let wanted = (0..values).filter(|&value| wanted_by[value].is_some());
                return Err(wanted.filter_map(|value| holders[value]).chain([start]).collect());
            };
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
    Ok(holders)
}

/// Blames that the variables of a Hall set are confined to its values (Downing, Feydy and Stuckey,
/// 2012).
pub(crate) fn blame_hall_set(
    terms: impl Iterator<Item = (Var, i64)>,
    why: &mut Explanation,
) -> bool {
    let domains = why.domains();
    let is_listed = |&(var, _): &(Var, i64)| !domains.is_interval(var) || domains.is_fixed(var);
    let terms: Vec<(Var, i64)> = terms.filter(is_listed).collect();
    let (options, numbers) = numbered(&terms, domains);
    let Err(set) = match_all(&options, numbers.len()) else { return false };
    let values: FxHashSet<usize> = set.iter().flat_map(|&at| options[at].iter().copied()).collect();
    for (var, offset) in set.into_iter().map(|at| terms[at]) {
        let number = |value: Value| numbers.get(&(i64::from(value) + offset));
        why.lost(var, |value| number(value).is_none_or(|number| !values.contains(number)));
    }
    true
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
