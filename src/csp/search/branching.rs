//! Picks the next decision for backtracking search.

use super::failure_scores::{FailureScores, best_ratio};
use super::least_constraining::Neighbourhoods;
use super::order::{Order, Search};
use super::plan::Plan;
use crate::csp::engine::Engine;
use crate::csp::random::Random;
use crate::csp::store::{Cause, Choice, Domains};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

#[derive(Clone)]
pub(crate) enum Strategy {
    Named(Search),
    Custom(Arc<dyn Order>),
    Planned(Arc<Plan>),
}

/// Which of a variable's values to try first.
#[derive(Clone, Default)]
pub(crate) enum Preference {
    #[default]
    Least,
    Random(Box<Random>),
    /// One that these domains still hold, if there is one.
    Among(Box<Domains>),
    LeastConstraining(Arc<Neighbourhoods>),
}

impl Preference {
    pub fn value(&mut self, var: Var, domains: &Domains) -> Option<Value> {
        match self {
            Preference::Least => None,
            Preference::Random(random) if domains.is_interval(var) => {
                let (least, most) = domains.bounds(var);
                domains
                    .domain(var)
                    .ceiling(least + random.below_wide((most - least) as u64 + 1) as i64)
            }
            Preference::Among(_) | Preference::LeastConstraining(_) if domains.is_interval(var) => {
                None
            }
            Preference::LeastConstraining(peers) => peers.least_constraining(var, domains),
            Preference::Random(random) => domains.values(var).nth(random.below(domains.size(var))),
            Preference::Among(wanted) => {
                domains.values(var).find(|&value| wanted.contains(var, value))
            }
        }
    }
}

#[derive(Clone)]
pub(crate) struct Brancher {
    strategy: Strategy,
    pub preference: Preference,
    pub blame: FailureScores,
    /// Under `Weighted`, one more than the failures of each propagator.
    weights: Vec<f32>,
    /// What an order of the user's own asked for, while an interval is only halfway there.
    unfinished: Option<(Var, Value)>,
}

impl Brancher {
    pub fn new(strategy: Strategy, engine: &Engine) -> Brancher {
        let is_weighted = matches!(strategy, Strategy::Named(Search::Weighted));
        let weights = vec![1.0; if is_weighted { engine.network.nodes.len() } else { 0 }];
        Brancher {
            strategy,
            preference: Preference::Least,
            blame: FailureScores::new(engine),
            weights,
            unfinished: None,
        }
    }

    pub fn jumps_back(&self) -> bool {
        matches!(self.strategy, Strategy::Named(Search::Backjump))
    }

    pub fn plan(&self) -> Option<&Arc<Plan>> {
        if let Strategy::Planned(plan) = &self.strategy { Some(plan) } else { None }
    }

    /// `vars` starts with an open variable.
    pub fn choose(&mut self, vars: &[Var], engine: &Engine) -> Choice {
        let domains = &engine.domains;
        let open = || vars.iter().copied().filter(|&var| engine.is_open(var));
        let var = match &self.strategy {
            Strategy::Custom(order) => {
                let written = engine.network.roles.written;
                let open: Vec<Var> = open().filter(|var| var.index() < written).collect();
                let is_sound = |&(var, value): &(Var, Value)| {
                    open.contains(&var) && domains.contains(var, value)
                };
                let asked = self.unfinished.take().filter(is_sound);
                let asked = asked.or_else(|| open.first().map(|_| order.choose(&open, domains)));
                if let Some((var, value)) = asked.filter(is_sound) {
                    self.unfinished = asked.filter(|_| domains.is_interval(var));
                    return Choice::toward(var, value, domains);
                }
                vars[0]
            }
            Strategy::Named(Search::Input | Search::Backjump) => vars[0],
            Strategy::Named(Search::Degree) => {
                let fewest = domains.size(fewest_values(open(), engine));
                let peers = |var: Var| engine.network.graph.peers(var).into_iter();
                let degree = |&var: &Var| peers(var).filter(|&peer| engine.is_open(peer)).count();
                let tied = open().filter(|&var| domains.size(var) == fewest);
                tied.min_by_key(|var| std::cmp::Reverse(degree(var))).unwrap_or(vars[0])
            }
            Strategy::Named(Search::Mrv) => fewest_values(open(), engine),
            Strategy::Named(Search::Weighted) => self.by_weighted_degree(vars, engine),
            _ if matches!(self.preference, Preference::Least) => {
                return self.blame.choose(vars, engine);
            }
            _ => self.blame.choose(vars, engine).var,
        };
        match self.preference.value(var, domains) {
            Some(value) => Choice::toward(var, value, domains),
            None => Choice::least(var, domains),
        }
    }

    /// Learns from the conflict that the engine is in, which followed `choice`.
    pub fn note_failure(&mut self, choice: Choice, engine: &Engine) {
        if let Cause::Clause(clause) = engine.domains.cause {
            let literals = engine.clauses.literals(clause).iter();
            let scope: Vec<Var> =
                literals.map(|literal| engine.domains.owner(literal.word)).collect();
            return self.blame.note_failure(choice, &scope, engine);
        }
        let (Cause::Node(node) | Cause::Hidden(node) | Cause::Revision(node)) =
            engine.domains.cause
        else {
            return;
        };
        match self.weights.get_mut(node as usize) {
            Some(weight) => *weight += 1.0,
            None => {
                self.blame.note_failure(choice, &engine.network.nodes[node as usize].scope, engine)
            }
        }
    }

    fn by_weighted_degree(&self, vars: &[Var], engine: &Engine) -> Var {
        let mut degrees = vec![0.0; engine.domains.words().len()];
        for (node, weight) in engine.network.nodes.iter().zip(&self.weights) {
            let open = || node.scope.iter().filter(|&&var| engine.is_open(var));
            if open().nth(1).is_some() {
                open().for_each(|var| degrees[var.index()] += weight);
            }
        }
        best_ratio(vars, |var| degrees[var.index()], engine).0
    }
}

fn fewest_values(open: impl Iterator<Item = Var>, engine: &Engine) -> Var {
    let fewest_possible = if engine.decides_on_singles() { 1 } else { 2 };
    let mut best = (usize::MAX, Var(u32::MAX));
    for var in open {
        best = best.min((engine.domains.size(var), var));
        if best.0 == fewest_possible {
            break;
        }
    }
    best.1
}

/// The variables that a search has to decide on, and how many at the front it has passed.
#[derive(Clone, Default)]
pub(crate) struct Agenda {
    vars: Vec<Var>,
    /// For each depth.
    passed: Vec<usize>,
}

impl Agenda {
    pub fn of(vars: Vec<Var>) -> Agenda {
        Agenda { vars, passed: Vec::new() }
    }

    pub fn reset(&mut self, focus: &[Var], engine: &Engine) {
        self.vars.clear();
        self.vars.extend(focus.iter().filter(|&&var| engine.is_open(var)));
        self.passed.clear();
    }

    /// The variables from the first open one on, or none if all are decided.
    pub fn rest(&mut self, engine: &Engine) -> Option<&[Var]> {
        self.passed.truncate(engine.depth());
        let start = self.passed.last().copied().unwrap_or(0);
        let first = start + self.vars[start..].iter().position(|&var| engine.is_open(var))?;
        self.passed.resize(engine.depth(), start);
        self.passed.push(first);
        Some(&self.vars[first..])
    }

    /// To be called when the search has gone back to `depth`.
    pub fn backtrack(&mut self, depth: usize) {
        self.passed.truncate(depth);
    }
}
