//! What a problem is: variables, their domains, and constraints.

use super::constraint::{Constraint, Shared};
use super::solution::{Solution, Tally, Verdict};
use crate::csp::compile::NetworkCache;
use crate::csp::constraints::{AllDifferent, Relation, cover_with_cliques};
use crate::csp::solver::Solver;
use crate::csp::value::{Domain, Value, Var};
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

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
    names: Vec<Option<String>>,
    pub(crate) constraints: Vec<Shared>,
    rule_names: Vec<Option<Arc<str>>>,
    pub(crate) networks: NetworkCache,
}

impl Model {
    /// A model with no variables, and so with one solution.
    pub fn new() -> Model {
        Model::default()
    }

    /// Makes a variable.
    pub fn variable(&mut self, values: impl Into<Domain>) -> Var {
        self.networks.clear();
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

    /// Takes from `var` the values that are not among `values`.
    pub fn restrict(&mut self, var: Var, values: impl Into<Domain>) {
        self.networks.clear();
        let domain = &mut self.domains[var.index()];
        *domain = values.into().filter(|value| domain.contains(value));
    }

    /// Adds a constraint.
    ///
    /// # Panics
    /// If it is about a variable that this model does not have.
    pub fn add(&mut self, constraint: impl Constraint) -> ConstraintId {
        self.add_shared(None, Arc::new(constraint))
    }

    /// Like [`Model::add`], with a name for traces and graphs.
    pub fn add_named(&mut self, name: &str, constraint: impl Constraint) -> ConstraintId {
        self.add_shared(Some(name.into()), Arc::new(constraint))
    }

    /// Adds a constraint given as a test of the variables' values.
    pub fn relate<const N: usize>(
        &mut self,
        vars: [Var; N],
        holds: impl Fn([Value; N]) -> bool + Send + Sync + 'static,
    ) -> ConstraintId {
        self.add(Relation::new(vars, move |values| holds(std::array::from_fn(|at| values[at]))))
    }

    pub(crate) fn add_shared(
        &mut self,
        name: Option<Arc<str>>,
        constraint: Shared,
    ) -> ConstraintId {
        let known = constraint.scope().iter().all(|var| var.index() < self.domains.len());
        assert!(known, "the constraint is about a variable of another model");
        self.networks.clear();
        self.constraints.push(constraint);
        self.rule_names.push(name);
        ConstraintId(self.constraints.len() as u32 - 1)
    }

    /// Finds cliques among the [`AllDifferent`] constraints on two variables, and puts one
    /// all-different in the place of each clique's pairs. The solutions stay the same, and
    /// propagation gets stronger. Earlier [`ConstraintId`]s no longer hold.
    pub fn merge_cliques(&mut self) {
        let pair_of = |constraint: &Shared| match constraint.as_kind::<AllDifferent>()?.plain()? {
            &[a, b] if a != b => Some((a, b)),
            _ => None,
        };
        let pairs: Vec<(Var, Var)> = self.constraints.iter().filter_map(pair_of).collect();
        let cover = cover_with_cliques(self.domains.len(), &pairs);
        let mut merged = cover.merged.into_iter();
        let old = std::mem::take(&mut self.constraints);
        for (constraint, name) in old.into_iter().zip(std::mem::take(&mut self.rule_names)) {
            if pair_of(&constraint).is_none() || merged.next() == Some(false) {
                self.add_shared(name, constraint);
            }
        }
        for clique in cover.cliques {
            let names: Vec<Cow<str>> = clique.iter().map(|&var| self.variable_name(var)).collect();
            self.add_named(&format!("distinct({})", names.join(", ")), AllDifferent::new(clique));
        }
    }

    /// The variables, in the order in which they were made.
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
    pub fn constraint_ids(&self) -> impl ExactSizeIterator<Item = ConstraintId> + use<> {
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

    /// A solver for this model, to choose settings on.
    pub fn solver(&self) -> Solver<'_> {
        Solver::new(self)
    }

    /// Every solution once, each found when it is asked for.
    pub fn solutions(&self) -> impl Iterator<Item = Solution> + '_ {
        self.solver().solutions().map(|solution| solution.expect(UNLIMITED))
    }

    /// Whether there are no solutions, one, or more.
    pub fn solve(&self) -> Verdict {
        Verdict::of(self.solutions())
    }

    /// The number of solutions.
    pub fn count(&self) -> Tally {
        self.solver().count(None).expect(UNLIMITED)
    }
}

const UNLIMITED: &str = "only a deadline or a cancellation stops a solver";

impl fmt::Debug for Model {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let constraints = self.constraint_ids().map(|id| self.constraint_name(id));
        f.debug_struct("Model")
            .field("domains", &self.domains)
            .field("constraints", &constraints.collect::<Vec<_>>())
            .finish()
    }
}
