use crate::csp::model::{Constraint, require};
use crate::csp::store::{Domains, Pruned};
use crate::csp::value::{Value, Var};

/// The variables take one of a list of tuples.
#[derive(Clone, Debug)]
pub struct Table {
    vars: Vec<Var>,
    /// Sorted, and each once.
    pub(crate) tuples: Vec<Vec<Value>>,
}

impl Table {
    /// A tuple of another length than `vars` matches nothing.
    pub fn new<T: AsRef<[Value]>>(
        vars: impl IntoIterator<Item = Var>,
        tuples: impl IntoIterator<Item = T>,
    ) -> Table {
        let vars: Vec<Var> = vars.into_iter().collect();
        let mut tuples: Vec<Vec<Value>> = tuples.into_iter().map(|t| t.as_ref().to_vec()).collect();
        tuples.retain(|tuple| tuple.len() == vars.len());
        tuples.sort_unstable();
        tuples.dedup();
        Table { vars, tuples }
    }
}

impl Constraint for Table {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.tuples.binary_search_by(|tuple| tuple.as_slice().cmp(values)).is_ok()
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let fits = |tuple: &&Vec<Value>| {
            self.vars.iter().zip(tuple.iter()).all(|(&var, &value)| domains.contains(var, value))
        };
        let live: Vec<&Vec<Value>> = self.tuples.iter().filter(fits).collect();
        require(!live.is_empty())?;
        self.vars.iter().enumerate().try_for_each(|(at, &var)| {
            domains.keep(var, &live.iter().map(|tuple| tuple[at]).collect())
        })
    }
}
