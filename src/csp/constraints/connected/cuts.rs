//! Connectedness with no limit on the size: what cannot be reached stays out, and cut nodes join.

use crate::csp::constraints::graph::{Adjacency, Joins, Link, Visit, cut_nodes};
use crate::csp::propagator::Propagator;
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, Supposition, View};
use crate::csp::value::Var;
use std::sync::Arc;

pub(super) struct Cuts {
    pub graph: Arc<Adjacency>,
    /// For the first nodes, that they join. What the others do is fixed.
    pub literals: Vec<Literal>,
    pub fixed: Vec<Joins>,
    pub has_repeats: bool,
    pub pause: Option<Pause>,
}

/// A run takes a look at the whole graph, which one more decided node seldom repays. So it waits for
/// several, unless they are the last or the search is at its root.
pub(super) struct Pause {
    pub vars: Vec<Var>,
    pub nodes: usize,
    /// No fewer than the nodes that are decided, and then what that was at the last run.
    pub slot: usize,
}

impl Cuts {
    fn joins(&self, node: u32, view: &impl View) -> Joins {
        match self.literals.get(node as usize) {
            Some(&literal) => Joins::of(literal, view),
            None => self.fixed[node as usize - self.literals.len()],
        }
    }

    /// Blames a member among `nodes`, if there is one.
    fn blame_member(
        &self,
        nodes: impl Iterator<Item = u32>,
        view: &Supposition,
        why: &mut Vec<Literal>,
    ) -> bool {
        let mut members = nodes.filter(|&node| self.joins(node, view) == Joins::Yes).peekable();
        let Some(&first) = members.peek() else { return false };
        if (first as usize) < self.literals.len() {
            let literals = members.filter_map(|node| self.literals.get(node as usize).copied());
            why.extend(view.oldest(literals).map(Literal::opposite));
        }
        true
    }

    /// If a wall keeps the members in `side` from some other, blames one of each and the wall.
    fn blame_wall(&self, side: &Visit, view: &Supposition, why: &mut Vec<Literal>) -> bool {
        let (graph, start) = (&*self.graph, why.len());
        let others = graph.nodes().rev().filter(|&node| !side.has(node));
        if !self.blame_member(side.nodes.iter().copied(), view, why)
            || !self.blame_member(others, view, why)
        {
            why.truncate(start);
            return false;
        }
        // A pocket with no member in it is not part of the wall, so long as it is small enough to find.
        let (mut seen, mut pocket) = (Visit::new(graph), Visit::new(graph));
        for Link { to, .. } in side.exits(graph) {
            if seen.has(to) {
                continue;
            }
            let mut room = side.nodes.len();
            pocket.clear();
            let is_pocket = pocket.flood_until(graph, to, |_, link| match side.has(link.to) {
                true => Some(false),
                false => {
                    room = room.checked_sub(1).filter(|_| !seen.has(link.to))?;
                    (self.joins(link.to, view) != Joins::Yes).then_some(true)
                }
            });
            if is_pocket {
                pocket.nodes.iter().for_each(|&node| _ = seen.add(node));
            } else {
                seen.add(to);
                why.push(self.literals[to as usize]);
            }
        }
        true
    }

    /// Floods from each of `starts`, further and further, so that the smallest side is tried first.
    fn refute(&self, mut starts: Vec<u32>, view: &Supposition, why: &mut Vec<Literal>) -> bool {
        let (mut side, mut limit) = (Visit::new(&self.graph), 16);
        while !starts.is_empty() {
            for start in std::mem::take(&mut starts) {
                let mut room: usize = limit;
                side.clear();
                let is_whole = side.flood_until(&self.graph, start, |_, link| {
                    room = room.checked_sub(1)?;
                    Some(self.joins(link.to, view) != Joins::No)
                });
                if !is_whole {
                    starts.push(start);
                } else if self.blame_wall(&side, view, why) {
                    return true;
                }
            }
            limit *= 4;
        }
        false
    }
}

impl Propagator for Cuts {
    fn run(&self, domains: &mut Domains) -> Pruned {
        if let Some(Pause { slot, .. }) = self.pause {
            domains.set_state(slot + 1, domains.state(slot));
        }
        let open = self.literals.iter().map(|&literal| Joins::of(literal, domains));
        let joins: Vec<Joins> = open.chain(self.fixed.iter().copied()).collect();
        let Some(root) = joins.iter().rposition(|&own| own == Joins::Yes) else { return Ok(()) };
        let mut needed = Vec::new();
        let unreached = cut_nodes(&self.graph, root as u32, &joins, |cut| {
            needed.extend(cut.has_member.then_some(cut.node))
        });
        let literal = |&node: &u32| self.literals.get(node as usize).copied();
        let apart = unreached.iter().find(|&&node| joins[node as usize] == Joins::Yes);
        let left_out =
            apart.into_iter().chain(&unreached).filter_map(literal).map(Literal::opposite);
        left_out.chain(needed.iter().filter_map(literal)).try_for_each(|own| domains.make_true(own))
    }

    fn cost(&self) -> usize {
        150 + 4 * self.graph.node_count()
    }

    fn explanation_cost(&self) -> usize {
        200 + self.graph.node_count()
    }

    fn watched(&self) -> &[Var] {
        self.pause.as_ref().map_or(&[], |pause| &pause.vars)
    }

    fn notify(&self, position: usize, domains: &mut Domains) -> bool {
        let Some(Pause { nodes, slot, .. }) = self.pause else { return true };
        if Joins::of(self.literals[position], domains) == Joins::Maybe {
            return false;
        }
        let decided = domains.state(slot) + 1;
        domains.set_state(slot, decided);
        !domains.has_decisions
            || decided >= self.literals.len().min(domains.state(slot + 1) + nodes)
    }

    fn is_idempotent(&self) -> bool {
        !self.has_repeats
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let word = removal?.word;
        past.suppose(removal, why, |view, why| {
            let own =
                self.literals.iter().zip(0..).filter(|own| own.0.word == word).map(|own| own.1);
            let around =
                |node: u32| self.graph.links(node).iter().map(|link| link.to).chain([node]);
            let starts = own.flat_map(|node| {
                let is_in = self.joins(node, view) == Joins::Yes;
                around(node).filter(move |&other| (other == node) == is_in)
            });
            self.refute(
                starts.filter(|&node| self.joins(node, view) != Joins::No).collect(),
                view,
                why,
            )
        })
    }
}
