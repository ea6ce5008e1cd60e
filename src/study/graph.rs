//! The constraint graph, for Graphviz and for scripts. Both are streamed: a peer graph can be huge.

use super::structure::Peers;
use super::{joined, quoted};
use crate::csp::{ConstraintGraph, Model, Var};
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
    /// `Peers`, with a cycle cutset marked.
    Cutset,
    /// `Peers`, numbered by an ordering, with the edges that it induces dashed.
    Induced,
    /// The bags of a tree decomposition.
    TreeDecomposition,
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
        _ => Box::new(model.vars().flat_map(|var| {
            graph
                .peers(var)
                .into_iter()
                .filter(move |&peer| var < peer)
                .map(move |peer| (var.index(), peer.index()))
        })),
    }
}

fn dot_label(text: &str) -> String {
    printable(text).replace('\\', "\\\\").replace('"', "\\\"").replace('&', "&amp;")
}

fn too_large() -> io::Error {
    io::Error::new(io::ErrorKind::InvalidInput, "this graph is too large to work out its structure")
}

/// Writes the graph in Graphviz's DOT language. If it is too large for the kind, the error is of
/// kind `InvalidInput`, and nothing is written.
pub fn graph_dot(model: &Model, kind: GraphKind, out: &mut dyn Write) -> io::Result<()> {
    const HEAD: &str = "graph constraints {
  layout=neato; overlap=false; outputorder=edgesfirst;
  node [style=filled, fillcolor=white, fontname=Helvetica]; edge [color=gray50];";
    let (mut extras, mut fill) = (vec![String::new(); model.vars().len()], Vec::new());
    let peers = || Peers::of(model).ok_or_else(too_large);
    match kind {
        GraphKind::Bipartite | GraphKind::Peers => {}
        GraphKind::Cutset => peers()?
            .cutset()
            .into_iter()
            .for_each(|var| extras[var] = ", fillcolor=gold, penwidth=2".into()),
        GraphKind::Induced => {
            let peers = peers()?;
            let elimination = peers.elimination().ok_or_else(too_large)?;
            elimination
                .ordering()
                .into_iter()
                .zip(1..)
                .for_each(|(var, nth)| extras[var] = format!(", xlabel={nth}"));
            let (clique, steps) = (&elimination.clique, elimination.steps.iter());
            let among = clique.iter().enumerate().map(|(at, &var)| (var, &clique[..at]));
            for (var, earlier) in steps.map(|step| (step.0, &step.1[..])).chain(among) {
                fill.extend(
                    earlier
                        .iter()
                        .filter(|own| peers.0[var].binary_search(own).is_err())
                        .map(|&own| (own, var)),
                );
            }
        }
        GraphKind::TreeDecomposition => {
            let tree = peers()?.elimination().ok_or_else(too_large)?.tree_decomposition();
            writeln!(out, "{}", HEAD.replace("neato", "dot"))?;
            for (id, bag) in tree.bags.iter().enumerate() {
                let name = |&var: &usize| dot_label(&model.variable_name(Var::at(var)));
                let lines = bag.chunks(8).map(|line| joined(line.iter().map(name), ", "));
                writeln!(out, "  n{id} [label=\"{}\", shape=box];", joined(lines, "\\n"))?;
            }
            tree.edges.iter().try_for_each(|(a, b)| writeln!(out, "  n{a} -- n{b};"))?;
            return writeln!(out, "}}");
        }
    }
    writeln!(out, "{HEAD}")?;
    for (id, (name, _)) in nodes(model, kind).enumerate() {
        let extra = extras.get(id).map_or(", shape=box, fillcolor=gray90", String::as_str);
        writeln!(out, "  n{id} [label=\"{}\"{extra}];", dot_label(&format!("{name:.200}")))?;
    }
    edges(model, &model.graph(), kind).try_for_each(|(a, b)| writeln!(out, "  n{a} -- n{b};"))?;
    fill.iter()
        .try_for_each(|(a, b)| writeln!(out, "  n{a} -- n{b} [style=dashed, color=firebrick];"))?;
    writeln!(out, "}}")
}

/// Each is `null` where the graph is too large.
fn structure_json(model: &Model) -> String {
    let names = |vars: &[usize]| {
        format!(
            "[{}]",
            joined(vars.iter().map(|&var| quoted(&model.variable_name(Var::at(var)))), ",")
        )
    };
    let peers = Peers::of(model);
    let elimination = peers.as_ref().and_then(Peers::elimination);
    let tree = elimination.as_ref().map(|own| {
        let tree = own.tree_decomposition();
        let bags = joined(tree.bags.iter().map(|bag| names(bag)), ",");
        format!(r#"{{"bags":[{bags}],"edges":{}}}"#, serde_json::json!(tree.edges))
    });
    let fields = [
        ("width", peers.as_ref().map(|own| own.width().to_string())),
        ("induced_width", elimination.as_ref().map(|own| own.width().to_string())),
        ("ordering", elimination.as_ref().map(|own| names(&own.ordering()))),
        ("cutset", peers.as_ref().map(|own| names(&own.cutset()))),
        ("tree_decomposition", tree),
    ];
    joined(
        fields.map(|(name, json)| format!(r#""{name}":{}"#, json.as_deref().unwrap_or("null"))),
        ",",
    )
}

/// Writes the members of a JSON object, without its braces: `variables`, `constraints`,
/// `components`, `nodes`, `edges`, `peer_edges`, `width`, `induced_width`, `ordering`, `cutset` and
/// `tree_decomposition`. An edge is two positions in `nodes`.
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
    write!(out, r#"],"peer_edges":{},{}"#, ends / 2, structure_json(model))
}
