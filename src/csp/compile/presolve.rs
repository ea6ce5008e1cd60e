//! Narrows wide variables before their storage is chosen for good. One that then fits a word gets
//! the faster propagators.

use crate::csp::engine::{Engine, Halt, Network, survived};
use crate::csp::limits::{Limits, Stopped};
use crate::csp::store::Choice;
use crate::csp::value::{Domain, Value, Var};

/// The work that shaving may take: some tens of milliseconds.
const SHAVING_WORK: u64 = 20_000_000;

/// The domains after propagation, and after shaving the helpers, unless there is no solution.
pub(crate) fn presolve(network: &Network, limits: &Limits) -> Result<Option<Vec<Domain>>, Stopped> {
    let mut engine = Engine::new(network, &[], limits.clone());
    let start = &network.start;
    let helpers = network.vars[network.roles.written..].iter();
    let mut wide_masks = helpers.filter(|&&var| !start.is_narrow(var) && !start.is_interval(var));
    let outcome = engine
        .propagate_root()
        .and_then(|()| wide_masks.try_for_each(|&var| shave(&mut engine, var)));
    match outcome {
        Ok(()) => Ok(Some(network.vars.iter().map(|&var| engine.domains.domain(var)).collect())),
        Err(Halt::Conflict) => Ok(None),
        Err(Halt::Stopped(stopped)) => Err(stopped),
    }
}

/// Cuts from each end the longest stretch that fails when tried (Martin and Shmoys, 1996). That
/// shows `b - a` to be positive where `a < b`, which bounds alone do not.
fn shave(engine: &mut Engine, var: Var) -> Result<(), Halt> {
    for from_below in [true, false] {
        let (mut low, mut high) = engine.domains.bounds(var);
        while low < high && engine.work < SHAVING_WORK {
            let middle = (low + high).div_euclid(2);
            let end = Choice { holds: from_below, ..Choice::at_most(var, middle as Value) };
            let fails = !survived(engine.decide(end)).map_err(Halt::Stopped)?;
            engine.backtrack(0);
            if fails {
                engine.restrict_root(end.opposite())?;
            }
            if fails == from_below { low = middle + 1 } else { high = middle }
        }
    }
    Ok(())
}
