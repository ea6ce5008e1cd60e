use super::cage::Cage;
use super::small_cage::fastest_cage;
use crate::csp::constraints::all_different::AllDifferent;
use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs};
use crate::csp::store::{Domains, Explanation, Pruned};
use crate::csp::value::{Domain, Value, Var, all_distinct, unique};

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

    /// Each set has a variable that cannot take any of it.
    fn explain(&self, why: &mut Explanation) -> bool {
        self.distinct.explain(why)
            || self.sets.iter().all(|set| {
                let apart = self.scope().iter().find(|&&var| !why.domains().intersects(var, set));
                apart.map(|&var| why.membership(var, set, false)).is_some()
            })
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Combination {
    fn needs(&self) -> Needs {
        Needs::SharedBase
    }

    fn is_distinct(&self) -> bool {
        true
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let vars = self.scope();
        let base = lowering.domains.shared_base(vars)?;
        let sets = self.sets.iter().map(|set| set.window(base));
        let whole = sets.filter(|set| set.count_ones() as usize == vars.len()).collect();
        (unique(vars).len() == vars.len() && vars.len() <= 64)
            .then(|| fastest_cage(Cage::new(vars, whole), lowering))
    }
}
