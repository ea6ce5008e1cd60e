//! The values that some solution uses, found without listing the solutions.

use super::settings::Solver;
use crate::csp::limits::{Headway, Stopped};
use crate::csp::model::{Candidates, Solution, Stats};
use crate::csp::search::{Portfolio, Symmetry};
use crate::csp::store::{Choice, Domains};
use crate::csp::value::{Domain, Value, Var};
use std::ops::ControlFlow;
use std::sync::{Mutex, MutexGuard, PoisonError};

/// With no more solutions than this, one search for all of them beats one for each value.
const FEW_SOLUTIONS: usize = 200;

/// What a search for candidates had settled when it was stopped. Each value of each variable is in
/// just one of the three.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PartialCandidates {
    /// Why it ended.
    pub stopped: Stopped,
    /// The values that some solution uses.
    pub possible: Candidates,
    /// The values that no solution uses.
    pub impossible: Candidates,
    /// The rest.
    pub open: Candidates,
}

/// What the threads know together.
struct Findings {
    /// The values that are in no solution found. Those of intervals are not taken out.
    unseen: Domains,
    /// Those of them that have not been looked for.
    unasked: Domains,
    /// The values that are not known to be impossible.
    possible: Domains,
    next_var: usize,
}

impl Findings {
    fn new(root: &Domains) -> Findings {
        Findings {
            unseen: root.clone(),
            unasked: root.clone(),
            possible: root.clone(),
            next_var: 0,
        }
    }

    fn witness(&mut self, vars: &[Var], value_of: impl Fn(Var) -> Value) {
        for domains in [&mut self.unseen, &mut self.unasked] {
            // Emptying a variable here only means that there is nothing left to ask of it.
            vars.iter().for_each(|&var| _ = domains.remove(var, value_of(var)));
            domains.trail.clear();
        }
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

pub(super) fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl<'m> Solver<'m> {
    /// For each variable, the values that it takes in at least one solution; `None` if there is none.
    pub fn candidates(&mut self) -> Result<Option<Candidates>, Stopped> {
        self.candidates_so_far().map_err(|partial| partial.stopped)
    }

    /// As [`candidates`](Solver::candidates), but a stop tells what was settled by then.
    pub fn candidates_so_far(&mut self) -> Result<Option<Candidates>, Box<PartialCandidates>> {
        let model = self.model;
        let written = |var: Var| model.domain(var).clone();
        let portfolio = self.portfolio();
        let portfolio =
            portfolio.map_err(|why| self.partial(why, |_| Domain::default(), written))?;
        let Some(mut portfolio) = portfolio else { return Ok(None) };
        let (found, mut findings) = (Mutex::<Vec<Solution>>::default(), None);
        let listed = self.list_all(&mut portfolio, false, &|batch| {
            let mut found = lock(&found);
            found.extend_from_slice(batch);
            if found.len() > FEW_SOLUTIONS {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            }
        });
        let found = std::mem::take(&mut *lock(&found));
        let values = |var: Var| found.iter().map(|solution| solution[var]).collect::<Domain>();
        let outcome = listed.and_then(|()| match found.len() {
            0 => Ok(None),
            1..=FEW_SOLUTIONS => Ok(Some(model.visible().candidates(values))),
            _ => {
                let findings =
                    findings.insert(Mutex::new(Findings::new(&portfolio.root().domains)));
                self.ask_each_value(&mut portfolio, &found, findings).map(Some)
            }
        });
        self.stats += portfolio.stats();
        outcome.map_err(|why| {
            let (root, findings) = (portfolio.root().domains.clone(), findings.as_ref().map(lock));
            let possible = |var: Var| match &findings {
                Some(own) if !root.is_interval(var) => {
                    root.domain(var).without(&own.unseen.domain(var))
                }
                _ => values(var),
            };
            let (learned, asked) =
                (portfolio.learned_root(), findings.as_ref().map(|own| &own.possible));
            let left =
                |var: Var| learned.domain(var).intersection(&asked.unwrap_or(&root).domain(var));
            self.partial(why, possible, left)
        })
    }

    /// `left` gives the values that are not known to be impossible.
    fn partial(
        &self,
        stopped: Stopped,
        possible: impl Fn(Var) -> Domain,
        left: impl Fn(Var) -> Domain,
    ) -> Box<PartialCandidates> {
        let visible = self.model.visible();
        Box::new(PartialCandidates {
            stopped,
            possible: visible.candidates(&possible),
            impossible: visible.candidates(|var| self.model.domain(var).without(&left(var))),
            open: visible.candidates(|var| left(var).without(&possible(var))),
        })
    }

    fn ask_each_value(
        &mut self,
        portfolio: &mut Portfolio<'m>,
        found: &[Solution],
        findings: &Mutex<Findings>,
    ) -> Result<Candidates, Stopped> {
        let network = portfolio.root().network;
        let visible = &network.roles.visible;
        let (wide, listed): (Vec<Var>, Vec<Var>) =
            visible.vars.iter().partition(|&&var| network.start.is_interval(var));
        found.iter().for_each(|solution| lock(findings).witness(&listed, |var| solution[var]));
        let mut component_of: Vec<&'m [Var]> = vec![&[]; network.vars.len()];
        for component in network.components() {
            component.iter().for_each(|var| component_of[var.index()] = component);
            // Where values can be renamed freely, one solution shows them all to be possible.
            if !Symmetry::find(portfolio.root(), component).cube.is_empty() {
                let Findings { unseen, unasked, .. } = &mut *lock(findings);
                for domains in [unseen, unasked] {
                    component.iter().for_each(|&var| _ = domains.retain(var, |_| false));
                }
            }
        }
        let limits = self.limits.clone();
        let ask = |portfolio: &mut Portfolio<'m>| -> Result<(), Stopped> {
            loop {
                let Some(question) = lock(findings).next_question(&listed) else {
                    return Ok(());
                };
                limits.tell(Headway::Settled { done: lock(findings).next_var, all: listed.len() });
                let component = component_of[question.var.index()];
                if 2 * component.len() > network.vars.len() {
                    portfolio.seek(lock(findings).unasked.clone());
                }
                portfolio.start(&[question], component);
                if portfolio.advance()? {
                    lock(findings).witness(component, |var| portfolio.engine().domains.min(var));
                } else {
                    _ = question.opposite().apply(&mut lock(findings).possible);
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
        let possible = &lock(findings).possible;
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
        portfolio.start(&Choice::between(var, least as Value, most as Value), focus);
        if portfolio.advance()? {
            let value = portfolio.engine().domains.min(var);
            let sides = [(i64::from(value) + 1, most), (least, i64::from(value) - 1)];
            ranges.extend(sides.into_iter().filter(|side| side.0 <= side.1));
            found.push(value);
        }
    }
    Ok(found.into())
}
