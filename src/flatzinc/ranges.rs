//! Works out bounds for the variables that were given none, over all the integers.
//!
//! The solver's values end at 32 bits. A search of those covers the model only if no solution can
//! lie beyond them, and this is what shows that.

use super::problem::{
    ALL_INTEGERS, Fact, INFINITY, Kind, Problem, Range, Truth, Variable, is_within,
};
use crate::csp::{Comparison, Conflict, Power, Pruned, Var, combined, common_factor, require};
use std::collections::VecDeque;

/// How often one variable may be narrowed in one propagation. Bounds that creep would never stop.
const MOST_NARROWINGS: u8 = 24;
/// The variables of facts that may be looked at in all, beyond a few passes over the model.
const SPARE_STEPS: usize = 50_000_000;

pub(super) struct Ranges<'p> {
    facts: &'p [Fact],
    variables: &'p [Variable],
    /// For each variable, the facts that it is in.
    uses: Vec<Vec<u32>>,
    pub ranges: Vec<Range>,
    /// What each narrowing replaced.
    trail: Vec<(Var, Range)>,
    narrowings: Vec<u8>,
    queue: VecDeque<u32>,
    is_queued: Vec<bool>,
    steps_left: usize,
}

/// A bound, as a number that stays beyond all others when it is multiplied or divided.
fn widened((least, most): Range) -> (f64, f64) {
    let least = if least <= -INFINITY { f64::NEG_INFINITY } else { least as f64 };
    (least, if most >= INFINITY { f64::INFINITY } else { most as f64 })
}

impl<'p> Ranges<'p> {
    pub fn new(problem: &'p Problem) -> Ranges<'p> {
        let (count, facts) = (problem.variables.len(), &problem.facts[..]);
        let mut uses = vec![Vec::new(); count];
        for (fact, at) in facts.iter().zip(0..) {
            fact.all_vars().for_each(|var| uses[var.index()].push(at));
        }
        let own_range = |at: usize| match &problem.variables[at] {
            own if own.same_as.index() == at => own.range,
            _ => (0, 0),
        };
        Ranges {
            steps_left: SPARE_STEPS + 8 * uses.iter().map(Vec::len).sum::<usize>(),
            facts,
            variables: &problem.variables,
            uses,
            ranges: (0..count).map(own_range).collect(),
            trail: Vec::new(),
            narrowings: vec![0; count],
            queue: VecDeque::new(),
            is_queued: vec![false; facts.len()],
        }
    }

    fn is_covered(&self, var: Var, range: Range) -> bool {
        let own = &self.variables[var.index()];
        own.same_as != var || is_within(range, own.searched)
    }

    /// The variables that may go beyond what is searched.
    fn unbounded(&self) -> Vec<Var> {
        (0..self.ranges.len())
            .map(Var::at)
            .filter(|&var| !self.is_covered(var, self.of(var)))
            .collect()
    }

    /// Narrows the unbounded variables, and fails if there is no solution at all.
    pub fn infer(&mut self) -> Pruned {
        self.unbounded().into_iter().for_each(|var| self.wake(var));
        self.propagate()
    }

    /// Bounds each variable that leads to a contradiction when it lies beyond what is searched.
    pub fn shave(&mut self) -> Pruned {
        for var in self.unbounded() {
            let (least, most) = self.variables[var.index()].searched;
            for (beyond, within) in [
                ((-INFINITY, least - 1), (least, INFINITY)),
                ((most + 1, INFINITY), (-INFINITY, most)),
            ] {
                let fails = self.narrow(var, beyond).and_then(|()| self.propagate()).is_err();
                self.undo();
                if fails {
                    self.narrow(var, within)?;
                    self.propagate()?;
                    self.keep();
                }
            }
        }
        Ok(())
    }

    /// Makes all narrowings so far final.
    pub fn keep(&mut self) {
        self.trail.drain(..).for_each(|(var, _)| self.narrowings[var.index()] = 0);
    }

    fn undo(&mut self) {
        self.trail.iter().rev().for_each(|&(var, range)| self.ranges[var.index()] = range);
        self.queue.drain(..).for_each(|fact| self.is_queued[fact as usize] = false);
        self.keep();
    }

    pub fn narrow(&mut self, var: Var, (least, most): Range) -> Pruned {
        let old = self.ranges[var.index()];
        let new = (old.0.max(least.min(INFINITY - 1)), old.1.min(most.max(1 - INFINITY)));
        require(new.0 <= new.1)?;
        let matters = self.is_covered(var, new) != self.is_covered(var, old);
        if new != old && (matters || self.narrowings[var.index()] < MOST_NARROWINGS) {
            self.narrowings[var.index()] += 1;
            self.trail.push((var, old));
            self.ranges[var.index()] = new;
            self.wake(var);
        }
        Ok(())
    }

    /// A cast saturates, and a product too large to be exact is far beyond [`INFINITY`].
    fn narrow_to(&mut self, var: Var, (least, most): (f64, f64)) -> Pruned {
        self.narrow(var, (least.floor() as i64, most.ceil() as i64))
    }

    pub fn wake_all(&mut self) {
        (0..self.ranges.len()).for_each(|at| self.wake(Var::at(at)));
    }

    fn wake(&mut self, var: Var) {
        for &fact in &self.uses[var.index()] {
            if !std::mem::replace(&mut self.is_queued[fact as usize], true) {
                self.queue.push_back(fact);
            }
        }
    }

    fn propagate(&mut self) -> Pruned {
        while let Some(at) = self.queue.pop_front() {
            self.is_queued[at as usize] = false;
            let fact = &self.facts[at as usize];
            self.steps_left = self.steps_left.saturating_sub(fact.vars.len() + 1);
            if self.steps_left > 0 {
                self.revise(fact)?;
            }
        }
        Ok(())
    }

    fn of(&self, var: Var) -> Range {
        self.ranges[var.index()]
    }

    fn can_hold(&self, Truth { var, is_true }: Truth) -> bool {
        self.of(var) != (i64::from(!is_true), i64::from(!is_true))
    }

    fn make_true(&mut self, Truth { var, is_true }: Truth) -> Pruned {
        self.narrow(var, (is_true.into(), is_true.into()))
    }

    /// Narrows as far as its condition allows.
    fn revise(&mut self, fact: &Fact) -> Pruned {
        match fact.condition {
            Some(condition) if !self.can_hold(condition) => Ok(()),
            Some(condition) if self.can_hold(!condition) => match self.enforce(fact, false) {
                Ok(()) => Ok(()),
                Err(Conflict) => self.make_true(!condition),
            },
            _ => self.enforce(fact, true),
        }
    }

    /// Fails if the fact cannot hold. It narrows only if it `must` hold.
    fn enforce(&mut self, fact: &Fact, must: bool) -> Pruned {
        let (vars, result) = (&fact.vars[..], fact.vars.last().copied().unwrap_or(Var::at(0)));
        match &fact.kind {
            Kind::Clause(positives) => {
                let own = fact.alternatives(*positives).take(vars.len());
                match Vec::from_iter(own.filter(|&own| self.can_hold(own)).take(2))[..] {
                    [only] if must => self.make_true(only),
                    ref open => require(!open.is_empty()),
                }
            }
            Kind::Linear { weights, comparison, total } => {
                let terms = combined(
                    weights.iter().map(|&own| own.into()).zip(vars.iter().copied()).collect(),
                );
                let total = i128::from(*total);
                if *comparison == Comparison::Ne {
                    return require(!terms.is_empty() || total != 0);
                }
                self.cap_sum(&terms, total, must)?;
                if *comparison == Comparison::Eq {
                    require(total % common_factor(&terms) == 0)?;
                    self.cap_sum(
                        &Vec::from_iter(terms.iter().map(|own| (-own.0, own.1))),
                        -total,
                        must,
                    )?;
                }
                Ok(())
            }
            Kind::Member { is_in: false, .. } => Ok(()),
            Kind::Member { values, .. } => {
                let hull =
                    (values.min().ok_or(Conflict)?.into(), values.max().ok_or(Conflict)?.into());
                require(self.of(result).0 <= hull.1 && hull.0 <= self.of(result).1)?;
                if must { self.narrow(result, hull) } else { Ok(()) }
            }
            Kind::Product => self.product([vars[0], vars[1], result]),
            Kind::Power => {
                let (base, exponent) = (self.of(vars[0]), self.of(vars[1]));
                let reach = Power::of(base.1.max(-base.0).max(1), exponent.1.max(0)).unwrap_or(1);
                self.narrow(result, (if base.0 < 0 { -reach } else { 0 }, reach))
            }
            Kind::Extremum { is_least } => {
                let items = &vars[..vars.len() - 1];
                let pick = if *is_least { i64::min } else { i64::max };
                let each = items.iter().map(|&item| self.of(item));
                let reach = each.reduce(|a, b| (pick(a.0, b.0), pick(a.1, b.1)));
                self.narrow(result, reach.unwrap_or(ALL_INTEGERS))?;
                let (least, most) = self.of(result);
                let side = if *is_least { (least, INFINITY) } else { (-INFINITY, most) };
                items.iter().try_for_each(|&item| self.narrow(item, side))
            }
            Kind::Element => {
                let (first, last) = self.of(vars[0]);
                let items = &vars[first as usize..=last as usize];
                self.narrow(result, hull(items.iter().map(|&item| self.of(item)))?)?;
                if let [only] = *items { self.narrow(only, self.of(result)) } else { Ok(()) }
            }
            Kind::Lookup { items, .. } => {
                self.steps_left = self.steps_left.saturating_sub(items.len());
                self.narrow(result, hull(items.iter().map(|&item| (item.into(), item.into())))?)
            }
            _ => Ok(()),
        }
    }

    fn cap_sum(&mut self, terms: &[(i128, Var)], most: i128, must: bool) -> Pruned {
        let least_of = |own: &Self, (weight, var): (i128, Var)| {
            let end = if weight > 0 { own.of(var).0 } else { own.of(var).1 };
            weight.checked_mul(end.into()).filter(|_| end.abs() < INFINITY)
        };
        let leasts = Vec::from_iter(terms.iter().map(|&term| least_of(self, term)));
        let endless = leasts.iter().filter(|least| least.is_none()).count();
        let Some(slack) =
            leasts.iter().flatten().try_fold(most, |rest, &own| rest.checked_sub(own))
        else {
            return Ok(());
        };
        require(endless > 0 || slack >= 0)?;
        for (&(weight, var), least) in terms.iter().zip(leasts) {
            if must && endless == usize::from(least.is_none()) {
                let steps = slack.saturating_add(least.unwrap_or(0)).div_euclid(weight.abs());
                let steps = steps.clamp((-INFINITY).into(), INFINITY.into()) as i64;
                self.narrow(var, if weight > 0 { (-INFINITY, steps) } else { (-steps, INFINITY) })?;
            }
        }
        Ok(())
    }

    fn product(&mut self, [a, b, result]: [Var; 3]) -> Pruned {
        let times = |x: f64, y: f64| if x == 0.0 || y == 0.0 { 0.0 } else { x * y };
        let (of_a, of_b) = (widened(self.of(a)), widened(self.of(b)));
        let corners = [of_a.0, of_a.1].map(|x| [of_b.0, of_b.1].map(|y| times(x, y))).concat();
        let least = corners.iter().copied().fold(f64::INFINITY, f64::min);
        let most = corners.iter().copied().fold(f64::NEG_INFINITY, f64::max);
        self.narrow_to(result, (if a == b { least.max(0.0) } else { least }, most))?;
        let (least, most) = widened(self.of(result));
        let (reach, is_nonzero) = (most.max(-least), least > 0.0 || most < 0.0);
        for (own, other) in [(a, of_b), (b, of_a)] {
            if a == b {
                self.narrow_to(own, (-reach.sqrt(), reach.sqrt()))?;
            } else if is_nonzero || other.0 > 0.0 || other.1 < 0.0 {
                let smallest = other.0.max(-other.1).max(1.0);
                self.narrow_to(own, (-reach / smallest, reach / smallest))?;
            }
        }
        Ok(())
    }
}

fn hull(ranges: impl Iterator<Item = Range>) -> Result<Range, Conflict> {
    ranges.reduce(|a, b| (a.0.min(b.0), a.1.max(b.1))).ok_or(Conflict)
}
