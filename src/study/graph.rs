//! The constraint graph, for Graphviz and for scripts. Both are streamed: a peer graph can be huge.

use super::quoted;
use crate::csp::{ConstraintGraph, Model};
use crate::grid::printable;
use petgraph::visit::EdgeRef;
use std::io::{self, Write};

/// Which graph of a model to write.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum GraphKind {
    /// Variables on one side, constraints on the other.
    Bipartite,
    /// Variables alone, joined where they share a constraint.
    Peers,
}

/// Each node's name, and whether it is a variable.
fn nodes(
    model: &Model,
    kind: GraphKind,
) -> impl Iterator<Item = (std::borrow::Cow<'_, str>, bool)> {
    let constraints = model.constraint_ids().filter(move |_| kind == GraphKind::Bipartite);
    model
        .vars()
        .map(|var| (model.variable_name(var), true))
        .chain(constraints.map(|id| (model.constraint_name(id), false)))
}

fn edges<'g>(
    model: &Model,
    graph: &'g ConstraintGraph,
    kind: GraphKind,
) -> Box<dyn Iterator<Item = (usize, usize)> + 'g> {
    match kind {
        GraphKind::Bipartite => Box::new(
            graph
                .petgraph()
                .edge_references()
                .map(|edge| (edge.source().index(), edge.target().index())),
        ),
        GraphKind::Peers => Box::new(model.vars().flat_map(|var| {
            graph
                .peers(var)
                .into_iter()
                .filter(move |&peer| var < peer)
                .map(move |peer| (var.index(), peer.index()))
        })),
    }
}

/// Writes the graph in Graphviz's DOT language.
pub fn graph_dot(model: &Model, kind: GraphKind, out: &mut dyn Write) -> io::Result<()> {
    writeln!(out, "graph constraints {{\n  layout=neato; overlap=false; outputorder=edgesfirst;")?;
    writeln!(
        out,
        "  node [style=filled, fillcolor=white, fontname=Helvetica]; edge [color=gray50];"
    )?;
    for (id, (name, is_variable)) in nodes(model, kind).enumerate() {
        let label = format!("{:.200}", printable(&name))
            .replace('\\', "\\\\")
            .replace('"', "\\\"")
            .replace('&', "&amp;");
        writeln!(
            out,
            "  n{id} [label=\"{label}\"{}];",
            if is_variable { "" } else { ", shape=box, fillcolor=gray90" }
        )?;
    }
    edges(model, &model.graph(), kind).try_for_each(|(a, b)| writeln!(out, "  n{a} -- n{b};"))?;
    writeln!(out, "}}")
}

/// Writes the members of a JSON object, without its braces: `variables`, `constraints`,
/// `components`, `nodes`, `edges` and `peer_edges`. An edge is two positions in `nodes`.
pub fn graph_json(model: &Model, kind: GraphKind, out: &mut dyn Write) -> io::Result<()> {
    let graph = model.graph();
    let (variables, constraints, components) =
        (model.vars().len(), model.constraint_ids().len(), graph.components().len());
    write!(
        out,
        r#""variables":{variables},"constraints":{constraints},"components":{components},"nodes":["#
    )?;
    let comma = |at: usize| if at == 0 { "" } else { "," };
    for (id, (name, is_variable)) in nodes(model, kind).enumerate() {
        let kind = if is_variable { "variable" } else { "constraint" };
        write!(out, r#"{}{{"id":{id},"kind":"{kind}","name":{}}}"#, comma(id), quoted(&name))?;
    }
    write!(out, r#"],"edges":["#)?;
    edges(model, &graph, kind)
        .enumerate()
        .try_for_each(|(at, (a, b))| write!(out, "{}[{a},{b}]", comma(at)))?;
    let mut ends = 0;
    for var in model.vars() {
        ends += graph.peers(var).len();
        // Counting can be long, and this lets the writer end it.
        out.write(&[]).map(drop)?;
    }
    write!(out, r#"],"peer_edges":{}"#, ends / 2)
}
