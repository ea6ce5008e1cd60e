//! Where a flag holds, a variable of any width takes one of some values.

use crate::csp::constraints::cnf::UnitPropagation;
use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs, Propagator};
use crate::csp::store::{ClauseList, Domains, Flag, Literal, Past, Pruned, Removal, View};
use crate::csp::value::{Domain, Value, Var};
use std::sync::Arc;

pub(crate) struct GuardedMember {
    /// The guard's variable, and the other.
    vars: [Var; 2],
    guard: Flag,
    values: Domain,
}

impl GuardedMember {
    pub fn new(guard: Flag, var: Var, values: Domain) -> GuardedMember {
        GuardedMember { vars: [guard.var, var], guard, values }
    }
}

impl Constraint for GuardedMember {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        !self.guard.holds(values[0]) || self.values.contains(values[1])
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for GuardedMember {
    fn needs(&self) -> Needs {
        Needs::Bounds
    }

    /// On an interval, a clause keeps it out of each gap between the values.
    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let (domains, var) = (lowering.domains, self.vars[1]);
        let (guard, mut clauses) = (self.guard.literal(domains), ClauseList::default());
        let within = |word: usize| Literal { word, bits: self.values.window(domains.base(word)) };
        if domains.is_narrow(var) {
            clauses.push([guard.opposite(), within(var.index())], domains);
        } else if domains.is_interval(var) {
            for (first, last) in self.values.complement().runs() {
                let mut clause = vec![guard.opposite()];
                domains.outside(var, first.into(), last.into(), &mut clause);
                clauses.push(clause, domains);
            }
        } else {
            let words = domains.words_of(var).map(within).collect();
            return Some(Arc::new(GuardedWords { guard, var, words }));
        }
        Some(Arc::new(UnitPropagation::new(clauses)))
    }
}

/// For a mask of several words.
struct GuardedWords {
    guard: Literal,
    var: Var,
    words: Vec<Literal>,
}

impl Propagator for GuardedWords {
    fn run(&self, domains: &mut Domains) -> Pruned {
        if domains.must(self.guard) {
            self.words.iter().for_each(|own| _ = domains.mask_word(own.word, own.bits));
            domains.check(self.var)
        } else if domains.can(self.guard) && !self.words.iter().any(|&own| domains.can(own)) {
            domains.make_true(self.guard.opposite())
        } else {
            Ok(())
        }
    }

    fn cost(&self) -> usize {
        4 + self.words.len()
    }

    fn is_idempotent(&self) -> bool {
        true
    }

    fn explain(&self, _: &Past, removal: Option<Removal>, why: &mut Vec<Literal>) -> Option<u64> {
        let Some(own) = self.words.iter().find(|own| removal.is_some_and(|r| r.word == own.word))
        else {
            why.extend(&self.words);
            return removal.map(|_| self.guard.bits);
        };
        why.push(self.guard.opposite());
        Some(!own.bits)
    }
}
