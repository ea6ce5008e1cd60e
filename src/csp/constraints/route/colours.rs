//! What a route implies, in helper variables that let learning speak of it.

use crate::csp::constraints::cnf::Formula;
use crate::csp::constraints::connected::Connected;
use crate::csp::constraints::equality::Equality;
use crate::csp::constraints::graph::Adjacency;
use crate::csp::model::Decomposer;
use crate::csp::store::Flag;
use crate::csp::value::{Domain, Value, Var};
use std::sync::Arc;

/// A loop in the plane has an inside and an outside, and runs just where they meet.
pub(super) fn colour_faces(faces: &Adjacency, edges: &[Flag], to: &mut dyn Decomposer) {
    let outer = Flag::boolean(to.variable([0].into()));
    let inside: Vec<Flag> =
        faces.nodes().map(|face| if face == 0 { outer } else { to.boolean() }).collect();
    let mut formula = Formula::default();
    for (ends, &edge) in faces.ends.iter().zip(edges) {
        let [a, b] = ends.map(|face| inside[face as usize]);
        for clause in [[!edge, a, b], [!edge, !a, !b], [edge, !a, b], [edge, a, !b]] {
            formula.clause(clause);
        }
    }
    to.add_all(formula.finish());
    for side in [0, 1] {
        let vars = inside.iter().map(|flag| flag.var).collect();
        to.add_shared(Arc::new(Connected::on(faces.clone(), vars, [side].into()).implied()));
    }
}

/// Each node has its path's colour, or 0 if it is on none. Past 63 labels, some share a colour.
pub(super) fn colour_paths(
    graph: &Adjacency,
    edges: &[Flag],
    labels: &[Option<usize>],
    to: &mut dyn Decomposer,
) {
    let mut known: Vec<usize> = labels.iter().flatten().copied().collect();
    known.sort_unstable();
    known.dedup();
    let colour_of = |label: usize| (known.partition_point(|&own| own < label) % 63) as Value + 1;
    let any = Domain::from(0..=known.len().min(63) as Value);
    let values =
        |label: &Option<usize>| label.map_or(any.clone(), |label| [colour_of(label)].into());
    let colours: Vec<Var> = labels.iter().map(|label| to.variable(values(label))).collect();
    let mut formula = Formula::default();
    for (ends, &edge) in graph.ends.iter().zip(edges) {
        formula.add(Equality::new(ends.map(|node| colours[node as usize]), true, &[!edge]));
    }
    for (node, empty) in graph.nodes().zip(to.flags(&colours, &[0].into()).unwrap_or_default()) {
        let own = graph.links(node).iter().map(|link| edges[link.edge as usize]);
        own.clone().for_each(|edge| formula.clause([!edge, !empty]));
        formula.clause(own.chain([empty]));
    }
    to.add_all(formula.finish());
}
