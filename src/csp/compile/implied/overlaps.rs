//! Locked candidates: where a house meets another all-different in several variables, or where
//! several houses nearly cover several others (the "law of leftovers" of jigsaw sudoku).

use super::houses::Houses;
use super::overlap::Overlap;
use crate::csp::engine::{Node, Reason};
use crate::csp::model::ConstraintId;
use crate::csp::propagator::{Clique, Cliques, Group};
use crate::csp::value::wide_ones;
use std::sync::Arc;

/// Past this size, overlaps cost more than they prune.
const LARGEST_HOUSE: usize = 25;

fn node(overlap: Overlap, origin: usize) -> Node {
    let mut scope = Vec::with_capacity(12);
    scope.extend(overlap.rest.vars().chain(overlap.beyond.vars().filter(|_| overlap.mutual)));
    Node::new(Arc::new(overlap), &scope, ConstraintId(origin as u32), Reason::LockedCandidate)
}

pub(crate) fn locked_candidates(cliques: &Cliques) -> Vec<Node> {
    let outside = |clique: &Clique, other: usize| {
        Group::of(clique.vars.iter().copied().filter(|&var| !cliques.holds(other, var)))
    };
    let mut nodes = Vec::new();
    for (at, house) in cliques.all.iter().enumerate() {
        let Some(values) = house.full.filter(|_| house.vars.len() <= LARGEST_HOUSE) else {
            continue;
        };
        for (other_at, other) in cliques.overlapping(&house.vars) {
            let mutual = other.full == Some(values);
            // A cage does this for itself.
            if !other.is_cage
                && (!mutual || at < other_at)
                && let Some(beyond) = outside(other, at)
                && let Some(rest) = outside(house, other_at)
            {
                nodes.push(node(Overlap { values, rest, beyond, mutual }, house.origin));
            }
        }
    }
    nodes
}

/// If some disjoint houses lie mostly within as many others, what sticks out of each side holds
/// the same values.
pub(crate) fn leftovers(houses: &Houses) -> Vec<Node> {
    let all = &houses.all;
    let mut nodes = Vec::new();
    // For each house, its variables within the run, and whether two of them are in one house of it.
    let (mut inside, mut along) = (vec![0; all.len()], 0u128);
    for run in houses.runs() {
        if run.len() == 1 {
            inside.fill(0);
            along = 0;
        }
        let mut met = 0;
        for holders in all[run.end - 1].vars.iter().map(|&var| houses.holding(var)) {
            (met, along) = (met | holders, along | (met & holders));
            wide_ones(holders).for_each(|at| inside[at] += 1);
        }
        let (first, region) = (all[run.start], u128::MAX >> (128 - run.len()) << run.start);
        let mut cover = 0u128;
        for at in wide_ones(along & !region).filter(|&at| 2 * inside[at] > first.vars.len()) {
            cover |= u128::from(houses.meets[at] & cover == 0) << at;
        }
        let outside = |own: u128, others: u128| {
            let vars = wide_ones(own).flat_map(|at| all[at].vars.iter().copied());
            Group::of(vars.filter(|&var| houses.holding(var) & others == 0))
        };
        if run.len() > 1
            && cover.count_ones() as usize == run.len()
            && wide_ones(cover | region).all(|at| all[at].full == first.full)
            && let Some(rest) = outside(region, cover)
            && rest.vars().count() < first.vars.len()
            && let Some((values, beyond)) = first.full.zip(outside(cover, region))
        {
            // One of these may seldom prune and yet be all that refutes a layout, so it never rests.
            let own = node(Overlap { values, rest, beyond, mutual: true }, first.origin);
            nodes.push(Node { may_rest: false, ..own });
        }
    }
    nodes
}
