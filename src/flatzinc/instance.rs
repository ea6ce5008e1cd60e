//! A problem that has been read, and the model that it stands for.

use super::error::{Error, out_of_range};
use super::parser::parse;
use super::posting::Posting;
use super::problem::{INFINITY, Output, Problem, Variable};
use super::ranges::Ranges;
use crate::csp::{Domain, Limits, Member, Model, Objective, Pruned, Shared, Tree, Value, Var};
use std::sync::Arc;

/// A FlatZinc model, ready to be solved.
#[derive(Clone)]
pub struct Instance {
    pub(super) problem: Problem,
    /// For each variable, those of its values that the solver has.
    domains: Vec<Domain>,
}

impl Instance {
    /// The longest text that is read, in bytes.
    pub const LONGEST: usize = crate::grid::limits::FLATZINC.most;

    /// Reads a whole text.
    pub fn parse(text: &str) -> Result<Instance, Error> {
        let mut problem = parse(text)?;
        problem.apply_merges();
        if !kept(&problem).all(Variable::is_covered) {
            narrow(&mut problem, |ranges| ranges.infer());
        }
        let lies_beyond =
            |own: &&Variable| own.range.0 > Value::MAX.into() || own.range.1 < Value::MIN.into();
        if let Some(own) = kept(&problem).find(lies_beyond).filter(|_| !is_refuted(&problem)) {
            let name = own.name.as_ref().map_or("a result here".into(), |name| format!("`{name}`"));
            return Err(Error {
                line: own.line,
                message: out_of_range(format_args!("the value of {name}")),
            });
        }
        Ok(Instance::of(problem))
    }

    fn of(mut problem: Problem) -> Instance {
        Instance { domains: problem.variables.iter_mut().map(Variable::settle).collect(), problem }
    }

    /// What it asked for that is not done, and that changes no answer.
    pub fn warnings(&self) -> &[String] {
        &self.problem.warnings
    }

    pub(crate) fn outputs(&self) -> &[Output] {
        &self.problem.outputs
    }

    pub(crate) fn domain(&self, var: Var) -> &Domain {
        &self.domains[var.index()]
    }

    /// Each variable, with the one that stands for it, its name, and whether MiniZinc introduced it.
    pub(crate) fn variables(&self) -> impl Iterator<Item = (Var, Var, Option<&str>, bool)> {
        let each = self.problem.variables.iter().enumerate();
        each.map(|(at, own)| (Var::at(at), own.same_as, own.name.as_deref(), own.is_introduced))
    }

    /// Its variable, and whether to maximise it.
    pub(crate) fn objective(&self) -> Option<(Var, bool)> {
        self.problem.objective
    }

    /// Gives each constraint, with the predicate and the line that it came from. `places` has a
    /// model's variable for each that stands for itself.
    pub(crate) fn post(&self, places: &[Var], mut add: impl FnMut(&Arc<str>, usize, Shared)) {
        let is_empty =
            |&(var, same_as, ..): &(Var, Var, _, _)| var == same_as && self.domain(var).is_empty();
        if let Some((var, ..)) = self.variables().find(is_empty) {
            let nothing = Member { var: places[var.index()], values: Domain::default() };
            return add(
                &"domain".into(),
                self.problem.variables[var.index()].line,
                Arc::new(nothing),
            );
        }
        let mut posting = Posting { domains: &self.domains, places, constraints: Vec::new() };
        for fact in &self.problem.facts {
            posting.fact(fact);
            posting.constraints.drain(..).for_each(|own| add(&fact.source.0, fact.source.1, own));
        }
    }

    /// The model, in which only the output is visible, and each variable's place in it.
    pub(super) fn model(&self) -> (Model, Vec<Var>) {
        let mut is_output = vec![false; self.domains.len()];
        self.outputs()
            .iter()
            .flat_map(|own| &own.vars)
            .for_each(|var| is_output[var.index()] = true);
        let (mut model, mut places) = (Model::new(), Vec::<Var>::with_capacity(is_output.len()));
        for (var, same_as, ..) in self.variables() {
            places.push(match self.domain(var) {
                _ if same_as != var => places[same_as.index()],
                values if is_output[var.index()] => model.variable(values.clone()),
                values => model.hidden_variable(values.clone()),
            });
        }
        self.post(&places, |_, _, constraint| _ = model.add_shared(None, constraint));
        model.merge_cliques();
        model.objective = self.objective().map(|(var, maximizes)| Objective {
            value: Tree::variable(places[var.index()], self.domain(var)),
            maximizes,
        });
        (model, places)
    }

    /// The same problem for those solutions that are better than `best`, with all the bounds that
    /// can be worked out.
    fn bounded(&self, best: Option<i64>) -> Problem {
        let mut problem = self.problem.clone();
        if let Some(((var, maximizes), best)) = problem.objective.zip(best) {
            problem
                .clamp(var, if maximizes { (best + 1, INFINITY) } else { (-INFINITY, best - 1) });
        }
        narrow(&mut problem, |ranges| {
            ranges.wake_all();
            ranges.infer()?;
            ranges.keep();
            ranges.shave()
        });
        problem
    }

    /// A variable that may lie beyond the solver's values in some solution, if there is any.
    pub(crate) fn unbounded(&self) -> Option<(String, usize)> {
        if kept(&self.problem).all(Variable::is_covered) {
            return None;
        }
        first_unbounded(&self.bounded(None))
    }

    /// The same, for after a search of the solver's values has found `best`, or no solution. It
    /// counts only a solution that would change that verdict.
    pub(super) fn doubt(&self, best: Option<i64>, limits: &Limits) -> Option<(String, usize)> {
        if kept(&self.problem).all(Variable::is_covered) {
            return None;
        }
        let mut problem = self.bounded(best);
        let doubt = first_unbounded(&problem)?;
        // There may be none even without the facts on the unbounded variables.
        let is_bounded = Vec::from_iter(problem.variables.iter().map(Variable::is_covered));
        problem.facts.retain(|fact| fact.all_vars().all(|var| is_bounded[var.index()]));
        for own in problem.variables.iter_mut().filter(|own| !own.is_covered()) {
            own.range = (0, 0);
        }
        let (model, _) = Instance::of(problem).model();
        (model.solver().limits(limits.clone()).first() != Ok(None)).then_some(doubt)
    }
}

/// The variables that stand for themselves.
fn kept(problem: &Problem) -> impl Iterator<Item = &Variable> {
    problem
        .variables
        .iter()
        .enumerate()
        .filter(|(at, own)| own.same_as.index() == *at)
        .map(|own| own.1)
}

fn is_refuted(problem: &Problem) -> bool {
    kept(problem).any(|own| own.range.0 > own.range.1)
}

/// Its name and its line.
fn first_unbounded(problem: &Problem) -> Option<(String, usize)> {
    let own = kept(problem).find(|own| !own.is_covered()).filter(|_| !is_refuted(problem))?;
    Some((own.name.as_ref().map_or("a result".into(), |name| format!("`{name:.40}`")), own.line))
}

/// Gives the unbounded variables the ranges that `work` finds. If it fails, it leaves one no value.
fn narrow(problem: &mut Problem, work: impl FnOnce(&mut Ranges) -> Pruned) {
    if is_refuted(problem) {
        return;
    }
    let mut ranges = Ranges::new(problem);
    let (outcome, ranges) = (work(&mut ranges), ranges.ranges);
    for (own, range) in problem.variables.iter_mut().zip(ranges).filter(|own| !own.0.is_covered()) {
        own.range = range;
    }
    if outcome.is_err() {
        problem.helper((1, 0));
    }
}
