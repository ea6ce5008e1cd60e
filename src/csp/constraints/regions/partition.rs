//! Regions of one size that hold distinct items, as in a jigsaw whose shapes are unknown.
//!
//! Labels are a poor way to search, since a clause on them holds for one numbering only. So each pair
//! of nodes that could share a region gets a flag, and the labels merely follow from those.

use super::sizes::Regions;
use crate::csp::constraints::cnf::Formula;
use crate::csp::constraints::equality::Equality;
use crate::csp::constraints::graph::{Adjacency, Joins, costs_from};
use crate::csp::model::{BuiltIn, Constraint, Decomposer, Hooks};
use crate::csp::store::{Domains, Flag, Pruned, require};
use crate::csp::value::{Domain, Value, Var, all_distinct, unique};
use std::sync::Arc;

/// Each node has a label and an item. The nodes of one label are connected, number `size`, and have
/// distinct items. Labels count up from `first`, in the order of their first nodes.
pub(crate) struct Partition {
    /// The labels, and then the items.
    vars: Vec<Var>,
    graph: Adjacency,
    size: usize,
    first: Value,
}

/// For each two nodes, that they share a region, unless they are too far apart.
type Pairs = Vec<Vec<Option<Flag>>>;

impl Partition {
    pub fn new(
        graph: Adjacency,
        labels: &[Var],
        items: &[Var],
        size: usize,
        first: Value,
    ) -> Partition {
        Partition { vars: [labels, items].concat(), graph, size, first }
    }

    fn labels(&self) -> &[Var] {
        &self.vars[..self.graph.node_count()]
    }

    fn items(&self) -> &[Var] {
        &self.vars[self.graph.node_count()..]
    }

    fn pairs(&self, to: &mut dyn Decomposer) -> Pairs {
        let (labels, count) = (self.labels(), self.graph.node_count());
        let (mut pairs, open) = (vec![vec![None; count]; count], vec![Joins::Maybe; count]);
        for a in 0..count {
            for (b, &distance) in costs_from(&self.graph, a as u32, &open)[..a].iter().enumerate() {
                let differ = (distance < self.size).then(|| to.boolean());
                to.note_difference([labels[a], labels[b]], differ.map(|flag| flag.var));
                (pairs[a][b], pairs[b][a]) = (differ.map(|own| !own), differ.map(|own| !own));
            }
        }
        pairs
    }

    /// The region of `node` is the same on both sides of an edge that is no border.
    fn grow(&self, node: usize, pairs: &Pairs, to: &mut dyn Decomposer) {
        let (own, mut formula) = (&pairs[node], Formula::default());
        for (other, shares) in own.iter().enumerate().filter_map(|(at, flag)| Some((at, (*flag)?)))
        {
            let beside = self.graph.links(other as u32).iter().map(|link| link.to as usize);
            for next in beside.clone().filter(|&next| next != node) {
                let Some(joins) = pairs[other][next] else { continue };
                formula.clause([!shares, !joins].into_iter().chain(own[next]));
                if let Some(also) = own[next].filter(|_| next < other) {
                    formula.clause([!shares, !also, joins]);
                }
            }
            if beside.clone().all(|next| next != node) {
                formula.clause(beside.filter_map(|next| own[next]).chain([!shares]));
            }
            if other < node {
                formula.add(Equality::new(
                    [node, other].map(|at| self.items()[at]),
                    false,
                    &[!shares],
                ));
            }
        }
        let members = Vec::from_iter(own.iter().flatten().copied());
        formula.at_most(&members, self.size - 1);
        match (members.len() + 1).checked_sub(self.size) {
            Some(rest) => formula.at_most(&Vec::from_iter(members.iter().map(|&own| !own)), rest),
            None => formula.clause([]),
        }
        to.add_all(formula.finish());
    }

    /// A node that shares its region with no earlier one takes the next label.
    fn number(&self, pairs: &Pairs, to: &mut dyn Decomposer) -> Option<()> {
        let last = self.first + (self.graph.node_count() / self.size) as Value - 1;
        let (values, mut formula) = (Domain::from(self.first..=last), Formula::default());
        let mut highest = to.variable([self.first].into());
        formula.add(Equality::new([self.labels()[0], highest], true, &[]));
        for (node, &label) in self.labels().iter().enumerate().skip(1) {
            let (earlier, is_first) = (pairs[node][..node].iter().flatten().copied(), to.boolean());
            earlier.clone().for_each(|shares| formula.clause([!shares, !is_first]));
            formula.clause(earlier.chain([is_first]));
            let before = std::mem::replace(&mut highest, to.variable(values.clone()));
            for value in values.iter() {
                let was = Flag::taking(before, to.values_of(before), value.into())?;
                let is = |value: Value| Flag::taking(highest, &values, value.into());
                formula.clause([!was, is_first, is(value)?]);
                formula.clause([!was, !is_first, is(value + 1)?]);
            }
            formula.add(Equality::new([label, highest], true, &[!is_first]));
        }
        to.add_all(formula.finish());
        Some(())
    }
}

impl Constraint for Partition {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let (labels, items) = values.split_at(self.graph.node_count());
        let regions =
            self.graph.components(|from, link| labels[from as usize] == labels[link.to as usize]);
        regions.iter().zip(self.first..).all(|(region, label)| {
            region.len() == self.size
                && labels[region[0] as usize] == label
                && all_distinct(region.iter().map(|&node| items[node as usize]))
        })
    }

    /// Each label has its count of nodes, within reach of each other, and distinct items.
    fn prune(&self, domains: &mut Domains) -> Pruned {
        let (labels, items, mut highest) = (self.labels(), self.items(), i64::from(self.first) - 1);
        let last = highest + (labels.len() / self.size) as i64;
        for &label in labels {
            domains.clamp(label, self.first.into(), last.min(highest + 1))?;
            highest = highest.max(domains.max(label).into());
        }
        for label in self.first..=last as Value {
            let joins =
                Vec::from_iter(labels.iter().map(|&var| match domains.contains(var, label) {
                    true if domains.is_fixed(var) => Joins::Yes,
                    true => Joins::Maybe,
                    false => Joins::No,
                }));
            let members = Vec::from_iter((0..labels.len()).filter(|&at| joins[at] == Joins::Yes));
            let Some(&root) = members.first() else { continue };
            require(members.len() <= self.size)?;
            let costs = costs_from(&self.graph, root as u32, &joins);
            let taken = Vec::from_iter(
                members.iter().filter_map(|&at| Some((at, domains.value(items[at])?))),
            );
            for node in (0..labels.len()).filter(|&at| joins[at] != Joins::No) {
                let others = taken.iter().filter(|own| own.0 != node).map(|own| own.1).collect();
                if costs[node] > self.size - members.len()
                    || domains.is_within(items[node], &others)
                {
                    domains.remove(labels[node], label)?;
                } else if joins[node] == Joins::Yes {
                    domains.exclude(items[node], &others)?;
                }
            }
            let possible =
                Vec::from_iter(labels.iter().filter(|&&var| domains.contains(var, label)));
            require(possible.len() >= self.size)?;
            for &var in possible.iter().filter(|_| possible.len() == self.size) {
                domains.assign(*var, label)?;
            }
        }
        let values: Option<Vec<Value>> = self.vars.iter().map(|&var| domains.value(var)).collect();
        require(values.is_none_or(|values| self.is_satisfied(&values)))
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Partition {
    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        const MOST_NODES: usize = 400;
        let count = self.graph.node_count();
        let is_plain =
            unique(self.labels()).len() == count && (1..64).contains(&(count / self.size));
        (is_plain && self.size > 1 && count <= MOST_NODES).then_some(())?;
        let (pairs, size) = (self.pairs(to), to.variable([self.size as Value].into()));
        let mut borders = Vec::new();
        for &[a, b] in &self.graph.ends {
            let joins = pairs[a as usize][b as usize].expect("neighbours are near enough");
            let labels = [a, b].map(|node| self.labels()[node as usize]);
            to.add_shared(Arc::new(Equality::new(labels, true, &[!joins])));
            to.add_shared(Arc::new(Equality::new(labels, false, &[joins])));
            borders.push(joins.var);
        }
        borders.extend(vec![size; count]);
        Regions::counting(&vec![true; count], self.graph.clone(), borders).decompose(to)?;
        (0..count).for_each(|node| self.grow(node, &pairs, to));
        self.number(&pairs, to)
    }
}
