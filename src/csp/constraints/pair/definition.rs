use crate::csp::constraints::table::supports;
use crate::csp::model::{BuiltIn, Constraint, Hooks, prune_by_enumeration};
use crate::csp::propagator::{Handle, Lowering, Needs};
use crate::csp::store::{Domains, Explanation, Pruned};
use crate::csp::value::{Value, Var};

/// The most pairs of values that one call looks through.
const PAIR_LIMIT: usize = 1 << 22;

/// A condition on two variables, kept arc consistent.
pub struct Pair {
    vars: [Var; 2],
    holds: Box<dyn Fn(Value, Value) -> bool + Send + Sync>,
}

impl Pair {
    /// `holds` gets the value of `a`, then the value of `b`.
    pub fn new(
        a: Var,
        b: Var,
        holds: impl Fn(Value, Value) -> bool + Send + Sync + 'static,
    ) -> Pair {
        Pair { vars: [a, b], holds: Box::new(holds) }
    }
}

impl Constraint for Pair {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        (self.holds)(values[0], values[1])
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let [a, b] = self.vars;
        if a == b || domains.size(a).saturating_mul(domains.size(b)) > PAIR_LIMIT {
            return prune_by_enumeration(self, domains);
        }
        let seconds: Vec<Value> = domains.values(b).collect();
        domains.retain(a, |first| seconds.iter().any(|&second| (self.holds)(first, second)))?;
        let firsts: Vec<Value> = domains.values(a).collect();
        domains.retain(b, |second| firsts.iter().any(|&first| (self.holds)(first, second)))
    }

    /// The side with more values has lost all that would suit the other.
    fn explain(&self, why: &mut Explanation) -> bool {
        let domains = why.domains();
        let few = usize::from(domains.size(self.vars[1]) < domains.size(self.vars[0]));
        let (own, other) = (self.vars[few], self.vars[1 - few]);
        if own == other || domains.size(own).saturating_mul(domains.size(other)) > PAIR_LIMIT {
            return false;
        }
        let suits = |theirs: Value| {
            let holds = |ours| {
                if few == 0 { (self.holds)(ours, theirs) } else { (self.holds)(theirs, ours) }
            };
            domains.values(own).any(holds)
        };
        why.domain(own);
        why.lost(other, suits);
        !domains.values(other).any(suits)
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Pair {
    fn needs(&self) -> Needs {
        Needs::SharedBase
    }

    fn is_tabulated(&self) -> bool {
        true
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        Some(std::sync::Arc::new(supports(self, lowering.domains)?.knowing(false)))
    }
}
