//! All its pruning rests on one fact: the tour cannot leave a set of nodes that has no way out
//! (Francis and Stuckey, 2014).

use crate::csp::constraints::all_different::AllDifferent;
use crate::csp::constraints::generic::Trusted;
use crate::csp::model::{BuiltIn, Constraint, Decomposer, Hooks};
use crate::csp::propagator::{Handle, Lowering};
use crate::csp::store::{Conflict, Domains, Explanation, Pruned, require};
use crate::csp::value::{Value, Var, all_distinct};
use std::sync::Arc;

/// Each variable names the node that follows its own, counting from 1, and together they make one
/// tour of all the nodes. No node follows itself.
///
/// ```
/// use arcwise::{Circuit, Model};
///
/// let mut model = Model::new();
/// let successors: [_; 4] = model.variables(1..=4);
/// model.add(Circuit::new(successors));
/// assert_eq!(model.count(), 6);
/// ```
#[derive(Clone, Debug)]
pub struct Circuit {
    successors: Vec<Var>,
    /// The value that names the first node.
    first: i64,
    /// Whether a node may stay out of the tour, by following itself.
    may_skip: bool,
}

impl Circuit {
    /// The successors of the nodes, in order.
    pub fn new(successors: impl IntoIterator<Item = Var>) -> Circuit {
        Circuit::numbered(successors.into_iter().collect(), 1, false)
    }

    pub(crate) fn numbered(successors: Vec<Var>, first: Value, may_skip: bool) -> Circuit {
        Circuit { successors, first: first.into(), may_skip }
    }

    fn node(&self, value: Value) -> Option<usize> {
        usize::try_from(i64::from(value) - self.first).ok().filter(|&at| at < self.successors.len())
    }

    fn value(&self, node: usize) -> Value {
        (self.first + node as i64) as Value
    }

    fn is_on_tour(&self, node: usize, domains: &Domains) -> bool {
        !self.may_skip || !domains.contains(self.successors[node], self.value(node))
    }

    /// For each node, whether the tour can get there from `start`.
    fn reach(&self, start: usize, domains: &Domains) -> Vec<bool> {
        let (mut is_reached, mut order) = (vec![false; self.successors.len()], vec![start]);
        is_reached[start] = true;
        let mut left = is_reached.len() - 1;
        while let Some(node) = order.pop().filter(|_| left > 0) {
            for next in self.options(node, domains) {
                if !std::mem::replace(&mut is_reached[next], true) {
                    order.push(next);
                    left -= 1;
                }
            }
        }
        is_reached
    }

    fn options(&self, node: usize, domains: &Domains) -> impl Iterator<Item = usize> {
        let (var, last) = (self.successors[node], self.value(self.successors.len() - 1));
        // An interval may start far below the first node.
        let listed = (!domains.is_interval(var)).then(|| domains.values(var)).into_iter().flatten();
        let tested = domains.is_interval(var).then(|| self.value(0)..=last).into_iter().flatten();
        let tested = tested.filter(move |&value| domains.contains(var, value));
        listed.chain(tested).filter_map(|value| self.node(value))
    }

    /// A chain of fixed steps may not close while a node of the tour lies off it.
    fn keep_chains_open(&self, on_tour: usize, domains: &mut Domains) -> Pruned {
        let fixed = |node: usize| self.node(domains.value(self.successors[node])?);
        let next: Vec<Option<usize>> =
            (0..self.successors.len()).map(|node| fixed(node).filter(|&own| own != node)).collect();
        let mut is_entered = vec![false; next.len()];
        for &node in next.iter().flatten() {
            if std::mem::replace(&mut is_entered[node], true) {
                return Err(Conflict);
            }
        }
        for head in (0..next.len()).filter(|&node| !is_entered[node] && next[node].is_some()) {
            let (steps, tail) = std::iter::successors(Some(head), |&node| next[node])
                .enumerate()
                .last()
                .unwrap_or_default();
            if steps + usize::from(self.is_on_tour(tail, domains)) < on_tour {
                domains.remove(self.successors[tail], self.value(head))?;
            }
        }
        Ok(())
    }

    /// A value that is no node, a node that follows itself, or two that go to the same one.
    fn blame_step(&self, why: &mut Explanation) -> bool {
        let (domains, mut sources) = (why.domains(), vec![None; self.successors.len()]);
        let last = self.first + self.successors.len() as i64 - 1;
        self.successors.iter().enumerate().any(|(node, &var)| {
            let (least, most) = domains.bounds(var);
            if most < self.first {
                why.at_most(var, self.first - 1);
            } else if least > last {
                why.at_least(var, last + 1);
            } else if least < most {
                return false;
            } else if least == i64::from(self.value(node)) && !self.may_skip {
                why.domain(var);
            } else if let Some(other) = sources[(least - self.first) as usize].replace(var) {
                why.domain(var);
                why.domain(other);
            } else {
                return false;
            }
            true
        })
    }
}

impl Constraint for Circuit {
    fn scope(&self) -> &[Var] {
        &self.successors
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let next: Option<Vec<usize>> = values.iter().map(|&value| self.node(value)).collect();
        let Some(next) = next.filter(|next| all_distinct(next)) else { return false };
        let on_tour = Vec::from_iter((0..next.len()).filter(|&node| next[node] != node));
        let length = on_tour.first().map_or(0, |&start| {
            std::iter::successors(Some(start), |&node| Some(next[node]).filter(|&own| own != start))
                .count()
        });
        length == if self.may_skip { on_tour.len() } else { next.len() }
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let count = self.successors.len();
        for (node, &var) in self.successors.iter().enumerate() {
            domains.clamp(var, self.first, self.first + count as i64 - 1)?;
            if !self.may_skip {
                domains.remove(var, self.value(node))?;
            }
        }
        let on_tour = Vec::from_iter((0..count).filter(|&node| self.is_on_tour(node, domains)));
        self.keep_chains_open(on_tour.len(), domains)?;
        // From a fixed step, a cycle that has closed is seen at once.
        let is_fixed = |&&node: &&usize| domains.is_fixed(self.successors[node]);
        let Some(&start) = on_tour.iter().find(is_fixed).or(on_tour.first()) else { return Ok(()) };
        let is_reached = self.reach(start, domains);
        for node in (0..count).filter(|&node| !is_reached[node]) {
            if !self.may_skip {
                return Err(Conflict);
            }
            domains.assign(self.successors[node], self.value(node))?;
        }
        if self.successors.iter().all(|&var| domains.is_fixed(var)) {
            let values = Vec::from_iter(self.successors.iter().map(|&var| domains.min(var)));
            return require(self.is_satisfied(&values));
        }
        Ok(())
    }

    /// The smallest set with no way out, that has one node of the tour inside and one outside.
    fn explain(&self, why: &mut Explanation) -> bool {
        let domains = why.domains();
        if self.blame_step(why) {
            return true;
        }
        let count = self.successors.len();
        let on_tour = Vec::from_iter((0..count).filter(|&node| self.is_on_tour(node, domains)));
        let cut = |start: usize| {
            let is_inside = self.reach(start, domains);
            let outsider = on_tour.iter().find(|&&node| !is_inside[node])?;
            Some(([start, *outsider], is_inside))
        };
        let is_fixed = |node: &usize| domains.is_fixed(self.successors[*node]);
        let step = |node: &usize| {
            Some(*node).filter(is_fixed).and_then(|own| self.options(own, domains).next())
        };
        // Each node is walked from once, and a walk that meets itself has found a cycle.
        let mut walks = vec![usize::MAX; count];
        let on_cycle = on_tour.iter().find_map(|&start| {
            let mut walk = std::iter::successors(Some(start), step);
            let met = walk.find(|&node| {
                walks[node] != usize::MAX || {
                    walks[node] = start;
                    false
                }
            });
            met.filter(|&node| walks[node] == start && self.is_on_tour(node, domains))
        });
        let starts = on_cycle.into_iter().chain(on_tour.iter().copied().find(is_fixed));
        let Some((witnesses, is_inside)) = starts.chain(on_tour.iter().copied()).find_map(cut)
        else {
            return false;
        };
        for node in witnesses.into_iter().filter(|_| self.may_skip) {
            why.lacks(self.successors[node], self.value(node));
        }
        for node in (0..count).filter(|&node| is_inside[node]) {
            why.lost(self.successors[node], |value| {
                self.node(value).is_some_and(|own| !is_inside[own])
            });
        }
        true
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Circuit {
    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        let distinct = AllDifferent::new(self.successors.iter().copied());
        to.add_all(vec![Arc::new(distinct), Arc::new(self.clone())]);
        Some(())
    }

    fn propagator(&self, _: &Lowering) -> Option<Handle> {
        Trusted::handle(self.clone(), 160 + 30 * self.successors.len())
    }
}
