//! A weighted sum is at most some number, perhaps only where a flag holds. Schedules and packings
//! are mostly made of these.

use super::definition::Sum;
use crate::csp::constraints::logic::Implication;
use crate::csp::constraints::member::Member;
use crate::csp::model::{BuiltIn, Constraint, Hooks, Shared};
use crate::csp::propagator::{Handle, Inequality, Lowering, Needs, Propagator, Total};
use crate::csp::store::{Conflict, Domains, Flag, Literal, Past, Pruned, Removal, Signed, View};
use crate::csp::value::{Value, Var};
use smallvec::SmallVec;
use std::sync::Arc;

/// A longer sum keeps its slack up to date, and does not add it up on each run.
const LONGEST_ADDED_UP: usize = 6;

pub(crate) struct CappedSum {
    /// Those of the terms, each once, and then the guard's.
    vars: SmallVec<[Var; 4]>,
    weights: SmallVec<[i64; 3]>,
    most: i64,
    guard: Option<Flag>,
}

impl CappedSum {
    /// Where a variable repeats or 64 bits may not do, it gives a slower constraint that says the same.
    pub fn of(terms: &[(i64, Var)], most: i64, guard: Option<Flag>) -> Shared {
        let vars: SmallVec<[Var; 4]> =
            terms.iter().map(|term| term.1).chain(guard.map(|flag| flag.var)).collect();
        let mut sorted = vars.clone();
        sorted.sort_unstable();
        let weight: u128 = terms.iter().map(|term| u128::from(term.0.unsigned_abs())).sum();
        if sorted.is_sorted_by(|a, b| a < b)
            && terms.iter().all(|term| term.0 != 0)
            && weight < 1 << 29
            && most.unsigned_abs() < 1 << 61
        {
            let weights = terms.iter().map(|term| term.0).collect();
            return Arc::new(CappedSum { vars, weights, most, guard });
        }
        let sum = Arc::new(Sum::weighted(terms.iter().copied(), i64::MIN..=most));
        match guard {
            Some(flag) => Arc::new(Implication::new(Member::from(flag), sum)),
            None => sum,
        }
    }
}

impl Constraint for CappedSum {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let terms = self.weights.iter().zip(values).map(|(weight, &own)| weight * i64::from(own));
        self.guard.is_some_and(|flag| !flag.holds(values[self.weights.len()]))
            || terms.sum::<i64>() <= self.most
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for CappedSum {
    fn needs(&self) -> Needs {
        Needs::Bounds
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let domains = lowering.domains;
        let term = |(&weight, &var): (&i64, &Var)| {
            let (of, (least, most)) =
                (Signed::new(var, weight < 0, domains), domains.initial_bounds(var));
            let (weight, first) = (weight.abs(), of.initial_least(domains));
            Term { of, weight, first, range: weight * (most - least) }
        };
        let mut terms: SmallVec<[Term; 2]> =
            self.weights.iter().zip(&self.vars).map(term).collect();
        terms.sort_by_key(|term| std::cmp::Reverse(term.range));
        let room = self.most - terms.iter().map(|term| term.weight * term.first).sum::<i64>();
        let total = (terms.len() > LONGEST_ADDED_UP && !lowering.is_nested).then(|| {
            let weighted = terms.iter().map(|term| (term.weight, term.of)).collect();
            Box::new(Total {
                terms: weighted,
                slot: lowering.reserve_state(1),
                quiet: room - terms[0].range,
            })
        });
        Some(Arc::new(Slack {
            guard: self.guard.map(|flag| flag.literal(domains)),
            room,
            terms,
            total,
        }))
    }
}

struct Term {
    of: Signed,
    /// Positive.
    weight: i64,
    /// Its variable's least value before any search, and how far the term could rise from there.
    first: i64,
    range: i64,
}

/// Each term can rise only by what the others leave to spare.
struct Slack {
    guard: Option<Literal>,
    /// How far the sum may rise from where it starts.
    room: i64,
    /// The widest first.
    terms: SmallVec<[Term; 2]>,
    total: Option<Box<Total>>,
}

impl Slack {
    #[inline]
    fn slack(&self, domains: &Domains) -> i64 {
        if let Some(total) = &self.total {
            return self.room - domains.state_bits(total.slot) as i64;
        }
        let mut slack = self.room;
        for term in &self.terms {
            slack -= term.weight * (term.of.least(domains) - term.first);
        }
        slack
    }
}

impl Propagator for Slack {
    fn run(&self, domains: &mut Domains) -> Pruned {
        if self.guard.is_some_and(|guard| !domains.can(guard)) {
            return Ok(());
        }
        let slack = self.slack(domains);
        match self.guard.filter(|&guard| !domains.must(guard)) {
            Some(open) if slack < 0 => return domains.make_true(open.opposite()),
            Some(_) => return Ok(()),
            None if slack < 0 => return Err(Conflict),
            None => {}
        }
        for Term { of, weight, .. } in self.terms.iter().take_while(|term| term.range > slack) {
            let least = of.least(domains);
            if weight * (of.most(domains) - least) > slack {
                of.cap(least + if *weight == 1 { slack } else { slack / weight }, domains)?;
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        (4 + 2 * self.terms.len()).min(160)
    }

    fn explanation_cost(&self) -> usize {
        4 + 3 * self.terms.len()
    }

    fn is_idempotent(&self) -> bool {
        true
    }

    fn minds(&self, word: usize, var: Var) -> bool {
        let is_raised = |term: &Term| term.of.var == var && term.of.rises_with(word);
        self.guard.is_some_and(|guard| guard.word == word)
            || (self.total.is_none() && self.terms.iter().any(is_raised))
    }

    fn total(&self) -> Option<&Total> {
        self.total.as_deref()
    }

    fn inequality(&self, _: Var, _: bool) -> Option<Inequality> {
        let weighted = |term: &Term| (i128::from(term.of.sign() * term.weight), term.of.var);
        let start: i64 = self.terms.iter().map(|term| term.weight * term.first).sum();
        let terms = self.terms.iter().map(weighted).collect();
        Some(Inequality { terms, most: (self.room + start).into() })
    }

    /// Blames the bounds that push the sum too far. What it is over by excuses the narrowest terms,
    /// and then weakens the widest.
    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let (domains, mut ruled_out) = (past.now, 0);
        match self.guard {
            Some(guard) if removal.is_some_and(|own| own.word == guard.word) => {
                ruled_out = guard.bits
            }
            guard => why.extend(guard.map(Literal::opposite)),
        }
        let mut risen: SmallVec<[(&Term, i64); 16]> = SmallVec::new();
        let mut excess = -self.room - 1;
        for term in &self.terms {
            let supposed = removal.filter(|own| own.var == term.of.var);
            let least = match supposed {
                Some(removal) => term.of.least_removed(removal, domains),
                None if term.of.least(domains) == term.first => continue,
                None => term.of.least_in(past),
            };
            excess += term.weight * (least - term.first);
            if supposed.is_none() && least > term.first {
                risen.push((term, least));
            }
        }
        for (at, &(term, least)) in risen.iter().enumerate().rev() {
            let share = term.weight * (least - term.first);
            if share <= excess {
                excess -= share;
            } else {
                term.of.blame(least - if at == 0 { excess / term.weight } else { 0 }, domains, why);
            }
        }
        (excess >= 0).then_some(ruled_out)
    }
}
