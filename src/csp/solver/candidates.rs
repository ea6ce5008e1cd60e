//! The values that some solution uses, found without listing the solutions.

use super::settings::{Solver, advance};
use crate::csp::limits::Stopped;
use crate::csp::model::{Candidates, Solution, Stats};
use crate::csp::search::{Portfolio, Symmetry};
use crate::csp::store::{Choice, Domains};
use crate::csp::value::{Domain, Value, Var};
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// With no more solutions than this, one search for all of them beats one for each value.
const FEW_SOLUTIONS: usize = 200;

/// What the threads know together.
struct Findings {
    /// The values that are in no solution found, and have not been looked for.
    unasked: Domains,
    /// The values that are not known to be impossible.
    possible: Domains,
    next_var: usize,
}

impl Findings {
    fn witness(&mut self, vars: &[Var], value_of: impl Fn(Var) -> Value) {
        // Emptying a variable here only means that there is nothing left to ask of it.
        vars.iter().for_each(|&var| _ = self.unasked.remove(var, value_of(var)));
        self.unasked.trail.clear();
    }

    fn next_question(&mut self, vars: &[Var]) -> Option<Choice> {
        self.next_var +=
            vars[self.next_var..].iter().position(|&var| self.unasked.check(var).is_ok())?;
        let var = vars[self.next_var];
        let value = self.unasked.min(var);
        _ = self.unasked.remove(var, value);
        Some(Choice::take(var, value))
    }
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'m> Solver<'m> {
    /// For each variable, the values that it takes in at least one solution; `None` if there is none.
    pub fn candidates(&mut self) -> Result<Option<Candidates>, Stopped> {
        let found: Mutex<Vec<Solution>> = Mutex::default();
        let shard = self.shard.take();
        let listed = self.for_each(|batch| {
            let mut found = lock(&found);
            found.extend_from_slice(batch);
            if found.len() > FEW_SOLUTIONS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        self.shard = shard;
        listed?;
        let found = std::mem::take(&mut *lock(&found));
        if found.len() > FEW_SOLUTIONS {
            return self
                .with_portfolio(|solver, portfolio| solver.ask_each_value(portfolio, &found));
        }
        let values = |var: Var| found.iter().map(|solution| solution[var]).collect::<Domain>();
        Ok((!found.is_empty()).then(|| self.model.visible().candidates(values)))
    }

    fn ask_each_value(
        &mut self,
        portfolio: &mut Portfolio<'m>,
        found: &[Solution],
    ) -> Result<Candidates, Stopped> {
        let (network, root) = (portfolio.root().network, portfolio.root().domains.clone());
        let mut findings = Findings { unasked: root.clone(), possible: root, next_var: 0 };
        let visible = &network.roles.visible;
        let (wide, listed): (Vec<Var>, Vec<Var>) =
            visible.vars.iter().partition(|&&var| network.start.is_interval(var));
        found.iter().for_each(|solution| findings.witness(&listed, |var| solution[var]));
        let mut component_of: Vec<&'m [Var]> = vec![&[]; network.vars.len()];
        for component in network.components() {
            component.iter().for_each(|var| component_of[var.index()] = component);
            // Where values can be renamed freely, one solution shows them all to be possible.
            if !Symmetry::find(portfolio.root(), component).cube.is_empty() {
                component.iter().for_each(|&var| _ = findings.unasked.retain(var, |_| false));
            }
        }
        let findings = Mutex::new(findings);
        let ask = |portfolio: &mut Portfolio<'m>| -> Result<(), Stopped> {
            loop {
                let Some(question) = lock(&findings).next_question(&listed) else {
                    return Ok(());
                };
                let component = component_of[question.var.index()];
                if 2 * component.len() > network.vars.len() {
                    portfolio.seek(lock(&findings).unasked.clone());
                }
                portfolio.start(&[question], component);
                if advance(portfolio)? {
                    lock(&findings).witness(component, |var| portfolio.engine().domains.min(var));
                } else {
                    _ = question.opposite().apply(&mut lock(&findings).possible);
                }
            }
        };
        self.stats += portfolio.take_stats();
        let helper_stats: Mutex<Stats> = Mutex::default();
        let outcome = std::thread::scope(|scope| {
            let helpers: Vec<_> = (1..self.threads)
                .map(|_| {
                    let (mut portfolio, ask, helper_stats) =
                        (portfolio.clone(), &ask, &helper_stats);
                    scope.spawn(move || {
                        ask(&mut portfolio).map(|()| *lock(helper_stats) += portfolio.stats())
                    })
                })
                .collect();
            let own = ask(portfolio);
            let joined = helpers
                .into_iter()
                .map(|helper| helper.join().unwrap_or_else(|p| std::panic::resume_unwind(p)));
            joined.fold(own, Result::and)
        });
        self.stats += *lock(&helper_stats);
        outcome?;
        let search = |&var: &Var| values_of_interval(portfolio, var, component_of[var.index()]);
        let mut of_wide = wide.iter().map(search).collect::<Result<Vec<Domain>, _>>()?.into_iter();
        let possible = &lock(&findings).possible;
        Ok(visible.candidates(|var| match possible.is_interval(var) {
            true => of_wide.next().unwrap_or_default(),
            false => possible.domain(var),
        }))
    }
}

/// Looks for a solution within a range, and then on each side of its value. So a stretch with no
/// solution costs one search, however wide it is.
fn values_of_interval<'n>(
    portfolio: &mut Portfolio<'n>,
    var: Var,
    focus: &'n [Var],
) -> Result<Domain, Stopped> {
    let root = portfolio.root();
    if root.network.is_unconstrained(var) {
        return Ok(root.domains.domain(var));
    }
    let (mut ranges, mut found) = (vec![root.domains.bounds(var)], Vec::new());
    while let Some((least, most)) = ranges.pop() {
        let from = Value::try_from(least - 1).map(|below| Choice::at_most(var, below).opposite());
        let cube: Vec<Choice> =
            from.into_iter().chain([Choice::at_most(var, most as Value)]).collect();
        portfolio.start(&cube, focus);
        if advance(portfolio)? {
            let value = portfolio.engine().domains.min(var);
            let sides = [(i64::from(value) + 1, most), (least, i64::from(value) - 1)];
            ranges.extend(sides.into_iter().filter(|side| side.0 <= side.1));
            found.push(value);
        }
    }
    Ok(found.into())
}
