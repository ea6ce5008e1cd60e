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
