//! Turns facts into constraints.

use super::problem::{Fact, Kind, Range, Truth};
use crate::csp::{
    AllDifferent, Automaton, Circuit, Constraint, Count, Cumulative, Domain, Element, Extremum,
    Flag, Formula, GuardedMember, Inverse, Lookup, Member, NoOverlap, Occurrences, Power, Product,
    Quantity, Shared, Table, Var,
};
use std::sync::Arc;

pub(super) struct Posting<'a> {
    /// For each variable of the problem: its values, of which it has some, and its variable in the model.
    pub domains: &'a [Domain],
    pub places: &'a [Var],
    pub constraints: Vec<Shared>,
}

impl Posting<'_> {
    pub fn domain(&self, var: Var) -> &Domain {
        &self.domains[var.index()]
    }

    pub fn var(&self, var: Var) -> Var {
        self.places[var.index()]
    }

    pub fn add(&mut self, constraint: impl Constraint) {
        self.add_shared(Arc::new(constraint));
    }

    pub fn add_shared(&mut self, constraint: Shared) {
        self.constraints.push(constraint);
    }

    /// That a variable takes a value, if it is narrow.
    pub fn takes(&self, var: Var, value: i64) -> Option<Flag> {
        Flag::taking(self.var(var), self.domain(var), value)
    }

    /// A flag for it, or else whether it holds.
    fn truth(&self, Truth { var, is_true }: Truth) -> Result<Flag, bool> {
        match (self.domain(var).single(), Flag::boolean(self.var(var))) {
            (Some(value), _) => Err((value == 1) == is_true),
            (None, flag) => Ok(if is_true { flag } else { !flag }),
        }
    }

    pub fn clause(&mut self, guard: Option<Flag>, flags: impl IntoIterator<Item = Flag>) {
        let mut formula = Formula::default();
        formula.clause(flags.into_iter().chain(guard.map(|own| !own)));
        self.constraints.extend(formula.finish());
    }

    /// The variable lies in a range, or outside it.
    pub fn member(&mut self, guard: Option<Flag>, var: Var, (least, most): Range, is_in: bool) {
        match Flag::between(self.var(var), self.domain(var), least, most) {
            Some(flag) => self.clause(guard, [if is_in { flag } else { !flag }]),
            None => self.member_of(guard, var, &Domain::between(least, most), is_in),
        }
    }

    fn member_of(&mut self, guard: Option<Flag>, var: Var, values: &Domain, is_in: bool) {
        let (own, is_allowed) = (self.var(var), |value| values.contains(value) == is_in);
        if let Some(flag) = Flag::testing(own, self.domain(var), is_allowed) {
            return self.clause(guard, [flag]);
        }
        let values = if is_in { values.clone() } else { values.complement() };
        match guard {
            Some(guard) => self.add(GuardedMember::new(guard, own, values)),
            None => self.add(Member { var: own, values }),
        }
    }

    pub fn fact(&mut self, fact: &Fact) {
        let guard = match fact.condition.map(|own| self.truth(own)) {
            Some(Err(false)) => return,
            condition => condition.and_then(Result::ok),
        };
        match &fact.kind {
            Kind::Clause(positives) => {
                let each = || fact.alternatives(*positives).map(|own| self.truth(own));
                if !each().any(|own| own == Err(true)) {
                    let flags: smallvec::SmallVec<[Flag; 8]> = each().flatten().collect();
                    self.clause(None, flags);
                }
            }
            Kind::Linear { weights, comparison, total } => {
                let terms = weights.iter().copied().zip(fact.vars.iter().copied());
                self.linear(terms, *comparison, *total, guard);
            }
            Kind::Member { values, is_in } => self.member_of(guard, fact.vars[0], values, *is_in),
            _ => self.whole(fact),
        }
    }

    /// Posts a fact that has a constraint of its own.
    fn whole(&mut self, fact: &Fact) {
        let vars = Vec::from_iter(fact.vars.iter().map(|&var| self.var(var)));
        let (items, last) =
            vars.split_last().map_or((&vars[..], Var::at(0)), |own| (own.1, *own.0));
        let quantity =
            |at: usize| self.domain(fact.vars[at]).single().map_or(vars[at].into(), Quantity::from);
        match &fact.kind {
            Kind::Clause(_) | Kind::Linear { .. } | Kind::Member { .. } => self.fact(fact),
            Kind::Product => self.add(Product([vars[0], vars[1], last])),
            Kind::Power => self.add(Power([vars[0], vars[1], last])),
            Kind::Extremum { is_least } => self.add(Extremum::new(last, items, *is_least)),
            Kind::Element => self.add(Element::new(items[1..].iter().copied(), vars[0], last)),
            Kind::Lookup { items, first } => {
                self.add(Lookup::new(items.clone(), *first, vars[0], last))
            }
            Kind::Count(value) => self.add(Occurrences::new(items, *value, last)),
            Kind::AllDifferent => self.add(AllDifferent::new(vars)),
            Kind::Table(rows) => self.add(Table::new(vars, rows.chunks(fact.vars.len()))),
            Kind::Regular(machine) => {
                let (steps, ends) = (machine.clone(), machine.clone());
                let step = move |&state: &i32, symbol: i32| {
                    let row = (state - 1) as usize * steps.symbols as usize;
                    let at =
                        (1..=steps.symbols).contains(&symbol).then(|| row + symbol as usize - 1)?;
                    Some(steps.targets[at]).filter(|&target| target > 0)
                };
                self.add(Automaton::new(vars, machine.start, step, move |&own| {
                    ends.accepting.contains(own)
                }));
            }
            Kind::Cardinality(quotas) => {
                let and = |count: Count, &[value, least, most]: &[i32; 3]| {
                    count.and([value], least..=most)
                };
                self.add(quotas.iter().fold(Count::over(vars), and));
            }
            Kind::Circuit { first, may_skip } => {
                self.add(Circuit::numbered(vars, *first, *may_skip))
            }
            Kind::Inverse { middle, firsts } => self.add(Inverse::numbered(
                [vars[..*middle].to_vec(), vars[*middle..].to_vec()],
                *firsts,
            )),
            Kind::NoOverlap => {
                let count = vars.len() / 2;
                self.add(NoOverlap::new((0..count).map(|at| (quantity(at), quantity(count + at)))));
            }
            Kind::Cumulative => {
                let count = vars.len() / 3;
                let task =
                    |at: usize| (quantity(at), quantity(count + at), quantity(2 * count + at));
                self.add(Cumulative::new((0..count).map(task), quantity(3 * count)));
            }
        }
    }
}
