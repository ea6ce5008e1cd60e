use super::bounds::ElementBounds;
use super::masks::ElementMasks;
use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs};
use crate::csp::store::{Domains, Explanation, Pruned, Signed};
use crate::csp::value::{Domain, Value, Var};
use std::sync::Arc;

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

    fn indexes(&self) -> std::ops::Range<Value> {
        1..(self.vars.len() - usize::from(self.constant.is_none())) as Value
    }

    /// The position in the scope of the item that `index` picks.
    fn position(&self, index: Value) -> Option<usize> {
        self.indexes().contains(&index).then_some(index as usize)
    }

    fn result(&self) -> Option<Var> {
        self.vars.last().copied().filter(|_| self.constant.is_none())
    }

    /// The values that the picked item may take.
    fn wanted(&self, domains: &Domains) -> Domain {
        self.result().map_or_else(|| self.constant.into_iter().collect(), |own| domains.domain(own))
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
        let (index, wanted) = (self.vars[0], self.wanted(domains));
        let item = |index: Value| self.position(index).map(|at| self.vars[at]);
        let fits = |&at: &Value| {
            domains.contains(index, at)
                && item(at).is_some_and(|own| domains.intersects(own, &wanted))
        };
        let indexes: Domain = self.indexes().filter(fits).collect();
        domains.keep(index, &indexes)?;
        if let Some(result) = self.result() {
            let items = || indexes.iter().filter_map(item);
            let offered = if wanted.len() <= 64 {
                wanted.filter(|value| items().any(|item| domains.contains(item, value)))
            } else {
                Domain::of_runs(items().flat_map(|item| domains.domain(item).runs()))
            };
            domains.keep(result, &offered)?;
        }
        indexes.single().and_then(item).map_or(Ok(()), |item| domains.keep(item, &wanted))
    }

    /// Each index is gone, or picks an item that cannot equal the result.
    fn explain(&self, why: &mut Explanation) -> bool {
        let (domains, index) = (why.domains(), self.vars[0]);
        let wanted = self.wanted(domains);
        self.result().into_iter().for_each(|result| why.domain(result));
        self.indexes().all(|at| {
            let item = self.vars[at as usize];
            if !domains.contains(index, at) {
                why.lacks(index, at);
                return true;
            }
            why.membership(item, &wanted, false);
            !domains.intersects(item, &wanted)
        })
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Element {
    fn needs(&self) -> Needs {
        if self.constant.is_some() { Needs::Values } else { Needs::Bounds }
    }

    fn index(&self) -> Option<Var> {
        Some(self.vars[0])
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let (domains, index) = (lowering.domains, self.vars[0]);
        let result = self.result().filter(|_| !domains.is_interval(index))?;
        if !lowering.are_narrow(&self.vars) {
            let plain = |var: Var| Signed::new(var, false, domains);
            let items = self.indexes().map(|at| plain(self.vars[at as usize])).collect();
            return Some(Arc::new(ElementBounds { index, items, result: plain(result) }));
        }
        let based = |var: Var| (var, domains.base(var.index()));
        let position = |bit: i64| self.position(Value::try_from(based(index).1 + bit).ok()?);
        let in_range: u64 =
            (0..64).filter(|&bit| position(bit).is_some()).map(|bit| 1 << bit).sum();
        let bits = 0..64 - i64::from(in_range.leading_zeros());
        let items = bits.map(|bit| based(self.vars[position(bit).unwrap_or(0)])).collect();
        Some(Arc::new(ElementMasks { index, items, in_range, result: based(result) }))
    }
}
