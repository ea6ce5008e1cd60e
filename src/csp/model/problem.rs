//! What a problem is: variables, their domains, and constraints.

use super::constraint::{Constraint, Shared};
use super::solution::Visible;
use crate::csp::expression::Tree;
use crate::csp::value::{Domain, Var};
use std::any::Any;
use std::borrow::Cow;
use std::fmt;
use std::sync::{Arc, OnceLock};

/// A constraint's place in its [`Model`].
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct ConstraintId(pub(crate) u32);

impl ConstraintId {
    /// The constraint's position in its model, counted from 0.
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// A constraint-satisfaction problem. Build it once, and solve it any number of times, from any
/// thread.
///
/// ```
/// use arcwise::{AllDifferent, Model};
///
/// let mut model = Model::new();
/// let [a, b, c] = model.variables(1..=3);
/// model.add(AllDifferent::new([a, b, c]));
/// model.relate([a, b], |[a, b]| a < b);
/// assert!(model.solutions().all(|solution| solution[a] < solution[b]));
/// assert_eq!(model.count(), 3);
/// ```
#[derive(Clone, Default)]
pub struct Model {
    pub(crate) domains: Vec<Domain>,
    pub(crate) names: Vec<Option<String>>,
    pub(crate) constraints: Vec<Shared>,
    pub(crate) rule_names: Vec<Option<Arc<str>>>,
    /// In rising order.
    pub(crate) hidden: Vec<Var>,
    pub(crate) objective: Option<Objective>,
    /// A hidden Boolean that brings in extra constraints, under which a solution is likely to be
    /// found sooner (Gomes and Sellmann, 2004).
    pub(crate) streamliner: Option<Var>,
    /// What each merging of cliques replaced, in order.
    pub(crate) merges: Vec<Arc<Merge>>,
    /// What the compiler has made of it, which any change drops.
    pub(crate) compiled: OnceLock<Arc<dyn Any + Send + Sync>>,
}

/// Pairs that differ, and the all-differents that were put in their place.
pub(crate) struct Merge {
    /// Each with the position and the name that it had.
    pub pairs: Vec<(usize, Option<Arc<str>>, Shared)>,
    pub cliques: std::ops::Range<usize>,
}

/// An objective is searched as two 31-bit digits.
pub(crate) const LARGEST_OBJECTIVE: i128 = 1 << 60;

/// What makes one solution better than another.
#[derive(Clone)]
pub(crate) struct Objective {
    pub value: Tree<Var>,
    pub maximizes: bool,
}

impl Model {
    /// A model with no variables, and so with one solution.
    pub fn new() -> Model {
        Model::default()
    }

    /// Makes a variable.
    pub fn variable(&mut self, values: impl Into<Domain>) -> Var {
        self.compiled.take();
        self.domains.push(values.into());
        self.names.push(None);
        Var::at(self.domains.len() - 1)
    }

    /// Makes several variables with the same values.
    pub fn variables<const N: usize>(&mut self, values: impl Into<Domain>) -> [Var; N] {
        let values = values.into();
        std::array::from_fn(|_| self.variable(values.clone()))
    }

    /// Makes a variable with a name, for traces and graphs.
    pub fn named_variable(&mut self, name: impl Into<String>, values: impl Into<Domain>) -> Var {
        let var = self.variable(values);
        self.names[var.index()] = Some(name.into());
        var
    }

    /// Makes a variable that is 0 or 1. [`Var::is_true`] makes a condition of it.
    pub fn boolean(&mut self) -> Var {
        self.variable(0..=1)
    }

    /// Makes a variable that is in no solution. Assignments that differ only in hidden variables
    /// are one solution.
    ///
    /// ```
    /// let mut model = arcwise::Model::new();
    /// let number = model.variable(1..=20);
    /// let [a, b] = [(); 2].map(|()| model.hidden_variable(2..=10));
    /// model.add((a * b).equals(number));
    /// assert_eq!(model.count(), 11); // The numbers that are neither 1 nor prime.
    /// ```
    pub fn hidden_variable(&mut self, values: impl Into<Domain>) -> Var {
        let var = self.variable(values);
        self.hidden.push(var);
        var
    }

    /// Whether `var` is in no solution.
    pub fn is_hidden(&self, var: Var) -> bool {
        self.hidden.binary_search(&var).is_ok()
    }

    /// Whether [`Model::minimize`] or [`Model::maximize`] has given it an objective.
    pub fn has_objective(&self) -> bool {
        self.objective.is_some()
    }

    /// The variables that solutions have.
    pub(crate) fn visible(&self) -> Visible {
        Visible::new(self.vars().filter(|&var| !self.is_hidden(var)).collect())
    }

    /// Takes from `var` the values that are not among `values`.
    pub fn restrict(&mut self, var: Var, values: impl Into<Domain>) {
        self.compiled.take();
        let domain = &mut self.domains[var.index()];
        *domain = values.into().intersection(domain);
    }

    /// Adds a constraint.
    ///
    /// # Panics
    /// If it is about a variable that this model does not have, or if its arithmetic could
    /// overflow 64 bits.
    pub fn add(&mut self, constraint: impl Constraint) -> ConstraintId {
        self.add_shared(None, Arc::new(constraint))
    }

    /// Like [`Model::add`], with a name for traces and graphs.
    pub fn add_named(&mut self, name: &str, constraint: impl Constraint) -> ConstraintId {
        self.add_shared(Some(name.into()), Arc::new(constraint))
    }

    pub(crate) fn add_shared(
        &mut self,
        name: Option<Arc<str>>,
        constraint: Shared,
    ) -> ConstraintId {
        let known = constraint.scope().iter().all(|var| var.index() < self.domains.len());
        assert!(known, "the constraint is about a variable of another model");
        let range = constraint.hooks().check_range(&self.domains);
        range.expect("the constraint's arithmetic must fit in 64 bits");
        self.compiled.take();
        self.constraints.push(constraint);
        self.rule_names.push(name);
        ConstraintId(self.constraints.len() as u32 - 1)
    }

    /// The variables, hidden ones too, in the order in which they were made.
    pub fn vars(&self) -> impl ExactSizeIterator<Item = Var> + use<> {
        (0..self.domains.len()).map(Var::at)
    }

    /// The values that `var` starts with.
    pub fn domain(&self, var: Var) -> &Domain {
        &self.domains[var.index()]
    }

    /// The name of `var`: `x1`, `x2` and so on, unless it was given one.
    pub fn variable_name(&self, var: Var) -> Cow<'_, str> {
        let name = self.names[var.index()].as_deref();
        name.map_or_else(|| format!("x{}", var.0 + 1).into(), Cow::from)
    }

    /// The constraints, in the order in which they were added.
    pub fn constraint_ids(&self) -> impl ExactSizeIterator<Item = ConstraintId> + Clone + use<> {
        (0..self.constraints.len() as u32).map(ConstraintId)
    }

    /// The constraint itself.
    pub fn constraint(&self, id: ConstraintId) -> &dyn Constraint {
        &*self.constraints[id.index()]
    }

    /// The name of the rule that a constraint came from, or else `constraint 1` and so on.
    pub fn constraint_name(&self, id: ConstraintId) -> Cow<'_, str> {
        let name = self.rule_names[id.index()].as_deref();
        name.map_or_else(|| format!("constraint {}", id.0 + 1).into(), Cow::from)
    }
}

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let constraints = self.constraint_ids().map(|id| self.constraint_name(id));
        f.debug_struct("Model")
            .field("domains", &self.domains)
            .field("constraints", &constraints.collect::<Vec<_>>())
            .finish()
    }
}
