//! A limit on how many flags hold. A least number is a limit on their opposites.

use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Propagator};
use crate::csp::store::{Domains, Flag, Literal, Past, Pruned, Removal, View, require};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

pub(super) struct AtMost {
    vars: Vec<Var>,
    flags: Vec<Flag>,
    most: usize,
}

impl AtMost {
    pub fn new(flags: &[Flag], most: usize) -> AtMost {
        AtMost { vars: flags.iter().map(|flag| flag.var).collect(), flags: flags.to_vec(), most }
    }
}

impl Constraint for AtMost {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.flags.iter().zip(values).filter(|&(flag, &value)| flag.holds(value)).count()
            <= self.most
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for AtMost {
    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        Some(Arc::new(Tallying {
            watched: if lowering.is_nested { Vec::new() } else { self.vars.clone() },
            literals: self.flags.iter().map(|flag| flag.literal(lowering.domains)).collect(),
            most: self.most,
            slot: lowering.reserve_state(usize::from(!lowering.is_nested)),
        }))
    }
}

/// It runs only once the limit may have been reached.
struct Tallying {
    watched: Vec<Var>,
    literals: Vec<Literal>,
    most: usize,
    /// No fewer than the literals that hold. A variable that narrows further is counted again.
    slot: usize,
}

impl Propagator for Tallying {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let holding = self.literals.iter().filter(|&&literal| domains.must(literal)).count();
        require(holding <= self.most)?;
        for &literal in self.literals.iter().filter(|_| holding == self.most) {
            if !domains.must(literal) {
                domains.make_true(literal.opposite())?;
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        (4 + self.literals.len()).min(100)
    }

    fn watched(&self) -> &[Var] {
        &self.watched
    }

    fn notify(&self, position: usize, domains: &mut Domains) -> bool {
        if !domains.must(self.literals[position]) {
            return false;
        }
        domains.set_state(self.slot, domains.state(self.slot) + 1);
        domains.state(self.slot) >= self.most
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.suppose(removal, why, |view, why| {
            let is_own = |literal: Literal| removal.is_some_and(|own| own.word == literal.word);
            let holds = |&&literal: &&Literal| {
                (is_own(literal) || past.now.must(literal)) && view.must(literal)
            };
            let start = why.len();
            why.extend(
                self.literals.iter().filter(holds).take(self.most + 1).map(|own| own.opposite()),
            );
            why.len() - start > self.most
        })
    }
}
