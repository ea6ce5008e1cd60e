use crate::csp::model::Constraint;
use crate::csp::store::{Domains, Pruned};
use crate::csp::value::{Domain, Value, Var};

/// One variable picks an item from a list of variables, counting from 1. An index outside the
/// list breaks the constraint.
#[derive(Clone, Debug)]
pub struct Element {
    /// The index, the list, and then the result unless it is a constant.
    vars: Vec<Var>,
    constant: Option<Value>,
}

impl Element {
    /// `list[index] == result`.
    pub fn new(list: impl IntoIterator<Item = Var>, index: Var, result: Var) -> Element {
        Element { vars: [index].into_iter().chain(list).chain([result]).collect(), constant: None }
    }

    /// `list[index] == value`.
    pub fn with_value(list: impl IntoIterator<Item = Var>, index: Var, value: Value) -> Element {
        Element { vars: [index].into_iter().chain(list).collect(), constant: Some(value) }
    }

    /// The position in the scope of the item that `index` picks.
    fn position(&self, index: Value) -> Option<usize> {
        let items = self.vars.len() - 1 - usize::from(self.constant.is_none());
        usize::try_from(index).ok().filter(|at| (1..=items).contains(at))
    }
}

impl Constraint for Element {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let result = self.constant.unwrap_or(values[values.len() - 1]);
        self.position(values[0]).is_some_and(|at| values[at] == result)
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let (index, result) = (self.vars[0], self.vars[self.vars.len() - 1]);
        let wanted = self.constant.map_or_else(|| domains.domain(result), |value| [value].into());
        let item = |index: Value| self.position(index).map(|at| self.vars[at]);
        let fits = |&at: &Value| item(at).is_some_and(|item| domains.intersects(item, &wanted));
        let indexes: Domain = domains.values(index).filter(fits).collect();
        domains.keep(index, &indexes)?;
        if self.constant.is_none() {
            let offered = |v| indexes.iter().filter_map(item).any(|item| domains.contains(item, v));
            domains.keep(result, &wanted.filter(offered))?;
        }
        indexes.single().and_then(item).map_or(Ok(()), |item| domains.keep(item, &wanted))
    }
}
