//! The consequences of assuming one candidate, followed breadth first until something breaks.

use super::rules::removed_since;
use crate::csp::{ConstraintId, Domains, Value, Var};
use crate::setter::explain::Position;

/// Candidates of which at most one is true: those of a cell, or a value's places in a house.
pub(super) struct Group {
    pub members: Vec<usize>,
    /// `None` for a cell.
    pub house: Option<usize>,
    /// Whether one of them must be true.
    needs_one: bool,
}

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Why {
    Assumed,
    /// It is false, since this candidate is true.
    Excluded(usize),
    /// It is true, since the rest of this group are false.
    Last(usize),
    /// It is false by a rule, given the facts before this one.
    Rule(ConstraintId, usize),
}

#[derive(Clone, Copy)]
struct Fact {
    why: Why,
    /// Its position among the facts, and the number of links from the assumption.
    time: usize,
    depth: usize,
}

#[derive(Clone, Copy)]
pub(super) enum Failure {
    /// Every member of this group is false.
    Empty(usize),
    /// These two candidates are true, in this group.
    Clash(usize, usize, usize),
    Rule(ConstraintId),
}

/// How much may be concluded.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub(super) enum Reach {
    /// Only from groups of two, so that each link has one cause.
    Pairs,
    /// From any group, once the assumption has left it one member.
    Groups,
    Rules,
}

pub(super) struct Links<'a> {
    position: &'a Position<'a>,
    /// Sorted.
    pub candidates: Vec<(Var, Value)>,
    pub groups: Vec<Group>,
    groups_of: Vec<Vec<usize>>,
    facts: Vec<Option<Fact>>,
    order: Vec<usize>,
    /// For each group, the members not yet followed up as false.
    left: Vec<usize>,
    domains: Domains,
}

impl<'a> Links<'a> {
    pub fn new(position: &'a Position<'a>) -> Links<'a> {
        let domains = position.domains().clone();
        let candidates: Vec<(Var, Value)> = position
            .open()
            .flat_map(|var| domains.values(var).map(move |value| (var, value)))
            .collect();
        let number =
            |var: Var, value: Value| candidates.partition_point(|&other| other < (var, value));
        let cell = |var: Var| Group {
            members: domains.values(var).map(|value| number(var, value)).collect(),
            house: None,
            needs_one: true,
        };
        let mut groups: Vec<Group> = position.open().map(cell).collect();
        for (at, house) in position.houses().iter().enumerate() {
            groups.extend(house.places.iter().map(|(value, places)| Group {
                members: places.iter().map(|&var| number(var, *value)).collect(),
                house: Some(at),
                needs_one: house.is_full(),
            }));
        }
        let mut groups_of = vec![Vec::new(); candidates.len()];
        for (at, group) in groups.iter().enumerate() {
            group.members.iter().for_each(|&member| groups_of[member].push(at));
        }
        let (facts, left) = (
            vec![None; candidates.len()],
            groups.iter().map(|group| group.members.len()).collect(),
        );
        Links { position, candidates, groups, groups_of, facts, order: Vec::new(), left, domains }
    }

    pub fn why(&self, candidate: usize) -> Option<Why> {
        self.facts[candidate].map(|fact| fact.why)
    }

    fn is_true(&self, candidate: usize) -> bool {
        matches!(self.why(candidate), Some(Why::Assumed | Why::Last(_)))
    }

    fn note(&mut self, candidate: usize, why: Why, depth: usize) {
        self.facts[candidate] = Some(Fact { why, time: self.order.len(), depth });
        self.order.push(candidate);
    }

    /// Follows an assumption for at most `longest` links.
    pub fn assume(&mut self, assumed: usize, reach: Reach, longest: usize) -> Option<Failure> {
        for candidate in self.order.drain(..) {
            self.facts[candidate] = None;
            self.groups_of[candidate]
                .iter()
                .for_each(|&group| self.left[group] = self.groups[group].members.len());
        }
        self.note(assumed, Why::Assumed, 0);
        let (mark, mut followed, mut applied) = (self.domains.mark(), 0, 0);
        let failure = loop {
            let outcome = match self
                .order
                .get(followed)
                .and_then(|&next| Some((next, self.facts[next]?.depth)))
            {
                Some((_, depth)) if depth >= longest => break None,
                Some((next, depth)) => {
                    followed += 1;
                    self.follow(next, depth + 1, reach)
                }
                None if reach == Reach::Rules && applied < followed => {
                    self.apply_rules(std::mem::replace(&mut applied, followed))
                }
                None => break None,
            };
            if outcome.is_err() {
                break outcome.err();
            }
        };
        self.domains.undo(mark);
        failure
    }

    fn follow(&mut self, candidate: usize, depth: usize, reach: Reach) -> Result<(), Failure> {
        let is_true = self.is_true(candidate);
        for nth in 0..self.groups_of[candidate].len() {
            let at = self.groups_of[candidate][nth];
            let size = self.groups[at].members.len();
            self.left[at] -= usize::from(!is_true);
            if is_true {
                for member in 0..size {
                    match self.groups[at].members[member] {
                        other if other == candidate => {}
                        other if self.is_true(other) => {
                            return Err(Failure::Clash(candidate, other, at));
                        }
                        other if self.facts[other].is_none() => {
                            self.note(other, Why::Excluded(candidate), depth)
                        }
                        _ => {}
                    }
                }
            } else if self.groups[at].needs_one
                && self.left[at] <= 1
                && (size == 2 || reach > Reach::Pairs)
            {
                let last = self.groups[at]
                    .members
                    .iter()
                    .copied()
                    .find(|&member| self.facts[member].is_none() || self.is_true(member));
                match last.ok_or(Failure::Empty(at))? {
                    last if self.facts[last].is_none() => self.note(last, Why::Last(at), depth),
                    _ => {}
                }
            }
        }
        Ok(())
    }

    /// Gives the facts from `first` on to the rules that they touch.
    fn apply_rules(&mut self, first: usize) -> Result<(), Failure> {
        let mut touched: Vec<Var> = Vec::new();
        for at in first..self.order.len() {
            let (var, value) = self.candidates[self.order[at]];
            if !self.is_true(self.order[at]) {
                // The cell's own group has already found it if this empties it.
                _ = self.domains.remove(var, value);
                touched.push(var);
            }
        }
        let depth =
            self.order.last().and_then(|&last| self.facts[last]).map_or(0, |fact| fact.depth + 1);
        let (position, mark, known) = (self.position, self.domains.mark(), self.order.len());
        for &(id, _) in position
            .rules
            .iter()
            .filter(|rule| position.inspector.scope(rule.0).iter().any(|var| touched.contains(var)))
        {
            let (outcome, removed) = (
                position.inspector.revise(id, &mut self.domains),
                removed_since(&self.domains, mark),
            );
            self.domains.undo(mark);
            outcome.map_err(|_| Failure::Rule(id))?;
            for candidate in removed
                .iter()
                .filter_map(|removed| self.candidates.binary_search(removed).ok())
                .collect::<Vec<usize>>()
            {
                if self.facts[candidate].is_none() {
                    self.note(candidate, Why::Rule(id, known), depth);
                }
            }
        }
        Ok(())
    }

    /// The facts before this time that a rule was given: the losses of its own cells.
    fn premises(&self, id: ConstraintId, before: usize) -> Vec<usize> {
        let is_relevant = |&candidate: &usize| {
            let is_spent = matches!(self.why(candidate), Some(Why::Rule(other, since)) if other == id && since >= before);
            !self.is_true(candidate)
                && !is_spent
                && self.position.inspector.scope(id).contains(&self.candidates[candidate].0)
        };
        self.order[..before].iter().copied().filter(is_relevant).collect()
    }

    /// The facts of a proof that its rules were given.
    pub fn given_to_rules(&self, proof: &[usize], failure: Failure) -> Vec<usize> {
        let mut given = match failure {
            Failure::Rule(id) => self.premises(id, self.order.len()),
            _ => Vec::new(),
        };
        for &fact in proof {
            if let Some(Why::Rule(id, before)) = self.why(fact) {
                given.extend(self.premises(id, before));
            }
        }
        given
    }

    /// The facts that a failure rests on, in the order in which they were found.
    pub fn proof(&self, failure: Failure) -> Vec<usize> {
        let mut pending = match failure {
            Failure::Empty(group) => self.groups[group].members.clone(),
            Failure::Clash(a, b, _) => vec![a, b],
            Failure::Rule(id) => self.premises(id, self.order.len()),
        };
        let mut is_needed = vec![false; self.order.len()];
        while let Some(fact) = pending.pop().and_then(|candidate| self.facts[candidate]) {
            match fact.why {
                _ if std::mem::replace(&mut is_needed[fact.time], true) => {}
                Why::Assumed => {}
                Why::Excluded(by) => pending.push(by),
                Why::Last(group) => pending.extend(&self.groups[group].members),
                Why::Rule(id, before) => pending.extend(self.premises(id, before)),
            }
        }
        self.order
            .iter()
            .zip(is_needed)
            .filter(|(_, needed)| *needed)
            .map(|(&candidate, _)| candidate)
            .collect()
    }
}
