use super::diagram::Diagram;
use super::tabulate::{diagram_propagator, supports};
use crate::csp::constraints::element::Lookup;
use crate::csp::model::{BuiltIn, Constraint, Decomposer, Hooks};
use crate::csp::propagator::{Handle, Lowering};
use crate::csp::store::{Domains, Explanation, Pruned, require};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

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

    /// Each tuple has a value that is gone.
    fn explain(&self, why: &mut Explanation) -> bool {
        self.tuples.iter().all(|tuple| {
            let mut entries = self.vars.iter().zip(tuple);
            let gone = entries.find(|&(&var, &value)| !why.domains().contains(var, value));
            gone.map(|(&var, &value)| why.lacks(var, value)).is_some()
        })
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Table {
    fn is_tabulated(&self) -> bool {
        true
    }

    /// A diagram needs narrow variables. With any other, a helper picks the tuple.
    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        self.vars.iter().find(|&&var| to.values_of(var).span() > 64)?;
        let row = to.variable((0..self.tuples.len() as Value).into());
        for (at, &var) in self.vars.iter().enumerate() {
            let column = self.tuples.iter().map(|tuple| tuple[at]).collect();
            to.add_shared(Arc::new(Lookup::new(column, 0, row, var)));
        }
        Some(())
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        if let Some(supports) = supports(self, lowering.domains) {
            return Some(Arc::new(supports.knowing(false)));
        }
        lowering.are_narrow(&self.vars).then(|| {
            lowering.spend_unrolling(self.tuples.len() * self.vars.len());
            let tuples = self.tuples.iter().map(Vec::as_slice);
            diagram_propagator(Diagram::of_tuples(&self.vars, tuples, lowering.domains), lowering)
        })
    }
}
