//! A variable holds how many of some others take one value.

use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Propagator};
use crate::csp::store::{Domains, Explanation, Literal, Past, Pruned, Removal};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

#[derive(Clone)]
pub(crate) struct Occurrences {
    /// The items, and then the count.
    vars: Vec<Var>,
    value: Value,
}

impl Occurrences {
    pub fn new(items: &[Var], value: Value, count: Var) -> Occurrences {
        Occurrences { vars: [items, &[count]].concat(), value }
    }

    fn items(&self) -> &[Var] {
        &self.vars[..self.vars.len() - 1]
    }

    fn count(&self) -> Var {
        self.vars[self.vars.len() - 1]
    }

    /// Whether an item takes the value, if that is settled.
    fn takes(&self, item: Var, domains: &Domains) -> Option<bool> {
        let can = domains.contains(item, self.value);
        (!can || domains.is_fixed(item)).then_some(can)
    }
}

impl Constraint for Occurrences {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let (items, count) = values.split_at(values.len() - 1);
        items.iter().filter(|&&value| value == self.value).count() as Value == count[0]
    }

    /// Too many take the value, or too many cannot. Only as many as it takes are blamed.
    fn explain(&self, why: &mut Explanation) -> bool {
        let (domains, count) = (why.domains(), self.count());
        let ((least, most), size) = (domains.bounds(count), self.items().len() as i64);
        let settled = |takes: bool, wanted: i64| {
            let items =
                self.items().iter().filter(|&&item| self.takes(item, domains) == Some(takes));
            let items: Vec<Var> = items.copied().take(wanted.max(0) as usize).collect();
            (items.len() as i64 >= wanted).then_some(items)
        };
        if let Some(sure) = settled(true, most + 1) {
            why.at_most(count, most);
            sure.into_iter().for_each(|item| why.domain(item));
        } else if let Some(absent) = settled(false, size - least + 1) {
            why.at_least(count, least);
            absent.into_iter().for_each(|item| why.lacks(item, self.value));
        } else {
            return false;
        }
        true
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Occurrences {
    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        (!lowering.is_nested).then(|| {
            let [tallies, flags] = [2, self.vars.len()].map(|slots| lowering.reserve_state(slots));
            Arc::new(Tallying { of: self.clone(), tallies, flags }) as Handle
        })
    }
}

/// Keeps its tallies up to date as it is told of each change.
struct Tallying {
    of: Occurrences,
    /// The slots of its state: how many items cannot take the value and how many must, and for each
    /// item whether it is among those.
    tallies: usize,
    flags: usize,
}

impl Tallying {
    /// The fewest and the most items that take the value.
    fn reach(&self, domains: &Domains) -> (i64, i64) {
        let possible = self.of.items().len() - domains.state(self.tallies);
        (domains.state(self.tallies + 1) as i64, possible as i64)
    }
}

impl Propagator for Tallying {
    fn watched(&self) -> &[Var] {
        &self.of.vars
    }

    fn notify(&self, position: usize, domains: &mut Domains) -> bool {
        let Some(&item) = self.of.items().get(position) else { return true };
        if domains.state(self.flags + position) == 1 {
            return false;
        }
        let Some(takes) = self.of.takes(item, domains) else {
            // An interval can lose the value only once a bound has reached it.
            return domains.is_interval(item);
        };
        let tally = self.tallies + usize::from(takes);
        domains.set_state(self.flags + position, 1);
        domains.set_state(tally, domains.state(tally) + 1);
        true
    }

    fn run(&self, domains: &mut Domains) -> Pruned {
        let (sure, possible) = self.reach(domains);
        domains.clamp(self.of.count(), sure, possible)?;
        let (least, most) = domains.bounds(self.of.count());
        if sure == possible || (most > sure && least < possible) {
            return Ok(());
        }
        for (position, &item) in self.of.items().iter().enumerate() {
            if domains.state(self.flags + position) == 1 {
                continue;
            } else if most == sure {
                domains.remove(item, self.of.value)?;
            } else {
                domains.assign(item, self.of.value)?;
            }
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        20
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
