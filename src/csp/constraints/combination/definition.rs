use crate::csp::constraints::all_different::{AllDifferent, all_distinct};
use crate::csp::model::Constraint;
use crate::csp::store::{Domains, Pruned};
use crate::csp::value::{Domain, Value, Var};

/// The variables take the values of one of some sets, each once, in any order.
#[derive(Clone, Debug)]
pub struct Combination {
    pub(crate) distinct: AllDifferent,
    pub(crate) sets: Vec<Domain>,
}

impl Combination {
    /// A set of another size than `vars` matches nothing.
    pub fn new<D: Into<Domain>>(
        vars: impl IntoIterator<Item = Var>,
        sets: impl IntoIterator<Item = D>,
    ) -> Combination {
        let distinct = AllDifferent::new(vars);
        let size = distinct.scope().len();
        let sets = sets.into_iter().map(D::into).filter(|set| set.len() == size).collect();
        Combination { distinct, sets }
    }
}

impl Constraint for Combination {
    fn scope(&self) -> &[Var] {
        self.distinct.scope()
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        all_distinct(values) && self.sets.iter().any(|set| values.iter().all(|&v| set.contains(v)))
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let fits = |set: &&Domain| self.scope().iter().all(|&var| domains.intersects(var, set));
        let live: Vec<&Domain> = self.sets.iter().filter(fits).collect();
        for &var in self.scope() {
            domains.retain(var, |value| live.iter().any(|set| set.contains(value)))?;
        }
        self.distinct.prune(domains)
    }
}
