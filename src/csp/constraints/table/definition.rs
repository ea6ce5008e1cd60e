use super::diagram::Diagram;
use super::tabulate::{diagram_propagator, supports};
use crate::csp::constraints::element::Lookup;
use crate::csp::model::{BuiltIn, Constraint, Decomposer, Hooks};
use crate::csp::propagator::{Handle, Lowering};
use crate::csp::store::{Domains, Explanation, Pruned, require};
use crate::csp::value::{Domain, Value, Var};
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

    /// A diagram needs narrow variables. So a wide one is replaced by its rank in its column, in
    /// one or two digits.
    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        const BASE: Value = 64;
        let column = |at: usize| Domain::from_iter(self.tuples.iter().map(|tuple| tuple[at]));
        let is_wide = |at: usize| to.values_of(self.vars[at]).span() > BASE as usize;
        let columns = Vec::from_iter((0..self.vars.len()).map(|at| is_wide(at).then(|| column(at))));
        let most_values = columns.iter().flatten().map(Domain::len).max()?;
        (1..=(BASE * BASE) as usize).contains(&most_values).then_some(())?;
        let (mut vars, mut tuples) = (Vec::new(), vec![Vec::new(); self.tuples.len()]);
        for (at, (&var, column)) in self.vars.iter().zip(columns).enumerate() {
            let mut extend = |var: Var, entry: &dyn Fn(Value) -> Value| {
                vars.push(var);
                tuples.iter_mut().zip(&self.tuples).for_each(|(new, old)| new.push(entry(old[at])));
            };
            let Some(column) = column else {
                extend(var, &|value| value);
                continue;
            };
            let (values, ranks) = (Arc::from_iter(column.iter()), 0..column.len() as Value);
            let rank_of = |value: Value| values.partition_point(|&own| own < value) as Value;
            let rank = to.variable(ranks.clone().into());
            to.add_shared(Arc::new(Lookup::new(values.clone(), 0, rank, var)));
            if ranks.end <= BASE {
                extend(rank, &rank_of);
                continue;
            }
            for digit_of in [|rank| rank / BASE, |rank| rank % BASE] {
                let digits: Arc<[Value]> = ranks.clone().map(digit_of).collect();
                let digit = to.variable(digits[..].into());
                to.add_shared(Arc::new(Lookup::new(digits, 0, rank, digit)));
                extend(digit, &|value| digit_of(rank_of(value)));
            }
        }
        to.add_shared(Arc::new(Table::new(vars, tuples)));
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
