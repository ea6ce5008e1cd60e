//! A search that the modeller has laid out: lists of variables, each with a way to pick the next
//! variable and its value.

use super::branching::Agenda;
use crate::csp::engine::Engine;
use crate::csp::random::Random;
use crate::csp::store::{Choice, Domains};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

/// Ties go to the first.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum VarChoice {
    First,
    FewestValues,
    MostValues,
    LeastValue,
    GreatestValue,
    MostConstraints,
    FewestValuesThenMostConstraints,
    /// The widest gap between its two least values.
    MostRegret,
    MostFailuresPerValue,
    Random,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum ValueChoice {
    Least,
    Greatest,
    /// The nearest to the mean of its bounds.
    Middle,
    Median,
    Random,
    LowerHalf,
    UpperHalf,
    RandomHalf,
    /// Its first run of values, or its lower half if it has just one.
    FirstRun,
    AllButLeast,
    AllButGreatest,
}

#[derive(Clone, Debug)]
pub(crate) struct Phase {
    pub vars: Vec<Var>,
    pub var_choice: VarChoice,
    pub value_choice: ValueChoice,
}

#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub phases: Vec<Phase>,
    /// Whether it must be followed. If not, it is one of the searches that take turns.
    pub is_binding: bool,
    pub seed: u64,
}

/// Follows a plan through one search.
#[derive(Clone)]
pub(crate) struct Guide {
    pub plan: Arc<Plan>,
    agenda: Agenda,
    /// For each phase, how many variables the later ones have.
    later: Vec<usize>,
    random: Random,
    /// A value that an interval is only halfway to.
    unfinished: Option<(Var, Value)>,
}

impl Guide {
    pub fn new(plan: Arc<Plan>) -> Guide {
        let vars: Vec<Var> = plan.phases.iter().flat_map(|phase| &phase.vars).copied().collect();
        let later = plan.phases.iter().scan(vars.len(), |left, phase| {
            *left -= phase.vars.len();
            Some(*left)
        });
        let (later, random) = (later.collect(), Random::new(plan.seed, 1));
        Guide { plan, agenda: Agenda::of(vars), later, random, unfinished: None }
    }

    /// To be called when the search has gone back to `depth`.
    pub fn backtrack(&mut self, depth: usize) {
        self.agenda.backtrack(depth);
        self.unfinished = None;
    }

    /// The next decision and the work of finding it, unless the plan's variables are all fixed.
    /// `failures` has a score for each variable.
    pub fn choose(&mut self, engine: &Engine, failures: &[f32]) -> Option<(Choice, u64)> {
        let domains = &engine.domains;
        let is_sound =
            |&(var, value): &(Var, Value)| engine.is_open(var) && domains.contains(var, value);
        if let Some((var, value)) = self.unfinished.take().filter(is_sound) {
            return Some((Choice::toward(var, value, domains), 1));
        }
        let rest = self.agenda.rest(engine)?;
        let at = self.later.partition_point(|&later| later >= rest.len());
        let Phase { var_choice, value_choice, .. } = self.plan.phases[at];
        let length = if var_choice == VarChoice::First { 1 } else { rest.len() - self.later[at] };
        let random = &mut self.random;
        let mut rank = |var: Var| {
            let size = || domains.size(var) as f64;
            let degree = || engine.network.graph.constraints_on(var).count() as f64;
            match var_choice {
                VarChoice::First => 0.0,
                VarChoice::FewestValues => size(),
                VarChoice::MostValues => -size(),
                VarChoice::LeastValue => domains.min(var).into(),
                VarChoice::GreatestValue => -f64::from(domains.max(var)),
                VarChoice::MostConstraints => -degree(),
                VarChoice::FewestValuesThenMostConstraints => size() + 1.0 / (2.0 + degree()),
                VarChoice::MostRegret => {
                    f64::from(domains.min(var)) - domains.values(var).nth(1).map_or(0.0, f64::from)
                }
                VarChoice::MostFailuresPerValue => -f64::from(failures[var.index()]) / size(),
                VarChoice::Random => random.below(1 << 30) as f64,
            }
        };
        let open = rest[..length].iter().filter(|&&var| engine.is_open(var));
        let (_, var) = open.map(|&var| (rank(var), var)).min_by(|a, b| a.0.total_cmp(&b.0))?;
        Some((self.split(var, value_choice, domains), 2 * length as u64))
    }

    fn split(&mut self, var: Var, value_choice: ValueChoice, domains: &Domains) -> Choice {
        let (least, most) = (domains.min(var), domains.max(var));
        let middle = (i64::from(least) + i64::from(most)).div_euclid(2);
        let lower_half = Choice::at_most(var, middle as Value);
        let value = match value_choice {
            ValueChoice::Least => least,
            ValueChoice::Greatest => most,
            ValueChoice::Middle => {
                let values = domains.domain(var);
                let twice_off =
                    |own: &Value| (2 * i64::from(*own) - i64::from(least) - i64::from(most)).abs();
                let near = [values.floor(middle), values.ceiling(middle + 1)];
                near.into_iter().flatten().min_by_key(twice_off).unwrap_or(least)
            }
            ValueChoice::Median => domains.domain(var).nth((domains.domain(var).size() - 1) / 2),
            ValueChoice::Random => {
                domains.domain(var).nth(self.random.below_wide(domains.domain(var).size()))
            }
            ValueChoice::LowerHalf => return lower_half,
            ValueChoice::UpperHalf => return lower_half.opposite(),
            ValueChoice::RandomHalf => {
                return Choice { holds: self.random.below(2) == 0, ..lower_half };
            }
            ValueChoice::FirstRun => {
                let last = domains.domain(var).runs()[0].1;
                return if last < most { Choice::at_most(var, last) } else { lower_half };
            }
            ValueChoice::AllButLeast => return Choice::toward(var, least, domains).opposite(),
            ValueChoice::AllButGreatest => return Choice::toward(var, most, domains).opposite(),
        };
        self.unfinished = domains.is_interval(var).then_some((var, value));
        Choice::toward(var, value, domains)
    }
}
