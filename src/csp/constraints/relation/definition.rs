use crate::csp::constraints::table::tabulate;
use crate::csp::model::{BuiltIn, Constraint, ConstraintId, Hooks, Model};
use crate::csp::propagator::{Handle, Lowering};
use crate::csp::value::{Value, Var};

type Test = dyn Fn(&[Value]) -> bool + Send + Sync;

/// Any condition, given as a closure. Over small domains the solver turns it into a table.
///
/// [`Model::relate`](crate::Model::relate) is shorter where the number of variables is fixed.
pub struct Relation {
    vars: Vec<Var>,
    holds: Box<Test>,
}

impl Relation {
    /// `holds` gets the values in the order of `vars`.
    pub fn new(
        vars: impl IntoIterator<Item = Var>,
        holds: impl Fn(&[Value]) -> bool + Send + Sync + 'static,
    ) -> Relation {
        Relation { vars: vars.into_iter().collect(), holds: Box::new(holds) }
    }
}

impl Constraint for Relation {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        (self.holds)(values)
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Relation {
    fn is_tabulated(&self) -> bool {
        true
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        tabulate(self, lowering)
    }
}

impl Model {
    /// Adds a constraint given as a test of the variables' values.
    pub fn relate<const N: usize>(
        &mut self,
        vars: [Var; N],
        holds: impl Fn([Value; N]) -> bool + Send + Sync + 'static,
    ) -> ConstraintId {
        self.add(Relation::new(vars, move |values| holds(std::array::from_fn(|at| values[at]))))
    }
}
