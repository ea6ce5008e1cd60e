use crate::csp::model::{BuiltIn, Constraint, Hooks, Shared};
use crate::csp::propagator::Needs;
use crate::csp::store::{Domains, Explanation, Flag, Literal, Pruned};
use crate::csp::value::{Domain, Value, Var};

/// A variable takes one of some values. Standing alone, it goes into the variable's domain.
#[derive(Clone)]
pub(crate) struct Member {
    pub var: Var,
    pub values: Domain,
}

impl Member {
    pub fn opposite(&self) -> Member {
        Member { var: self.var, values: self.values.complement() }
    }

    /// Whether it only sets a lower bound, or only an upper one.
    pub fn is_bound(&self) -> bool {
        self.values.len() == self.values.span()
            && (self.values.contains(Value::MIN) || self.values.contains(Value::MAX))
    }

    /// The one literal that says the same, if there is one.
    pub fn literal(&self, domains: &Domains) -> Option<Literal> {
        if domains.is_narrow(self.var) {
            return Some(Literal::of(self.var, self.values.window(domains.base(self.var.index()))));
        }
        let (others, mut literals) = (self.values.complement(), Vec::new());
        if self.is_bound() && domains.is_interval(self.var) {
            domains.outside(self.var, others.min()?.into(), others.max()?.into(), &mut literals);
        }
        literals.pop()
    }
}

impl From<Flag> for Member {
    fn from(flag: Flag) -> Member {
        Member { var: flag.var, values: flag.values() }
    }
}

impl Constraint for Member {
    fn scope(&self) -> &[Var] {
        std::slice::from_ref(&self.var)
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.values.contains(values[0])
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        domains.keep(self.var, &self.values)
    }

    fn explain(&self, why: &mut Explanation) -> bool {
        why.membership(self.var, &self.values, false);
        !why.domains().intersects(self.var, &self.values)
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Member {
    fn needs(&self) -> Needs {
        if self.is_bound() { Needs::Bounds } else { Needs::Values }
    }

    fn negation(&self) -> Option<Shared> {
        Some(std::sync::Arc::new(self.opposite()))
    }
}
