//! Region sizes, near each change: a region must not outgrow its size, and must have room for it.

use crate::csp::constraints::graph::{Adjacency, Visit};
use crate::csp::propagator::{Changes, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, View};
use crate::csp::value::{Value, Var, is_single};
use std::sync::Arc;

/// A group with no more ways out than this has each tested for whether it is needed.
const MOST_TESTED_EXITS: usize = 3;

/// A node's size. Its low part is a mask, whose last bit stands for all sizes from the cap on.
pub(super) struct Size {
    pub whole: Var,
    pub low: Var,
    pub base: u32,
    /// The bounds of the whole, before any search.
    pub least: usize,
    pub most: usize,
}

pub(super) struct Areas {
    pub graph: Arc<Adjacency>,
    /// For each edge, that it is no border.
    pub joins: Vec<Literal>,
    pub sizes: Vec<Size>,
    pub weights: Arc<[usize]>,
    pub cap: usize,
    /// Of the edges, and then of the low parts.
    pub changes: Changes,
}

/// What a search for room has found out about some sizes, a bit each.
enum Room {
    Enough(u64),
    TooLittle(u64),
}

fn up_to(size: usize) -> u64 {
    u64::MAX >> (63 - size.min(63))
}

impl Areas {
    /// Bit `n` is the size `n`.
    #[inline]
    fn sizes(&self, node: u32, view: &impl View) -> u64 {
        let size = &self.sizes[node as usize];
        view.mask(size.low.index()) << size.base
    }

    #[inline]
    fn has_size(&self, node: u32, sizes: u64) -> Literal {
        let size = &self.sizes[node as usize];
        Literal::of(size.low, sizes >> size.base)
    }

    fn largest(&self, node: u32, sizes: u64) -> usize {
        let largest = sizes.max(1).ilog2() as usize;
        if largest == self.cap { self.sizes[node as usize].most } else { largest }
    }

    /// The sizes that a node cannot have in a group of this weight.
    fn outgrown(&self, node: u32, weight: usize) -> u64 {
        if weight > self.sizes[node as usize].most {
            u64::MAX
        } else {
            up_to(weight.min(self.cap)) >> 1
        }
    }

    /// Visits what is surely joined to a node, until it weighs more than `most`, and gives that weight.
    fn group(
        &self,
        node: u32,
        most: usize,
        view: &impl View,
        group: &mut Visit,
        mut follow: impl FnMut(Literal),
    ) -> usize {
        let mut weight = self.weights[node as usize];
        group.clear();
        group.flood_until(&self.graph, node, |_, link| {
            let join = self.joins[link.edge as usize];
            let is_joined = view.must(join);
            if is_joined && weight <= most {
                follow(join);
                weight += self.weights[link.to as usize];
            }
            (weight <= most).then_some(is_joined)
        });
        weight
    }

    /// Looks for room for the largest of `sizes`, without one edge. What it finds tells of others too.
    fn room(
        &self,
        node: u32,
        sizes: u64,
        without: Option<u32>,
        view: &impl View,
        area: &mut Visit,
    ) -> Room {
        let size = sizes.ilog2() as usize;
        let needed =
            if size == self.cap { size.max(self.sizes[node as usize].least) } else { size };
        let (mut weight, mut shared, mut beyond) = (self.weights[node as usize], sizes, 0);
        area.clear();
        area.flood_until(&self.graph, node, |_, link| {
            (weight < needed).then_some(())?;
            if Some(link.edge) == without || !view.can(self.joins[link.edge as usize]) {
                return Some(false);
            }
            let other = self.sizes(link.to, view);
            if other >> size & 1 == 0 {
                beyond |= other;
                return Some(false);
            }
            (weight, shared) = (weight + self.weights[link.to as usize], shared & other);
            Some(true)
        });
        if weight >= needed {
            Room::Enough(shared)
        } else {
            Room::TooLittle(1 << size | (sizes & !beyond & !up_to(weight)))
        }
    }

    fn revise(&self, node: u32, [group, area]: &mut [Visit; 2], domains: &mut Domains) -> Pruned {
        let weight = self.group(node, usize::MAX, domains, group, |_| ());
        domains.make_true(self.has_size(node, !self.outgrown(node, weight)))?;
        let mut untested = self.sizes(node, domains) & !up_to(weight.min(self.cap - 1));
        while untested != 0 {
            match self.room(node, untested, None, domains, area) {
                Room::Enough(sizes) => untested &= !sizes,
                Room::TooLittle(sizes) => {
                    untested &= !sizes;
                    domains.make_true(self.has_size(node, !sizes))?;
                }
            }
        }
        let sizes = self.sizes(node, domains);
        let (spare, mut exits) = (self.largest(node, sizes) - weight, Vec::new());
        for &link in group.nodes.iter().flat_map(|&member| self.graph.links(member)) {
            let join = self.joins[link.edge as usize];
            if group.has(link.to) {
                domains.make_true(join)?;
            } else if !domains.can(join) {
            } else if spare < 64 && self.group(link.to, spare, domains, area, |_| ()) > spare {
                domains.make_true(join.opposite())?;
            } else {
                exits.push(link.edge);
            }
        }
        if exits.is_empty() {
            let size = |&member: &u32| self.sizes[member as usize].whole;
            let mut wholes = group.nodes.iter().map(size).filter(|_| weight >= self.cap);
            domains.make_true(self.has_size(node, 1 << weight.min(self.cap)))?;
            return wholes.try_for_each(|whole| domains.assign(whole, weight as Value));
        }
        for &edge in exits.iter().filter(|_| exits.len() <= MOST_TESTED_EXITS) {
            let is_needed = match exits.len() {
                1 => sizes & up_to(weight.min(self.cap)) == 0,
                _ => {
                    is_single(sizes)
                        && matches!(
                            self.room(node, sizes, Some(edge), domains, area),
                            Room::TooLittle(_)
                        )
                }
            };
            if is_needed {
                return domains.make_true(self.joins[edge as usize]);
            }
        }
        Ok(())
    }

    /// Blames what leaves a node none of its sizes, if something does.
    fn refute(&self, node: u32, view: &impl View, why: &mut Vec<Literal>) -> bool {
        let (start, sizes, mut area) = (why.len(), self.sizes(node, view), Visit::new(&self.graph));
        let weight = self.group(node, self.largest(node, sizes), view, &mut area, |_| ());
        let (outgrown, mut ruled_out) = (sizes & self.outgrown(node, weight), 0);
        if outgrown != 0 {
            let enough = self.group(node, self.largest(node, outgrown), view, &mut area, |join| {
                why.push(join.opposite())
            });
            ruled_out = self.outgrown(node, enough);
        }
        while sizes & !ruled_out != 0 {
            let Room::TooLittle(cramped) =
                self.room(node, sizes & !ruled_out, None, view, &mut area)
            else {
                why.truncate(start);
                return false;
            };
            ruled_out |= cramped;
            for link in area.exits(&self.graph) {
                let fits = self.has_size(link.to, cramped);
                why.push(if view.can(fits) { self.joins[link.edge as usize] } else { fits });
            }
        }
        why.push(self.has_size(node, !ruled_out));
        true
    }

    /// Blames the way round a border, if there is one.
    fn refute_border(&self, edge: usize, view: &impl View, why: &mut Vec<Literal>) -> bool {
        let ([start, mut end], mut group, mut steps) =
            (self.graph.ends[edge], Visit::new(&self.graph), Vec::new());
        group.flood(&self.graph, start, |from, link| {
            let is_joined = view.must(self.joins[link.edge as usize]);
            steps.extend(is_joined.then_some((from, link)));
            is_joined
        });
        if view.can(self.joins[edge]) || !group.has(end) {
            return false;
        }
        for (from, link) in steps.into_iter().rev() {
            if link.to == end {
                why.push(self.joins[link.edge as usize].opposite());
                end = from;
            }
        }
        why.push(self.joins[edge]);
        true
    }
}

impl Propagator for Areas {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let (graph, mut due) = (&*self.graph, Visit::new(&self.graph));
        for position in self.changes.take(domains) {
            match position.checked_sub(graph.ends.len()) {
                None => graph.ends[position].iter().for_each(|&end| _ = due.add(end)),
                Some(node) => {
                    due.add(node as u32);
                    let open = graph
                        .links(node as u32)
                        .iter()
                        .filter(|link| domains.can(self.joins[link.edge as usize]));
                    open.for_each(|link| _ = due.add(link.to));
                }
            }
        }
        let (mut done, mut visits) = (Visit::new(graph), [Visit::new(graph), Visit::new(graph)]);
        for &node in &due.nodes {
            if !done.has(node) {
                self.revise(node, &mut visits, domains)?;
                visits[0].nodes.iter().for_each(|&member| _ = done.add(member));
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        800
    }

    fn explanation_cost(&self) -> usize {
        200
    }

    fn watched(&self) -> &[Var] {
        self.changes.watched()
    }

    fn notify(&self, position: usize, domains: &mut Domains) -> bool {
        self.changes.note(position, domains);
        true
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let var = removal?.var;
        let by_sizes = self.changes.positions_of(var).find_map(|position| {
            let start = why.len();
            let ruled_out = past.suppose(removal, why, |view, why| {
                match position.checked_sub(self.joins.len()) {
                    Some(node) => self.refute(node as u32, view, why),
                    None => {
                        self.refute_border(position, view, why)
                            || self.graph.ends[position]
                                .iter()
                                .any(|&end| self.refute(end, view, why))
                    }
                }
            });
            why.truncate(if ruled_out.is_some() { why.len() } else { start });
            ruled_out
        });
        by_sizes.or_else(|| {
            // A large region was closed, which gave its nodes their sizes.
            let node = self.sizes.iter().position(|size| size.whole == var)? as u32;
            past.suppose(None, why, |view, why| {
                let mut group = Visit::new(&self.graph);
                let weight = self
                    .group(node, usize::MAX, view, &mut group, |join| why.push(join.opposite()));
                let mut borders =
                    group.exits(&self.graph).map(|link| self.joins[link.edge as usize]);
                weight >= self.cap
                    && borders.all(|join| {
                        why.push(join);
                        !view.can(join)
                    })
            })
        })
    }
}
