//! One piece that grows from its seeds: its nodes are connected, and their number is one of its
//! sizes. If it is not chosen, it has no nodes.

use crate::csp::constraints::graph::{Adjacency, Joins, Visit, costs_from, cut_nodes};
use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Propagator};
use crate::csp::store::{Domains, Flag, Literal, Past, Pruned, Removal, View};
use crate::csp::value::{Domain, Value, Var};
use std::sync::Arc;

pub(super) struct Patch {
    vars: Vec<Var>,
    /// That it holds each node. The seeds come first, and share the flag that it is chosen.
    flags: Vec<Flag>,
    shape: Arc<Outline>,
}

struct Outline {
    graph: Adjacency,
    seeds: usize,
    sizes: Domain,
    most: usize,
}

impl Patch {
    pub fn new(graph: Adjacency, flags: Vec<Flag>, seeds: usize, sizes: &Domain) -> Patch {
        let (vars, most) =
            (flags.iter().map(|flag| flag.var).collect(), sizes.max().unwrap_or(0) as usize);
        Patch { vars, flags, shape: Arc::new(Outline { graph, seeds, sizes: sizes.clone(), most }) }
    }
}

fn members(joins: &[Joins]) -> impl Iterator<Item = usize> + Clone {
    (0..joins.len()).filter(|&node| joins[node] == Joins::Yes)
}

impl Constraint for Patch {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let joins = |(flag, &value): (&Flag, &Value)| {
            if flag.holds(value) { Joins::Yes } else { Joins::No }
        };
        let joins: Vec<Joins> = self.flags.iter().zip(values).map(joins).collect();
        let (costs, size) = (costs_from(&self.shape.graph, 0, &joins), members(&joins).count());
        size == 0
            || (joins[0] == Joins::Yes
                && self.shape.sizes.contains(size as Value)
                && members(&joins).all(|node| costs[node] == 0))
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Patch {
    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let literals = self.flags.iter().map(|flag| flag.literal(lowering.domains)).collect();
        Some(Arc::new(Growth { literals, shape: self.shape.clone() }))
    }
}

struct Growth {
    literals: Vec<Literal>,
    shape: Arc<Outline>,
}

impl Growth {
    /// The nodes, if the piece is chosen.
    fn joins(&self, view: &impl View) -> Vec<Joins> {
        let mut joins: Vec<Joins> = self.literals.iter().map(|&own| Joins::of(own, view)).collect();
        joins[..self.shape.seeds].fill(Joins::Yes);
        joins
    }

    /// The first and the last seed, or the only one.
    fn roots(&self) -> impl Iterator<Item = u32> {
        [0, self.shape.seeds as u32 - 1].into_iter().take(self.shape.seeds)
    }

    fn blame_members(&self, joins: &[Joins], why: &mut Vec<Literal>) {
        why.extend(
            members(joins).skip(self.shape.seeds).map(|node| self.literals[node].opposite()),
        );
    }

    /// If `target` is too far from `root`, blames the members and each node that blocks a way
    /// that would be short enough.
    fn blame_distance(
        &self,
        root: u32,
        target: usize,
        joins: &[Joins],
        why: &mut Vec<Literal>,
    ) -> bool {
        let (graph, spare) = (&self.shape.graph, self.shape.most - members(joins).count());
        let costs = costs_from(graph, root, joins);
        if costs[target] <= spare {
            return false;
        }
        let unblocked: Vec<Joins> =
            joins.iter().map(|&own| if own == Joins::No { Joins::Maybe } else { own }).collect();
        let onwards = costs_from(graph, target as u32, &unblocked);
        for node in (0..joins.len()).filter(|&node| joins[node] == Joins::No) {
            let before = graph.links(node as u32).iter().map(|link| costs[link.to as usize]).min();
            if before.is_some_and(|before| before.saturating_add(onwards[node]) <= spare) {
                why.push(self.literals[node]);
            }
        }
        self.blame_members(joins, why);
        true
    }

    /// Blames what keeps the piece from being there, if something does.
    fn refute(&self, joins: &[Joins], why: &mut Vec<Literal>) -> bool {
        let Outline { graph, seeds, sizes, most } = &*self.shape;
        let size = members(joins).count();
        let mut area = Visit::new(graph);
        area.flood(graph, 0, |_, link| joins[link.to as usize] != Joins::No);
        let walls = || area.exits(graph).map(|link| self.literals[link.to as usize]);
        if sizes.floor(area.nodes.len() as i64).is_none() {
            why.extend(walls());
            return true;
        }
        for root in self.roots() {
            let costs = costs_from(graph, root, joins);
            let farthest = members(joins).max_by_key(|&node| costs[node]).unwrap_or(0);
            if costs[farthest] > most.saturating_sub(size) {
                // The other members may not be needed.
                let lean = |node: usize| match joins[node] {
                    Joins::Yes if node >= *seeds && node != farthest => Joins::Maybe,
                    own => own,
                };
                let lean: Vec<Joins> = (0..joins.len()).map(lean).collect();
                if self.blame_distance(root, farthest, &lean, why)
                    || (size <= *most && self.blame_distance(root, farthest, joins, why))
                {
                    return true;
                }
            }
        }
        let next_size = sizes.ceiling(size as i64);
        self.blame_members(joins, why);
        why.extend(walls().filter(|_| next_size.is_some()));
        next_size.is_none_or(|next| next as usize > area.nodes.len())
    }
}

impl Propagator for Growth {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let (Outline { graph, sizes, most, .. }, chosen) = (&*self.shape, self.literals[0]);
        if !domains.can(chosen) {
            return self.literals.iter().try_for_each(|own| domains.make_true(own.opposite()));
        }
        let mut joins = self.joins(domains);
        let size = members(&joins).count();
        let Some(least) = sizes.ceiling(size as i64) else {
            return domains.make_true(chosen.opposite());
        };
        for root in self.roots() {
            let costs = costs_from(graph, root, &joins);
            if members(&joins).any(|node| costs[node] > most - size) {
                return domains.make_true(chosen.opposite());
            }
            for (node, own) in joins.iter_mut().enumerate() {
                if *own == Joins::Maybe && costs[node] > most - size {
                    *own = Joins::No;
                    domains.make_true(self.literals[node].opposite())?;
                }
            }
        }
        let area = joins.iter().filter(|&&own| own != Joins::No).count();
        let Some(spare) = area.checked_sub(least as usize) else {
            return domains.make_true(chosen.opposite());
        };
        if !domains.must(chosen) || area == size {
            return Ok(());
        }
        let mut needed: Vec<usize> =
            (0..joins.len()).filter(|&node| spare == 0 && joins[node] == Joins::Maybe).collect();
        cut_nodes(graph, 0, &joins, |cut| {
            needed.extend((cut.has_member || cut.size >= spare).then_some(cut.node as usize))
        });
        needed.into_iter().try_for_each(|node| domains.make_true(self.literals[node]))
    }

    fn cost(&self) -> usize {
        150 + 6 * self.literals.len()
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let (chosen, word) = (self.literals[0], removal?.word);
        past.suppose(removal, why, |view, why| {
            // A node that is supposed to be in says by itself that the piece is chosen.
            let supposed = *self.literals.iter().find(|own| own.word == word).unwrap_or(&chosen);
            why.push(if view.must(supposed) { supposed } else { chosen }.opposite());
            if !view.can(chosen) {
                why.push(chosen);
                return view.must(supposed);
            }
            self.refute(&self.joins(view), why)
        })
    }
}
