use crate::csp::model::{Constraint, Shared, enforce};
use crate::csp::store::{Conflict, Domains, Pruned};
use crate::csp::value::{Value, Var, unique};
use std::sync::Arc;

/// Some constraints, and all their variables in order.
#[derive(Clone, Default)]
struct Parts {
    constraints: Vec<Shared>,
    vars: Vec<Var>,
}

impl Parts {
    fn new(constraints: Vec<Shared>) -> Parts {
        let vars: Vec<Var> = constraints.iter().flat_map(|part| part.scope()).copied().collect();
        Parts { vars: unique(&vars), constraints }
    }

    fn with(mut self, constraint: impl Constraint) -> Parts {
        self.constraints.push(Arc::new(constraint));
        Parts::new(self.constraints)
    }

    fn verdicts<'a>(&'a self, values: &'a [Value]) -> impl Iterator<Item = bool> + 'a {
        let value_of = |var: &Var| values[self.vars.partition_point(|other| other < var)];
        self.constraints.iter().map(move |part| {
            part.is_satisfied(&part.scope().iter().map(value_of).collect::<Vec<Value>>())
        })
    }
}

/// At least one of some constraints holds. A value goes once every one of them would remove it.
///
/// ```
/// use arcwise::{AllOf, AnyOf, Model, Pair, Sum};
///
/// let mut model = Model::new();
/// let [a, b] = model.variables(1..=4);
/// let rising_five = AllOf::new().and(Sum::new([a, b], 5)).and(Pair::new(a, b, |a, b| a < b));
/// model.add(AnyOf::new().or(Sum::new([a, b], 8)).or(rising_five));
/// assert_eq!(model.count(), 3);
/// ```
#[derive(Clone, Default)]
pub struct AnyOf(Parts);

impl AnyOf {
    /// With no alternative yet, it never holds.
    pub fn new() -> AnyOf {
        AnyOf::default()
    }

    /// Adds an alternative.
    pub fn or(self, constraint: impl Constraint) -> AnyOf {
        AnyOf(self.0.with(constraint))
    }

    pub(crate) fn of(constraints: Vec<Shared>) -> AnyOf {
        AnyOf(Parts::new(constraints))
    }

    pub(crate) fn parts(&self) -> &[Shared] {
        &self.0.constraints
    }
}

impl Constraint for AnyOf {
    fn scope(&self) -> &[Var] {
        &self.0.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.0.verdicts(values).any(|holds| holds)
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        prune_any(self.parts(), domains, |part, domains| enforce(&**part, domains))
    }
}

/// All of some constraints hold. It is for use within [`AnyOf`] and [`Not`].
#[derive(Clone, Default)]
pub struct AllOf(Parts);

impl AllOf {
    /// With no part yet, it always holds.
    pub fn new() -> AllOf {
        AllOf::default()
    }

    /// Adds a part.
    pub fn and(self, constraint: impl Constraint) -> AllOf {
        AllOf(self.0.with(constraint))
    }

    /// One constraint that says as much as them all.
    pub(crate) fn join(constraints: Vec<Shared>) -> Shared {
        match <[Shared; 1]>::try_from(constraints) {
            Ok([only]) => only,
            Err(constraints) => Arc::new(AllOf(Parts::new(constraints))),
        }
    }

    pub(crate) fn parts(&self) -> &[Shared] {
        &self.0.constraints
    }
}

impl Constraint for AllOf {
    fn scope(&self) -> &[Var] {
        &self.0.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.0.verdicts(values).all(|holds| holds)
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        prune_all(self.parts(), domains, |part, domains| enforce(&**part, domains))
    }
}

/// A constraint does not hold. It prunes only once few assignments are left.
#[derive(Clone)]
pub struct Not(pub(crate) Shared);

impl Not {
    /// The opposite of `constraint`.
    pub fn new(constraint: impl Constraint) -> Not {
        Not(Arc::new(constraint))
    }
}

impl Constraint for Not {
    fn scope(&self) -> &[Var] {
        self.0.scope()
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        !self.0.is_satisfied(values)
    }
}

/// Runs each part once.
pub(crate) fn prune_all<P>(
    parts: &[P],
    domains: &mut Domains,
    run: impl Fn(&P, &mut Domains) -> Pruned,
) -> Pruned {
    parts.iter().try_for_each(|part| run(part, domains))
}

/// Tries each part in turn, and removes what all those that survive would remove.
pub(crate) fn prune_any<P>(
    parts: &[P],
    domains: &mut Domains,
    run: impl Fn(&P, &mut Domains) -> Pruned,
) -> Pruned {
    /// The first alternative's removals past this many are left alone.
    const MOST_DOOMED: usize = 256;
    let (mark, cause) = (domains.mark(), domains.cause);
    domains.with_scratch(2 * MOST_DOOMED, |domains, scratch| {
        // Each entry is a word, and bits that every alternative so far has taken from it.
        let (doomed, mut count) = (scratch.as_chunks_mut::<2>().0, None);
        for part in parts {
            if run(part, domains).is_ok() {
                let listed = count.unwrap_or_else(|| {
                    let entries = doomed.iter_mut().zip(&domains.trail[mark..]);
                    entries
                        .map(|(entry, change)| *entry = [change.word.into(), change.removed])
                        .count()
                });
                let mut kept = 0;
                for at in 0..listed {
                    let [word, bits] = doomed[at];
                    doomed[kept] = [word, bits & !domains.words()[word as usize]];
                    kept += usize::from(doomed[kept][1] != 0);
                }
                count = Some(kept);
            }
            domains.undo(mark);
            domains.cause = cause;
            if count == Some(0) {
                return Ok(());
            }
        }
        for &[word, bits] in &doomed[..count.ok_or(Conflict)?] {
            domains.mask_word(word as usize, !bits);
        }
        Ok(())
    })
}
