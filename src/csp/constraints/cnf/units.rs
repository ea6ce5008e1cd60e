//! Unit propagation, for clauses that are not in the clause store.

use crate::csp::constraints::member::Member;
use crate::csp::model::Shared;
use crate::csp::propagator::Propagator;
use crate::csp::store::{ClauseList, Conflict, Domains, Literal, Past, Pruned, Removal};

pub(crate) struct UnitPropagation(ClauseList);

impl UnitPropagation {
    pub fn new(clauses: ClauseList) -> UnitPropagation {
        UnitPropagation(clauses)
    }

    /// One clause, unless some alternative is no literal.
    pub fn of(alternatives: &[Shared], domains: &Domains) -> Option<UnitPropagation> {
        let literal = |part: &Shared| part.as_kind::<Member>()?.literal(domains);
        let literals: Vec<Literal> = alternatives.iter().map(literal).collect::<Option<_>>()?;
        let mut clauses = ClauseList::default();
        clauses.push(literals, domains);
        Some(UnitPropagation(clauses))
    }
}

impl Propagator for UnitPropagation {
    fn run(&self, domains: &mut Domains) -> Pruned {
        self.0.iter().try_for_each(|clause| {
            let mut open = clause.iter().filter(|&&literal| !domains.is_false(literal));
            match (open.next().ok_or(Conflict)?, open.next()) {
                (&only, None) => domains.make_true(only),
                _ => Ok(()),
            }
        })
    }

    fn cost(&self) -> usize {
        2 + self.0.size()
    }

    fn clauses(&self) -> Option<&ClauseList> {
        Some(&self.0)
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let is_asserted = |literal: &Literal| {
            removal.is_some_and(|removal| match past.now.is_bound(removal.word) {
                true => literal.word == removal.word ^ 1,
                false => literal.word == removal.word && literal.bits & removal.bits == 0,
            })
        };
        let is_reason = |literal: &Literal| is_asserted(literal) || past.was_false(*literal);
        let clause = self.0.iter().find(|clause| clause.iter().all(is_reason))?;
        why.extend(clause.iter().filter(|literal| !is_asserted(literal)));
        Some(0)
    }
}
