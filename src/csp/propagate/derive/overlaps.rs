//! Locked candidates: where a house meets another all-different in several variables, or where
//! several houses nearly cover several others (the "law of leftovers" of jigsaw sudoku).

use super::Houses;
use crate::csp::domain::Var;
use crate::csp::model::ConstraintId;
use crate::csp::observer::Reason;
use crate::csp::propagate::cliques::Cliques;
use crate::csp::propagate::fast::Overlap;
use crate::csp::propagate::network::Node;

/// Past this size, overlaps cost more than they prune.
const LARGEST_HOUSE: usize = 25;

fn node(overlap: Overlap, origin: ConstraintId) -> Node {
    let scope = [&overlap.rest[..], if overlap.mutual { &overlap.beyond } else { &[] }].concat();
    Node::new(Box::new(overlap), &scope, origin, Reason::LockedCandidate)
}

pub(super) fn locked_candidates(cliques: &Cliques) -> Vec<Node> {
    let mut nodes = Vec::new();
    for (at, house) in cliques.all.iter().enumerate() {
        let Some(values) = house.full.filter(|_| house.vars.len() <= LARGEST_HOUSE) else {
            continue;
        };
        for (other_at, other) in cliques.overlapping(&house.vars) {
            let mutual = other.full == Some(values);
            let outside = |vars: &[Var], clique: usize| -> Vec<Var> {
                vars.iter().copied().filter(|&var| !cliques.holds(clique, var)).collect()
            };
            // A cage does this for itself.
            if !other.is_cage
                && (!mutual || at < other_at)
                && other.vars.iter().any(|&var| !cliques.holds(at, var))
            {
                let (rest, beyond) = (outside(&house.vars, other_at), outside(&other.vars, at));
                nodes.push(node(Overlap { values, rest, beyond, mutual }, house.origin));
            }
        }
    }
    nodes
}

/// If some disjoint houses lie mostly within as many others, what sticks out of each side holds
/// the same values.
pub(super) fn leftovers(houses: &Houses) -> Vec<Node> {
    let all = &houses.all;
    let shared = |a: usize, b: usize| {
        all[a].vars.iter().filter(|&&var| houses.holding(var) >> b & 1 == 1).count()
    };
    let mut nodes = Vec::new();
    for run in houses.runs().filter(|run| run.len() > 1) {
        let (values, size, region) = (
            all[run.start].full,
            all[run.start].vars.len(),
            run.clone().fold(0u128, |set, at| set | 1 << at),
        );
        let inside = |at: usize| {
            all[at].vars.iter().filter(|&&var| houses.holding(var) & region != 0).count()
        };
        let crosses = |at: usize| run.clone().all(|own| shared(at, own) <= 1);
        let mut cover = 0u128;
        for at in
            (0..all.len()).filter(|&at| !run.contains(&at) && 2 * inside(at) > size && !crosses(at))
        {
            cover |= u128::from(houses.meets[at] & cover == 0) << at;
        }
        let covers = || (0..all.len()).filter(|at| cover >> at & 1 == 1);
        if covers().count() == run.len()
            && covers().chain(run.clone()).all(|at| all[at].full == values)
        {
            let outside = |at: usize, set: u128| {
                all[at].vars.iter().copied().filter(move |&var| houses.holding(var) & set == 0)
            };
            let rest: Vec<Var> = run.clone().flat_map(|at| outside(at, cover)).collect();
            if (1..size).contains(&rest.len()) {
                let beyond = covers().flat_map(|at| outside(at, region)).collect();
                nodes.push(node(
                    Overlap { values: values.unwrap_or(0), rest, beyond, mutual: true },
                    all[run.start].origin,
                ));
            }
        }
    }
    nodes
}
