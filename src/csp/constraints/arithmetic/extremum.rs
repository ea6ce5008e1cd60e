//! A variable is the greatest, or the least, of some others.

use crate::csp::constraints::generic::Trusted;
use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs};
use crate::csp::store::{Domains, Explanation, Pruned};
use crate::csp::value::{Value, Var};

#[derive(Clone)]
pub(crate) struct Extremum {
    /// The result, and then the items.
    vars: Vec<Var>,
    /// The least is the greatest of the negatives.
    is_least: bool,
}

impl Extremum {
    pub fn new(result: Var, items: &[Var], is_least: bool) -> Extremum {
        Extremum { vars: [&[result], items].concat(), is_least }
    }

    /// Negates a range, if it is the least that is wanted.
    fn facing(&self, (least, most): (i64, i64)) -> (i64, i64) {
        if self.is_least { (-most, -least) } else { (least, most) }
    }

    fn bounds(&self, var: Var, domains: &Domains) -> (i64, i64) {
        self.facing(domains.bounds(var))
    }

    fn clamp(&self, var: Var, range: (i64, i64), domains: &mut Domains) -> Pruned {
        let (least, most) = self.facing(range);
        domains.clamp(var, least, most)
    }

    fn blame(&self, var: Var, range: (i64, i64), why: &mut Explanation) {
        let (least, most) = self.facing(range);
        why.at_least(var, least);
        why.at_most(var, most);
    }
}

const FAR: i64 = i64::MAX;

impl Constraint for Extremum {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let items = values[1..].iter();
        values.first() == if self.is_least { items.min() } else { items.max() }
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let (result, items) = (self.vars[0], &self.vars[1..]);
        let each = items.iter().map(|&item| self.bounds(item, domains));
        let reach = each.fold((-FAR, -FAR), |all, own| (all.0.max(own.0), all.1.max(own.1)));
        self.clamp(result, reach, domains)?;
        let (least, most) = self.bounds(result, domains);
        items.iter().try_for_each(|&item| self.clamp(item, (-FAR, most), domains))?;
        let mut able = items.iter().filter(|&&item| self.bounds(item, domains).1 >= least);
        match (able.next(), able.next()) {
            (Some(&only), None) => self.clamp(only, (least, FAR), domains),
            _ => Ok(()),
        }
    }

    /// One item is above the result, or all are below it.
    fn explain(&self, why: &mut Explanation) -> bool {
        let (domains, result, items) = (why.domains(), self.vars[0], &self.vars[1..]);
        let (least, most) = self.bounds(result, domains);
        if let Some(&item) = items.iter().find(|&&item| self.bounds(item, domains).0 > most) {
            self.blame(result, (-FAR, most), why);
            self.blame(item, (most + 1, FAR), why);
            return true;
        }
        self.blame(result, (least, FAR), why);
        items.iter().for_each(|&item| self.blame(item, (-FAR, least - 1), why));
        items.iter().all(|&item| self.bounds(item, domains).1 < least)
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Extremum {
    fn needs(&self) -> Needs {
        Needs::Bounds
    }

    fn propagator(&self, _: &Lowering) -> Option<Handle> {
        Trusted::handle(self.clone(), 10 + 8 * self.vars.len())
    }
}
