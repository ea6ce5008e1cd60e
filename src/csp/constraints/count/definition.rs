use crate::csp::model::{Constraint, require};
use crate::csp::store::{Conflict, Domains, Pruned};
use crate::csp::value::{Domain, Value, Var};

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

#[derive(Clone, Debug)]
pub(crate) struct Quota {
    pub values: Domain,
    pub counts: Domain,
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
        let counted = |value: Value| self.quotas.iter().any(|quota| quota.values.contains(value));
        self.disjoint &= !values.iter().any(counted);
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
}
