//! A variable is the greatest, or the least, of some others.

use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs, Propagator};
use crate::csp::store::{Domains, Explanation, Literal, Past, Pruned, Removal, Signed};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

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

    fn as_greatest(&self, domains: &Domains) -> Greatest {
        let both =
            |&var: &Var| [self.is_least, !self.is_least].map(|own| Signed::new(var, own, domains));
        let items = self.vars[1..].iter().map(both).collect();
        Greatest { of: self.clone(), result: both(&self.vars[0]), items }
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
        self.as_greatest(domains).run(domains)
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

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        Some(Arc::new(self.as_greatest(lowering.domains)))
    }
}

/// The result is the greatest of the items. Each has its negative beside it.
struct Greatest {
    of: Extremum,
    result: [Signed; 2],
    items: Vec<[Signed; 2]>,
}

impl Propagator for Greatest {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let [result, negated] = self.result;
        let (least, most) = (result.least(domains), result.most(domains));
        let (mut floor, mut ceiling, mut able, mut last_able) = (-FAR, -FAR, 0, negated);
        for &[item, negative] in &self.items {
            let (low, high) = (item.least(domains), item.most(domains));
            if high > most {
                item.cap(most, domains)?;
            }
            (floor, ceiling) = (floor.max(low), ceiling.max(high));
            if high >= least {
                (able, last_able) = (able + 1, negative);
            }
        }
        if floor > least {
            negated.cap(-floor, domains)?;
        }
        if ceiling < most {
            result.cap(ceiling, domains)?;
        }
        if able == 1 && floor < least { last_able.cap(-least, domains) } else { Ok(()) }
    }

    fn cost(&self) -> usize {
        8 + 3 * self.items.len()
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.explain_by(&self.of.vars, removal, why, |why| self.of.explain(why))
    }
}
