use super::conjunction::Conjunction;
use super::disjunction::{Disjunction, prune_any};
use crate::csp::constraints::cnf::UnitPropagation;
use crate::csp::constraints::generic::lower;
use crate::csp::constraints::table::tabulate;
use crate::csp::model::{BuiltIn, Constraint, Hooks, Shared, enforce};
use crate::csp::propagator::{Handle, Lowering};
use crate::csp::store::{Domains, Pruned};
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

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for AnyOf {
    fn parts(&self) -> &[Shared] {
        &self.0.constraints
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        if let Some(clause) = UnitPropagation::of(self.parts(), lowering.domains) {
            return Some(Arc::new(clause));
        }
        let alternatives = self.parts().iter().map(|part| alternative(part, lowering)).collect();
        Some(Arc::new(Disjunction { alternatives, scope: self.0.vars.clone() }))
    }

    fn negation(&self) -> Option<Shared> {
        Some(AllOf::join(self.parts().iter().map(negated).collect()))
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
        self.parts().iter().try_for_each(|part| enforce(&**part, domains))
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for AllOf {
    fn parts(&self) -> &[Shared] {
        &self.0.constraints
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        Some(Arc::new(conjunction(self.parts(), lowering)))
    }

    fn negation(&self) -> Option<Shared> {
        Some(Arc::new(AnyOf::of(self.parts().iter().map(negated).collect())))
    }
}

/// A constraint does not hold.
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

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Not {
    fn parts(&self) -> &[Shared] {
        std::slice::from_ref(&self.0)
    }

    fn is_tabulated(&self) -> bool {
        true
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        tabulate(self, lowering).or_else(|| Some(lower(&self.0.hooks().negation()?, lowering)))
    }

    fn negation(&self) -> Option<Shared> {
        Some(self.0.clone())
    }
}

fn negated(constraint: &Shared) -> Shared {
    constraint.hooks().negation().unwrap_or_else(|| Arc::new(Not(constraint.clone())))
}

fn conjunction(parts: &[Shared], lowering: &Lowering) -> Conjunction {
    // Unrolling many parts may take long. Once it is stopped, what is built is thrown away.
    let is_stopped = || lowering.usage.unroll_steps.get() > 0 && lowering.limits.check().is_err();
    let parts = parts.iter().take_while(|_| !is_stopped());
    Conjunction::new(parts.map(|part| (lower(part, &lowering.nested()), part.scope())))
}

/// The propagator of one alternative of a choice.
pub(crate) fn alternative(part: &Shared, lowering: &Lowering) -> Conjunction {
    conjunction(part.as_kind().map_or(std::slice::from_ref(part), AllOf::parts), lowering)
}
