//! A choice among literals.

use crate::csp::constraints::member::Member;
use crate::csp::model::Shared;
use crate::csp::propagator::Propagator;
use crate::csp::store::{Conflict, Domains, Literal, Past, Pruned, Removal};

/// Each literal is on a word of its own, which is a bound or the whole of its variable.
pub(crate) struct UnitPropagation(Vec<Literal>);

impl UnitPropagation {
    /// `None` unless each alternative is one literal.
    pub fn of(alternatives: &[Shared], domains: &Domains) -> Option<UnitPropagation> {
        let literal = |part: &Shared| part.as_kind::<Member>()?.literal(domains);
        let mut literals: Vec<Literal> = alternatives.iter().map(literal).collect::<Option<_>>()?;
        literals.sort_unstable_by_key(|literal| (literal.word, literal.bits));
        literals.dedup_by(|later, earlier| {
            if later.word == earlier.word && !domains.is_bound(later.word) {
                earlier.bits |= later.bits;
            }
            later.word == earlier.word
        });
        Some(UnitPropagation(literals))
    }
}

impl Propagator for UnitPropagation {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let mut open = self.0.iter().filter(|&&literal| !domains.is_false(literal));
        match (open.next().ok_or(Conflict)?, open.next()) {
            (&only, None) => domains.make_true(only),
            _ => Ok(()),
        }
    }

    fn cost(&self) -> usize {
        2 + self.0.len()
    }

    fn clause(&self) -> Option<&[Literal]> {
        Some(&self.0)
    }

    fn explain(&self, past: &Past, _: Option<Removal>, why: &mut Vec<Literal>) -> Option<u64> {
        why.extend(self.0.iter().filter(|&&literal| past.was_false(literal)));
        Some(0)
    }
}
