//! Tests any constraint's pruning and explanations against its own full-assignment test.

use crate::csp::compile::FlatModel;
use crate::csp::learn::check_explanations;
use crate::csp::limits::Limits;
use crate::csp::model::{Candidates, Constraint, Model, Solution, brute_force, enforce};
use crate::csp::propagator::Level;
use crate::csp::random::Random;
use crate::csp::search::Search;
use crate::csp::value::{Domain, Var};
use std::fmt;

const ROUNDS: u64 = 60;

/// What [`check_constraint`] found wrong, and on which domains.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct HarnessFailure {
    fault: String,
    domains: Vec<Domain>,
}

impl fmt::Display for HarnessFailure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{}, on the domains {:?}", self.fault, self.domains)
    }
}

impl std::error::Error for HarnessFailure {}

/// Checks a constraint on `arity` variables, over random subsets of `values`.
///
/// Pruning must keep every value that a satisfying assignment uses, backtracking must restore
/// what it removed and leave it pruning as before, no explanation may rule out a satisfying
/// assignment, and each kind of search must find exactly the
/// solutions that brute force finds. Keep `values` to the power of `arity` under a million. Values
/// millions apart test it on intervals.
///
/// ```
/// use arcwise::{AllDifferent, check_constraint};
///
/// check_constraint(3, 1..=4, |vars| AllDifferent::new(vars.to_vec()))?;
/// # Ok::<(), arcwise::HarnessFailure>(())
/// ```
pub fn check_constraint<C: Constraint>(
    arity: usize,
    values: impl Into<Domain>,
    build: impl Fn(&[Var]) -> C,
) -> Result<(), HarnessFailure> {
    let values = values.into();
    (0..ROUNDS).try_for_each(|round| {
        let mut random = Random::new(round, 0);
        let mut model = Model::new();
        let vars: Vec<Var> =
            (0..arity).map(|_| model.variable(subset(&values, &mut random))).collect();
        model.add(build(&vars));
        let expected = brute_force(&model);
        check_pruning(&model, &expected)
            .and_then(|()| check_reasons(&model, &mut random))
            .and_then(|()| check_searches(&model, &expected))
            .map_err(|fault| HarnessFailure { fault, domains: model.domains })
    })
}

fn subset(values: &Domain, random: &mut Random) -> Domain {
    let mut all: Vec<_> = values.iter().collect();
    random.shuffle(&mut all);
    all.truncate(1 + random.below(all.len()).max(random.below(all.len())));
    all.into()
}

fn check_pruning(model: &Model, expected: &[Solution]) -> Result<(), String> {
    let mut domains = FlatModel::as_written(model).start();
    let mut outcomes = Vec::new();
    for _ in 0..2 {
        let pruned = enforce(&*model.constraints[0], &mut domains);
        outcomes.push(pruned.ok().map(|()| Candidates::read(&domains)));
        domains.undo(0);
    }
    if Candidates::read(&domains).0 != model.domains || outcomes[0] != outcomes[1] {
        return Err("backtracking did not restore the state".into());
    }
    let keeps =
        |left: &Candidates, s: &Solution| model.vars().all(|var| left[var].contains(s[var]));
    match expected.iter().find(|s| !outcomes[0].as_ref().is_some_and(|left| keeps(left, s))) {
        Some(lost) => Err(format!("pruning ruled out the solution {:?}", lost.values())),
        None => Ok(()),
    }
}

fn check_reasons(model: &Model, random: &mut Random) -> Result<(), String> {
    const DIVES: u64 = 4;
    let limits = Limits::default();
    [None, Some(Level::Gac)].into_iter().try_for_each(|level| {
        let network = model.network(level, &limits).map_err(|stopped| stopped.to_string())?;
        // Brute force cannot go through the values of many helpers, or of wide ones.
        let helpers = &network.vars[network.roles.written..];
        let choices =
            helpers.iter().fold(1, |all: usize, &var| all.saturating_mul(network.start.size(var)));
        let network = match choices <= 4096 {
            true => network,
            false => {
                model.written_network(level, &limits).map_err(|stopped| stopped.to_string())?
            }
        };
        check_explanations(network, DIVES, random)
    })
}

fn check_searches(model: &Model, expected: &[Solution]) -> Result<(), String> {
    let solvers = [
        model.solver(),
        model.solver().search(Search::Learning),
        model.solver().level(Level::Arc).search(Search::Input),
    ];
    for solver in solvers {
        let mut found: Vec<Solution> = solver.solutions().flatten().collect();
        found.sort();
        if found != expected {
            let (found, expected) = (found.len(), expected.len());
            return Err(format!("the search's {found} solutions are not brute force's {expected}"));
        }
    }
    Ok(())
}

/// The constraints that only the compiler and the readers make.
#[cfg(test)]
mod tests {
    use super::*;
    use crate::csp::constraints::*;
    use crate::csp::model::Shared;
    use crate::csp::store::Flag;
    use crate::csp::value::Value;

    /// One word, several, and intervals.
    fn check<C: Constraint>(arity: usize, build: impl Fn(&[Var]) -> C) {
        let far = [-2_000_000, 0, 1, 2, 3, 2_000_000];
        for values in [Domain::from(-1..=4), [-70, 0, 1, 2, 3, 130].into(), far.into()] {
            check_constraint(arity, values, &build).unwrap();
        }
    }

    /// Checks a constraint whose first variable is a Boolean, and whose others are of each width.
    fn check_guarded(arity: usize, build: impl Fn(Flag, &[Var]) -> Shared) {
        let far = [-2_000_000, 0, 1, 2_000_000];
        let widths = [Domain::from(-1..=2), [-70, 0, 1, 130].into(), far.into()];
        for round in 0..ROUNDS {
            let (mut random, mut model) = (Random::new(round, 0), Model::new());
            let guard = Flag::boolean(model.boolean());
            let mut variable = |_| model.variable(subset(&widths[random.below(3)], &mut random));
            let vars: Vec<Var> = (0..arity).map(&mut variable).collect();
            model.add_shared(None, build(if round % 2 == 0 { guard } else { !guard }, &vars));
            check_reasons(&model, &mut random).unwrap();
            check_searches(&model, &brute_force(&model)).unwrap();
        }
    }

    #[test]
    fn capped_sums() {
        for (arity, most) in [(2, 0), (2, -71), (3, 2), (7, -3)] {
            let terms = |vars: &[Var]| {
                Vec::from_iter([1, -1, 3, -2, 1, 1, 5].into_iter().zip(vars.to_vec()))
            };
            check_guarded(arity, |guard, vars| CappedSum::of(&terms(vars), most, Some(guard)));
            check_guarded(arity, |_, vars| CappedSum::of(&terms(vars), most, None));
        }
    }

    #[test]
    fn guarded_members() {
        for values in [Domain::from([1]), [-70, 0, 2_000_000].into(), (0..=Value::MAX).into()] {
            for own in [values.complement(), values] {
                check_guarded(1, |guard, vars| {
                    std::sync::Arc::new(GuardedMember::new(guard, vars[0], own.clone()))
                });
            }
        }
    }

    #[test]
    fn functions() {
        let items = (-70..=130)
            .map(|at: Value| [130, 2, 0, 7, 2_000_000, 2, -70][at.rem_euclid(7) as usize]);
        check(2, |vars| Lookup::new(items.clone().collect(), -70, vars[0], vars[1]));
        check(2, |vars| Lookup::new([3, 130, 0, 3].into(), 0, vars[0], vars[1]));
        check(3, |vars| Product([vars[0], vars[1], vars[2]]));
        check(3, |vars| Power([vars[0], vars[1], vars[2]]));
        check_constraint(3, 1..=9, |vars| Product([vars[0], vars[1], vars[2]])).unwrap();
        [false, true]
            .into_iter()
            .for_each(|least| check(4, |vars| Extremum::new(vars[0], &vars[1..], least)));
    }

    #[test]
    fn circuits_that_skip_nodes() {
        check(4, |vars| Circuit::numbered(vars.to_vec(), 0, true));
        check_constraint(6, 0..=5, |vars| Circuit::numbered(vars.to_vec(), 0, true)).unwrap();
    }
}
