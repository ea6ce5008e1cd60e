use super::flood::BitFlood;
use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs};
use crate::csp::store::{Domains, Explanation, Pruned, require};
use crate::csp::value::{Domain, Value, Var, unique};
use rustc_hash::FxHashMap;
use std::collections::VecDeque;

/// The variables that take certain values form one connected part of a graph, or there are none.
#[derive(Clone, Debug)]
pub struct Connected {
    vars: Vec<Var>,
    pub(crate) neighbours: Vec<Vec<usize>>,
    pub(crate) values: Domain,
    pub(crate) most: usize,
}

#[derive(Clone, Copy, PartialEq)]
enum Joins {
    No,
    Maybe,
    Yes,
}

impl Connected {
    /// The graph has `vars` as its nodes. An edge with an end elsewhere joins nothing.
    pub fn new(
        vars: impl IntoIterator<Item = Var>,
        edges: impl IntoIterator<Item = (Var, Var)>,
        values: impl Into<Domain>,
    ) -> Connected {
        let vars = unique(&vars.into_iter().collect::<Vec<Var>>());
        let nodes: FxHashMap<Var, usize> = vars.iter().copied().zip(0..).collect();
        let mut neighbours = vec![Vec::new(); vars.len()];
        for (a, b) in edges {
            if let (Some(&a), Some(&b)) = (nodes.get(&a), nodes.get(&b)) {
                neighbours[a].push(b);
                neighbours[b].push(a);
            }
        }
        Connected { most: vars.len(), vars, neighbours, values: values.into() }
    }

    /// Limits the size of the part, which also limits how far it can reach.
    pub fn at_most(self, size: usize) -> Connected {
        Connected { most: size, ..self }
    }

    fn members(&self, domains: &Domains) -> Vec<Joins> {
        let member = |&var: &Var| match domains.intersects(var, &self.values) {
            false => Joins::No,
            true if domains.is_within(var, &self.values) => Joins::Yes,
            true => Joins::Maybe,
        };
        self.vars.iter().map(member).collect()
    }

    /// For each node, the fewest undecided nodes that must join to link it to `root`.
    fn costs_from(&self, root: usize, members: &[Joins]) -> Vec<usize> {
        let mut costs = vec![usize::MAX; members.len()];
        costs[root] = 0;
        let mut queue = VecDeque::from([root]);
        while let Some(node) = queue.pop_front() {
            for &next in &self.neighbours[node] {
                if members[next] != Joins::No && costs[next] == usize::MAX {
                    costs[next] = costs[node] + usize::from(members[next] == Joins::Maybe);
                    if members[next] == Joins::Yes {
                        queue.push_front(next)
                    } else {
                        queue.push_back(next)
                    }
                }
            }
        }
        costs
    }

    /// The undecided nodes that every path from `root` to some member goes through (Tarjan).
    fn cut_nodes(&self, root: usize, members: &[Joins]) -> Vec<usize> {
        #[derive(Clone, Copy, Default)]
        struct Visit {
            time: usize,
            lowest: usize,
            holds_member: bool,
        }
        let mut visits = vec![Visit::default(); members.len()];
        visits[root] = Visit { time: 1, lowest: 1, holds_member: true };
        let (mut cuts, mut time) = (Vec::new(), 1);
        let mut stack = vec![(root, self.neighbours[root].iter())];
        while let Some((node, rest)) = stack.last_mut() {
            let node = *node;
            match rest.find(|&&next| members[next] != Joins::No) {
                Some(&next) if visits[next].time == 0 => {
                    time += 1;
                    visits[next] =
                        Visit { time, lowest: time, holds_member: members[next] == Joins::Yes };
                    stack.push((next, self.neighbours[next].iter()));
                }
                Some(&next) => visits[node].lowest = visits[node].lowest.min(visits[next].time),
                None => {
                    stack.pop();
                    let (Some(&(parent, _)), child) = (stack.last(), visits[node]) else { break };
                    let above = &mut visits[parent];
                    above.lowest = above.lowest.min(child.lowest);
                    above.holds_member |= child.holds_member;
                    if child.holds_member
                        && child.lowest >= above.time
                        && members[parent] == Joins::Maybe
                    {
                        cuts.push(parent);
                    }
                }
            }
        }
        cuts
    }
}

impl Constraint for Connected {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let mut unreached: Vec<bool> = values.iter().map(|&v| self.values.contains(v)).collect();
        let size = unreached.iter().filter(|&&member| member).count();
        let mut frontier: Vec<usize> =
            unreached.iter().position(|&member| member).into_iter().collect();
        while let Some(node) = frontier.pop() {
            if std::mem::take(&mut unreached[node]) {
                frontier.extend(&self.neighbours[node]);
            }
        }
        size <= self.most && !unreached.contains(&true)
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let mut members = self.members(domains);
        let Some(root) = members.iter().position(|&member| member == Joins::Yes) else {
            return Ok(());
        };
        let size = members.iter().filter(|&&member| member == Joins::Yes).count();
        require(size <= self.most)?;
        for (node, cost) in self.costs_from(root, &members).into_iter().enumerate() {
            if members[node] != Joins::No && cost > self.most.min(members.len()) - size {
                domains.exclude(self.vars[node], &self.values)?;
                members[node] = Joins::No;
            }
        }
        let cuts = self.cut_nodes(root, &members);
        cuts.into_iter().try_for_each(|node| domains.keep(self.vars[node], &self.values))
    }

    /// The part is too large, or a wall of nodes that cannot join keeps two members apart.
    fn explain(&self, why: &mut Explanation) -> bool {
        let members = self.members(why.domains());
        let sure: Vec<usize> = (0..members.len()).filter(|&at| members[at] == Joins::Yes).collect();
        let Some(&root) = sure.first() else { return false };
        let (costs, spare) = (self.costs_from(root, &members), self.most.checked_sub(sure.len()));
        let is_reached =
            |node: usize| spare.is_some_and(|spare| costs[node] <= spare.min(costs.len()));
        let Some(&apart) = sure.iter().find(|&&node| !is_reached(node)) else { return false };
        // Where the size is not at fault, two members are enough.
        let is_walled = spare.is_some() && costs[apart] == usize::MAX;
        let ends = [root, apart];
        for &node in if is_walled { &ends[..] } else { &sure } {
            why.membership(self.vars[node], &self.values, true);
        }
        let is_inside =
            |&node: &usize| if is_walled { costs[node] < usize::MAX } else { is_reached(node) };
        for &node in (0..members.len()).filter(is_inside).flat_map(|node| &self.neighbours[node]) {
            if members[node] == Joins::No {
                why.membership(self.vars[node], &self.values, false);
            }
        }
        true
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Connected {
    fn needs(&self) -> Needs {
        Needs::SharedBase
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let values = self.values.window(lowering.domains.shared_base(&self.vars)?);
        Some(std::sync::Arc::new(BitFlood::new(&self.vars, &self.neighbours, values, self.most)?))
    }
}
