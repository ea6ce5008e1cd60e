use super::cover::Cover;
use super::quotas::{Quota, Quotas};
use crate::csp::constraints::logic::AnyOf;
use crate::csp::model::{BuiltIn, Constraint, Hooks, Shared};
use crate::csp::propagator::{Handle, Lowering, Needs};
use crate::csp::store::{Conflict, Domains, Explanation, Pruned, require};
use crate::csp::value::{Domain, Value, Var};
use std::sync::Arc;

/// How many of the variables take certain values.
///
/// ```
/// use arcwise::{Count, Model};
///
/// let mut model = Model::new();
/// let vars: [_; 3] = model.variables(1..=3);
/// // Exactly two 1s, and a 3 at most once.
/// model.add(Count::new(vars, [1], [2]).and([3], 0..=1));
/// assert_eq!(model.count(), 6);
/// ```
#[derive(Clone, Debug)]
pub struct Count {
    vars: Vec<Var>,
    pub(crate) quotas: Vec<Quota>,
    /// Whether no value counts towards two quotas, so that they compete for the variables.
    pub(crate) disjoint: bool,
}

impl Count {
    /// The number of `vars` that take one of `values` is one of `counts`.
    pub fn new(
        vars: impl IntoIterator<Item = Var>,
        values: impl Into<Domain>,
        counts: impl Into<Domain>,
    ) -> Count {
        Count::over(vars).and(values, counts)
    }

    pub(crate) fn over(vars: impl IntoIterator<Item = Var>) -> Count {
        Count { vars: vars.into_iter().collect(), quotas: Vec::new(), disjoint: true }
    }

    /// Adds a count over the same variables. Together they prune more than they would apart.
    pub fn and(mut self, values: impl Into<Domain>, counts: impl Into<Domain>) -> Count {
        let values = values.into();
        let is_apart = |quota: &Quota| values.intersection(&quota.values).is_empty();
        self.disjoint &= self.quotas.iter().all(is_apart);
        self.quotas.push(Quota { values, counts: counts.into() });
        self
    }
}

impl Constraint for Count {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.quotas.iter().all(|quota| {
            let count = values.iter().filter(|&&value| quota.values.contains(value)).count();
            quota.counts.contains(count as Value)
        })
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let mut needed = 0;
        for Quota { values, counts } in &self.quotas {
            let possible = self.vars.iter().copied().filter(|&var| domains.intersects(var, values));
            let (sure, open): (Vec<Var>, Vec<Var>) =
                possible.partition(|&var| domains.is_within(var, values));
            let reachable = sure.len()..=sure.len() + open.len();
            let mut reachable = reachable.filter(|&count| counts.contains(count as Value));
            let least = reachable.next().ok_or(Conflict)?;
            needed += least;
            if reachable.next_back().unwrap_or(least) == sure.len() {
                open.iter().try_for_each(|&var| domains.exclude(var, values))?;
            } else if least == sure.len() + open.len() {
                open.iter().try_for_each(|&var| domains.keep(var, values))?;
            }
        }
        require(!self.disjoint || needed <= self.vars.len())
    }

    /// Some quota is out of reach, for the variables that must count towards it or cannot.
    fn explain(&self, why: &mut Explanation) -> bool {
        let domains = why.domains();
        self.quotas.iter().any(|Quota { values, counts }| {
            let sure = self.vars.iter().filter(|&&var| domains.is_within(var, values));
            let absent = self.vars.iter().filter(|&&var| !domains.intersects(var, values));
            let (least, most) = (sure.clone().count(), self.vars.len() - absent.clone().count());
            let next = counts.ceiling(least as i64);
            if next.is_some_and(|next| next as usize <= most) {
                return false;
            }
            if counts.floor(most as i64).is_some() {
                sure.for_each(|&var| why.membership(var, values, true));
            }
            if next.is_some() {
                absent.for_each(|&var| why.membership(var, values, false));
            }
            true
        })
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Count {
    fn needs(&self) -> Needs {
        Needs::SharedBase
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let cover = self.disjoint.then(|| Cover::of(&self.vars, &self.quotas, lowering.domains));
        Some(match cover.flatten() {
            Some(cover) => Arc::new(cover),
            None => Arc::new(Quotas::new(&self.vars, &self.quotas, self.disjoint, lowering)?),
        })
    }

    /// Some quota is missed.
    fn negation(&self) -> Option<Shared> {
        let missed = |Quota { values, counts }: &Quota| -> Shared {
            let others = counts.complement().intersection(&(0..=self.vars.len() as Value).into());
            Arc::new(Count::new(self.vars.clone(), values.clone(), others))
        };
        Some(Arc::new(AnyOf::of(self.quotas.iter().map(missed).collect())))
    }
}
