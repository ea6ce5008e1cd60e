//! What a constraint is.

use crate::csp::expression::Overflow;
use crate::csp::propagator::{Handle, Level, Lowering, Needs};
use crate::csp::store::{Conflict, Domains, Explanation, Flag, Pruned, require};
use crate::csp::value::{Domain, Value, Var, unique};
use std::any::Any;
use std::sync::Arc;

/// A condition on some variables.
///
/// Name the variables and test a full assignment, and the solver does the rest.
/// [`prune`](Constraint::prune) and [`explain`](Constraint::explain) are for speed alone;
/// [`check_constraint`](crate::check_constraint) tests them against `is_satisfied`.
///
/// ```
/// use arcwise::{Constraint, Model, Value, Var};
///
/// struct Rising(Vec<Var>);
///
/// impl Constraint for Rising {
///     fn scope(&self) -> &[Var] {
///         &self.0
///     }
///     fn is_satisfied(&self, values: &[Value]) -> bool {
///         values.is_sorted()
///     }
/// }
///
/// let mut model = Model::new();
/// let vars: [Var; 3] = model.variables(1..=2);
/// model.add(Rising(vars.to_vec()));
/// assert_eq!(model.count(), 4);
/// ```
pub trait Constraint: Any + Send + Sync {
    /// The variables that it is about. One may appear more than once.
    fn scope(&self) -> &[Var];

    /// Whether it holds when each variable of the scope takes the value at its position.
    fn is_satisfied(&self, values: &[Value]) -> bool;

    /// Removes values that no satisfying assignment uses.
    ///
    /// It must look at, and change, only the variables of its scope. It is called again whenever
    /// one of them changes, so one pass is enough. The default tries every assignment, once few
    /// are left.
    fn prune(&self, domains: &mut Domains) -> Pruned {
        prune_by_enumeration(self, domains)
    }

    /// Says why it cannot hold in `why.domains()`, for clause learning.
    ///
    /// It names facts that are true there, and that no satisfying assignment agrees with. The fewer
    /// and weaker they are, the more is learned. To explain a removal, the solver asks about
    /// domains in which the variable has only the values that were removed.
    ///
    /// It returns whether it found such facts. If not, all that its variables have lost is blamed.
    fn explain(&self, _why: &mut Explanation) -> bool {
        false
    }

    #[doc(hidden)]
    fn built_in(&self) -> Option<Hooks<'_>> {
        None
    }
}

/// Keeps [`BuiltIn`] out of the public interface.
pub struct Hooks<'c>(pub(crate) &'c dyn BuiltIn);

/// What a built-in constraint tells the compiler about itself.
pub(crate) trait BuiltIn {
    fn needs(&self) -> Needs {
        Needs::Values
    }

    /// A variable that picks from a list. It loses single values, whatever the others need.
    fn index(&self) -> Option<Var> {
        None
    }

    /// A propagator that is faster than [`Constraint::prune`], if it has one for these domains.
    fn propagator(&self, _lowering: &Lowering) -> Option<Handle> {
        None
    }

    /// Adds constraints that together say the same and prune more, or else adds nothing and fails.
    /// It is asked only where it must hold, and only for the default level.
    fn decompose(&self, _to: &mut dyn Decomposer) -> Option<()> {
        None
    }

    /// Its propagator at a named level, where that is not plain arc consistency.
    fn at_level(&self, _level: Level, _lowering: &Lowering) -> Option<Handle> {
        None
    }

    /// Its opposite, in a form that prunes.
    fn negation(&self) -> Option<Shared> {
        None
    }

    /// Whether it says, among other things, that its variables all differ.
    fn is_distinct(&self) -> bool {
        false
    }

    /// Whether it follows from the other parts of a decomposition, so that it need not run.
    fn is_implied(&self) -> bool {
        false
    }

    /// Whether on two variables it is best kept as a table of supports.
    fn is_tabulated(&self) -> bool {
        false
    }

    /// The constraints that it is made of.
    fn parts(&self) -> &[Shared] {
        &[]
    }

    /// Checks its arithmetic against the model's domains.
    fn check_range(&self, domains: &[Domain]) -> Result<(), Overflow> {
        self.parts().iter().try_for_each(|part| part.hooks().check_range(domains))
    }
}

/// Takes the parts of a constraint.
pub(crate) trait Decomposer {
    fn values_of(&self, var: Var) -> &Domain;

    /// A helper. The model's own variables must decide its value, or solutions would repeat.
    fn variable(&mut self, values: Domain) -> Var;

    fn add_shared(&mut self, constraint: Shared);

    /// The lesser of `var` and `cap`, which may be `var` itself.
    fn make_low_part(&mut self, var: Var, cap: Value) -> Var;

    /// The first low part that was made of `var`, and its cap.
    fn low_part(&self, var: Var) -> Option<(Var, Value)>;

    /// Offers other constraints a Boolean that is 1 where two variables differ. With none, they always do.
    fn note_difference(&mut self, pair: [Var; 2], differ: Option<Var>);
}

impl dyn Decomposer + '_ {
    pub fn boolean(&mut self) -> Flag {
        Flag::boolean(self.variable((0..=1).into()))
    }

    /// For each variable, that it takes one of `values`, if they are all narrow.
    pub fn flags(&self, vars: &[Var], values: &Domain) -> Option<Vec<Flag>> {
        vars.iter()
            .map(|&var| Flag::testing(var, self.values_of(var), |own| values.contains(own)))
            .collect()
    }

    pub fn add_all(&mut self, constraints: Vec<Shared>) {
        constraints.into_iter().for_each(|constraint| self.add_shared(constraint));
    }
}

/// The defaults, for a constraint from outside.
struct Foreign;

impl BuiltIn for Foreign {}

pub(crate) type Shared = Arc<dyn Constraint>;

impl dyn Constraint {
    pub(crate) fn hooks(&self) -> &dyn BuiltIn {
        self.built_in().map_or(&Foreign, |hooks| hooks.0)
    }

    pub(crate) fn as_kind<C: Constraint>(&self) -> Option<&C> {
        (self as &dyn Any).downcast_ref()
    }
}

/// The most assignments that the default pruning tries.
const ENUMERATION_LIMIT: usize = 1024;

/// Prunes by the full-assignment test alone.
pub(crate) fn prune_by_enumeration<C: Constraint + ?Sized>(
    constraint: &C,
    domains: &mut Domains,
) -> Pruned {
    let scope = constraint.scope();
    let mut open: Vec<Var> = Vec::new();
    let mut assignments: usize = 1;
    for &var in scope {
        if !domains.is_fixed(var) && !open.contains(&var) {
            open.push(var);
            assignments = assignments.saturating_mul(domains.size(var));
            if assignments > ENUMERATION_LIMIT && (open.len() > 1 || domains.is_interval(var)) {
                return Ok(());
            }
        }
    }
    let mut supported: Vec<Vec<Value>> = vec![Vec::new(); scope.len()];
    let mut satisfiable = false;
    for_each_assignment(scope, domains, |values| {
        if constraint.is_satisfied(values) {
            satisfiable = true;
            supported.iter_mut().zip(values).for_each(|(list, &value)| list.push(value));
        }
    });
    if !satisfiable {
        return Err(Conflict);
    }
    scope.iter().zip(supported).try_for_each(|(&var, values)| domains.keep(var, &values.into()))
}

/// Visits each assignment of `scope`, in which a repeated variable keeps one value.
pub(crate) fn for_each_assignment(
    scope: &[Var],
    domains: &Domains,
    mut visit: impl FnMut(&[Value]),
) {
    struct Wheel {
        positions: Vec<usize>,
        values: Vec<Value>,
        turn: usize,
    }
    if scope.iter().any(|&var| domains.check(var).is_err()) {
        return;
    }
    let mut values: Vec<Value> = scope.iter().map(|&var| domains.min(var)).collect();
    let open = unique(scope).into_iter().filter(|&var| !domains.is_fixed(var));
    let mut wheels: Vec<Wheel> = open
        .map(|var| Wheel {
            positions: (0..scope.len()).filter(|&at| scope[at] == var).collect(),
            values: domains.values(var).collect(),
            turn: 0,
        })
        .collect();
    loop {
        visit(&values);
        let advanced = wheels.iter_mut().rev().any(|wheel| {
            wheel.turn = if wheel.turn + 1 < wheel.values.len() { wheel.turn + 1 } else { 0 };
            wheel.positions.iter().for_each(|&at| values[at] = wheel.values[wheel.turn]);
            wheel.turn > 0
        });
        if !advanced {
            return;
        }
    }
}

/// Prunes, and applies the full-assignment test once it can, which `prune` alone need not do.
pub(crate) fn enforce(constraint: &dyn Constraint, domains: &mut Domains) -> Pruned {
    let mark = domains.mark();
    constraint.prune(domains)?;
    // A constraint from outside may have dropped a conflict on the floor.
    let changed = domains.trail[mark..].iter().map(|change| domains.owner(change.word as usize));
    changed.into_iter().try_for_each(|var| domains.check(var))?;
    let scope = constraint.scope();
    if scope.iter().all(|&var| domains.is_fixed(var)) {
        let values: Vec<Value> = scope.iter().map(|&var| domains.min(var)).collect();
        return require(constraint.is_satisfied(&values));
    }
    Ok(())
}
