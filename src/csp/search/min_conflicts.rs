//! Min-conflicts (Minton and others, 1992): give every variable a value, and then again and again
//! move one that is in conflict to its value with the fewest conflicts.

use crate::csp::constraints::AllDifferent;
use crate::csp::model::{Model, Shared};
use crate::csp::random::Random;
use crate::csp::value::{Domain, Value, Var, unique};
use rustc_hash::FxHashMap;

/// One move in so many takes any value, or the search could stay in a local minimum for ever.
const WALK_ONE_IN: usize = 50;
/// Of a larger domain, a move compares a sample.
const MOST_COMPARED: usize = 4096;

/// A variable's part in a constraint.
enum Role {
    /// In an all-different, with this offset. Each two that are equal are a conflict.
    Differs(usize, i64),
    /// In any other, which is one conflict if it is broken.
    Tested(usize),
}

pub(crate) struct MinConflicts<'m> {
    constraints: &'m [Shared],
    domains: Vec<Domain>,
    roles: Vec<Vec<Role>>,
    /// The values so far. The variables get their first ones in order.
    pub values: Vec<Value>,
    pub conflicts: u64,
    /// For each all-different and value, how many hold it.
    holders: FxHashMap<(usize, i64), u64>,
    is_broken: Vec<bool>,
    random: Random,
    pub work: u64,
}

impl<'m> MinConflicts<'m> {
    /// No domain is empty.
    pub fn new(model: &'m Model, domains: Vec<Domain>, random: Random) -> MinConflicts<'m> {
        let (mut roles, mut conflicts) = (Vec::from_iter(domains.iter().map(|_| Vec::new())), 0);
        for (at, constraint) in model.constraints.iter().enumerate() {
            let vars = unique(constraint.scope());
            match constraint
                .as_kind::<AllDifferent>()
                .filter(|_| vars.len() == constraint.scope().len())
            {
                Some(own) => own
                    .0
                    .terms()
                    .for_each(|(var, by)| roles[var.index()].push(Role::Differs(at, by))),
                None => vars.iter().for_each(|var| roles[var.index()].push(Role::Tested(at))),
            }
            conflicts += u64::from(vars.is_empty() && !constraint.is_satisfied(&[]));
        }
        let (constraints, is_broken) =
            (&model.constraints[..], vec![false; model.constraints.len()]);
        let (values, holders) = Default::default();
        MinConflicts {
            constraints,
            domains,
            roles,
            values,
            conflicts,
            holders,
            is_broken,
            random,
            work: 0,
        }
    }

    pub fn is_solved(&self) -> bool {
        self.values.len() == self.domains.len() && self.conflicts == 0
    }

    /// Makes a move, unless no variable in conflict has another value.
    pub fn step(&mut self) -> Option<(Var, Value)> {
        let is_placing = self.values.len() < self.domains.len();
        let var = if is_placing { Var::at(self.values.len()) } else { self.conflicted()? };
        if is_placing {
            self.values.push(0);
        } else {
            self.count(var, false);
        }
        let is_walking = !is_placing && self.random.below(WALK_ONE_IN) == 0;
        self.values[var.index()] =
            if is_walking { self.any_value(var) } else { self.best_value(var) };
        self.count(var, true);
        Some((var, self.values[var.index()]))
    }

    fn conflicted(&mut self) -> Option<Var> {
        let is_in_conflict = |&at: &usize| {
            let is_unhappy = |role: &Role| match *role {
                Role::Differs(own, by) => self.holders[&(own, by + i64::from(self.values[at]))] > 1,
                Role::Tested(own) => self.is_broken[own],
            };
            self.domains[at].len() > 1 && self.roles[at].iter().any(is_unhappy)
        };
        let vars = Vec::from_iter((0..self.values.len()).filter(is_in_conflict));
        self.work += 10 * self.values.len() as u64;
        vars.get(self.random.below(vars.len())).copied().map(Var::at)
    }

    fn any_value(&mut self, var: Var) -> Value {
        let domain = &self.domains[var.index()];
        domain.nth(self.random.below_wide(domain.size()))
    }

    /// Ties are broken at random.
    fn best_value(&mut self, var: Var) -> Value {
        let mut values = match &self.domains[var.index()] {
            listed if listed.len() <= MOST_COMPARED => Vec::from_iter(listed.iter()),
            _ => (0..MOST_COMPARED).map(|_| self.any_value(var)).collect(),
        };
        self.random.shuffle(&mut values);
        self.work += 20 * (values.len() * self.roles[var.index()].len()) as u64;
        let mut conflicts_of = |&value: &Value| -> u64 {
            self.values[var.index()] = value;
            let each = self.roles[var.index()].iter().map(|role| match *role {
                Role::Differs(own, by) => {
                    self.holders.get(&(own, by + i64::from(value))).copied().unwrap_or(0)
                }
                Role::Tested(own) => self.breaks(own).into(),
            });
            each.sum()
        };
        values.into_iter().min_by_key(&mut conflicts_of).unwrap_or(0)
    }

    /// Whether a constraint has all its values, and does not hold.
    fn breaks(&self, at: usize) -> bool {
        let value = |var: &Var| self.values.get(var.index()).copied();
        let values: Option<Vec<Value>> = self.constraints[at].scope().iter().map(value).collect();
        values.is_some_and(|values| !self.constraints[at].is_satisfied(&values))
    }

    /// Adds the conflicts of a variable's value to the count, or takes them out.
    fn count(&mut self, var: Var, is_adding: bool) {
        for role in &self.roles[var.index()] {
            let own = match *role {
                Role::Differs(at, by) => {
                    let holders = self
                        .holders
                        .entry((at, by + i64::from(self.values[var.index()])))
                        .or_default();
                    *holders = if is_adding { *holders + 1 } else { *holders - 1 };
                    *holders - u64::from(is_adding)
                }
                Role::Tested(at) => {
                    let is_broken = is_adding && self.breaks(at);
                    (is_broken | std::mem::replace(&mut self.is_broken[at], is_broken)).into()
                }
            };
            self.conflicts = if is_adding { self.conflicts + own } else { self.conflicts - own };
        }
    }
}
