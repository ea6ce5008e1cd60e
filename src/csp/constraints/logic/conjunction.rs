//! Several propagators that run as one.

use crate::csp::propagator::{Handle, Inequality, Lowering, Propagator, explain_with};
use crate::csp::store::{
    Cause, Change, Domains, Literal, Past, Pruned, Removal, Sandbox, Sandboxes,
};
use crate::csp::value::Var;
use std::sync::Arc;

#[derive(Clone)]
struct Part {
    propagator: Handle,
    scope: Arc<[Var]>,
}

#[derive(Clone)]
pub(crate) struct Conjunction {
    parts: Vec<Part>,
    scope: Arc<[Var]>,
}

impl Conjunction {
    /// Within an alternative, a cheap part that fails spares the others, so those come first.
    pub fn new<'v>(parts: impl IntoIterator<Item = (Handle, &'v [Var])>) -> Conjunction {
        let part = |(propagator, scope): (Handle, &[Var])| Part { propagator, scope: scope.into() };
        let mut parts: Vec<Part> = parts.into_iter().map(part).collect();
        parts.sort_by_cached_key(|part| part.propagator.cost());
        let scope = match &parts[..] {
            [only] => only.scope.clone(),
            _ => parts.iter().flat_map(|part| part.scope.iter().copied()).collect(),
        };
        Conjunction { parts, scope }
    }

    fn only_part(&self) -> Option<&dyn Propagator> {
        if let [only] = &self.parts[..] { Some(&*only.propagator) } else { None }
    }

    pub fn with_stronger_parts(&self, lowering: &Lowering) -> Option<Conjunction> {
        let mut stronger: Option<Conjunction> = None;
        for (at, part) in self.parts.iter().enumerate() {
            if let Some(propagator) = part.propagator.strengthened(&lowering.nested()) {
                stronger.get_or_insert_with(|| self.clone()).parts[at].propagator = propagator;
            }
        }
        stronger
    }

    /// Runs the parts in a sandbox. If they fail, it traces the failure back through their steps, to
    /// literals that were false before the first.
    pub fn refute(&self, sandbox: &mut Sandbox, spare: &Sandboxes, why: &mut Vec<Literal>) -> bool {
        let Sandbox { domains, history } = sandbox;
        let failed = self.parts.iter().zip(0..).position(|(part, at)| {
            domains.cause = Cause::Node(at);
            part.propagator.run(domains).is_err()
        });
        if let Some(failed) = failed {
            history.catch_up(domains);
            let past = |time: usize| Past { now: domains, history, time, sandboxes: spare };
            let explain = |part: usize, time: usize, removal, reasons: &mut Vec<Literal>| {
                let Part { propagator, scope } = &self.parts[part];
                explain_with(&**propagator, scope, &past(time), removal, reasons)
            };
            let mut reasons = Vec::new();
            match domains.emptied() {
                Some(var) => domains.blame_emptied(var, &mut reasons),
                None => _ = explain(failed, domains.mark(), None, &mut reasons),
            }
            for (time, change) in domains.trail.iter().enumerate().rev() {
                if let Cause::Node(part) | Cause::Hidden(part) = change.cause
                    && let Some(literal) = take_falsified(&mut reasons, change, &past(time))
                {
                    let removal = Removal::new(literal, change.cause, domains);
                    explain(part as usize, time, Some(removal), &mut reasons);
                }
            }
            why.append(&mut reasons);
            history.rewind(domains, 0);
        }
        domains.undo(0);
        failed.is_some()
    }
}

/// Takes from the reasons what `change` made false, and gives it as one literal.
fn take_falsified(reasons: &mut Vec<Literal>, change: &Change, before: &Past) -> Option<Literal> {
    let word = change.word as usize;
    if before.now.is_bound(word) {
        let is_new = |literal: &mut Literal| literal.word == word && !before.was_false(*literal);
        return reasons.extract_if(.., is_new).min_by_key(|literal| literal.bits);
    }
    let mut bits = 0;
    for literal in reasons.iter_mut().filter(|literal| literal.word == word) {
        bits |= literal.bits & change.removed;
        literal.bits &= !change.removed;
    }
    (bits != 0).then_some(Literal { word, bits })
}

impl Propagator for Conjunction {
    #[inline]
    fn run(&self, domains: &mut Domains) -> Pruned {
        self.parts.iter().try_for_each(|part| part.propagator.run(domains))
    }

    fn cost(&self) -> usize {
        self.parts.iter().map(|part| part.propagator.cost()).sum()
    }

    fn is_violated(&self, domains: &mut Domains) -> bool {
        self.parts.iter().any(|part| part.propagator.is_violated(domains))
    }

    fn inequality(&self, var: Var, is_upper: bool) -> Option<Inequality> {
        self.only_part()?.inequality(var, is_upper)
    }

    fn strengthened(&self, lowering: &Lowering) -> Option<Handle> {
        Some(Arc::new(self.with_stronger_parts(lowering)?))
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        match self.only_part() {
            Some(only) => only.explain(past, removal, why),
            None => past.refuting(&self.scope, removal, why, |sandbox, why| {
                self.refute(sandbox, past.sandboxes, why)
            }),
        }
    }
}
