//! A search at one moment, and the reason for each change on its trail.

use crate::csp::engine::Engine;
use crate::csp::propagator::explain_with;
use crate::csp::store::{Cause, History, Literal, Past, Removal, Sandboxes};
use std::cell::Cell;

pub(crate) struct Scene<'a> {
    pub engine: &'a Engine<'a>,
    pub history: &'a History,
    pub sandboxes: &'a Sandboxes,
    /// The words at depth 0. What is false there needs no reason.
    pub root: &'a [u64],
    /// The work that explaining has taken.
    pub effort: Cell<u64>,
}

impl Scene<'_> {
    /// Adds the false literals that are the engine's conflict.
    pub fn explain_conflict(&self, why: &mut Vec<Literal>) {
        let domains = &self.engine.domains;
        match domains.emptied() {
            Some(var) => domains.blame_emptied(var, why),
            None => _ = self.explain(domains.cause, domains.mark(), None, why),
        }
    }

    /// Adds the reasons for which the change at `time` made a literal false, or with no literal for
    /// the failure. For a mask, it returns all the bits that they rule out.
    pub fn explain(
        &self,
        cause: Cause,
        time: usize,
        falsified: Option<Literal>,
        why: &mut Vec<Literal>,
    ) -> u64 {
        let domains = &self.engine.domains;
        let past = Past { now: domains, history: self.history, time, sandboxes: self.sandboxes };
        match (cause, falsified) {
            (Cause::Node(index) | Cause::Hidden(index), _) => {
                let node = &self.engine.network.nodes[index as usize];
                self.effort.set(self.effort.get() + node.explanation_cost);
                let removal = falsified.map(|literal| Removal::new(literal, cause, domains));
                explain_with(&*node.propagator, &node.scope, &past, removal, why)
            }
            (Cause::Clause(clause), Some(Literal { word, .. })) => {
                // A literal on one bound is made true by moving the other.
                let subject = domains.subject(word ^ usize::from(domains.is_bound(word)));
                let mut kept = 0;
                for literal in self.engine.clauses.literals(clause) {
                    if domains.subject(literal.word) != subject {
                        why.push(*literal);
                    } else if literal.word == word {
                        kept = literal.bits;
                    }
                }
                !kept
            }
            (Cause::Revision(index), _) => {
                past.blame_all(
                    self.engine.network.nodes[index as usize].scope.iter().copied(),
                    why,
                );
                falsified.map_or(0, |literal| literal.bits)
            }
            _ => {
                past.blame_all(domains.vars(), why);
                falsified.map_or(0, |literal| literal.bits)
            }
        }
    }

    /// The part of a false literal that was not false at the root, if there is any.
    #[inline]
    pub fn above_root(&self, literal: Literal) -> Option<Literal> {
        let (domains, root) = (&self.engine.domains, self.root[literal.word]);
        let bits = if domains.is_bound(literal.word) { literal.bits } else { literal.bits & root };
        (!domains.is_false_on(literal, root)).then_some(Literal { bits, ..literal })
    }

    #[inline]
    pub fn falsified_at(&self, literal: Literal) -> Option<usize> {
        self.history.falsified_at(literal, &self.engine.domains)
    }
}
