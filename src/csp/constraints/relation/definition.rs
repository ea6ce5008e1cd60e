use crate::csp::model::Constraint;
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
}
