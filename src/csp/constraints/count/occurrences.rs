//! A variable holds how many of some others take one value.

use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Propagator};
use crate::csp::store::{Domains, Explanation, Literal, Past, Pruned, Removal, Signed, View};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

/// A difference of two values may not fit a 32-bit `usize`.
fn as_length(count: i64) -> usize {
    count.max(0).try_into().unwrap_or(usize::MAX)
}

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
            let items: Vec<Var> = items.copied().take(as_length(wanted)).collect();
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
            let place = |&item: &Var| {
                let (word, bits) =
                    lowering.domains.locate(item, self.value).unwrap_or((item.index(), 0));
                (!lowering.domains.is_interval(item)).then_some(Literal { word, bits })
            };
            let places = self.items().iter().map(place).collect::<Option<_>>().unwrap_or_default();
            Arc::new(Tallying { of: self.clone(), tallies, flags, places }) as Handle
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
    /// For each item, that it takes the value. There are none unless the items are all masks.
    places: Vec<Literal>,
}

impl Tallying {
    /// With the removal supposed, too many items take the value, or too many cannot.
    fn blame(&self, past: &Past, removal: Removal, why: &mut Vec<Literal>) -> Option<u64> {
        let (domains, start) = (past.now, why.len());
        [true, false].into_iter().find_map(|takes| {
            why.truncate(start);
            // The count from above where too many take the value, and otherwise from below.
            let count = Signed::new(self.of.count(), takes, domains);
            let least = if removal.var != count.var {
                let least = count.least_in(past);
                count.blame(least, domains, why);
                least
            } else if domains.is_bound(removal.word) && count.rises_with(removal.word) {
                return None;
            } else {
                count.least_removed(removal, domains)
            };
            let wanted = as_length(1 - least + if takes { 0 } else { self.places.len() as i64 });
            let settled =
                (0..self.places.len()).filter(|&at| self.blame_item(at, takes, past, removal, why));
            (settled.take(wanted).count() == wanted).then_some(0)
        })
    }

    /// Whether an item took the value, or could not. If so, it adds the reason.
    fn blame_item(
        &self,
        at: usize,
        takes: bool,
        past: &Past,
        removal: Removal,
        why: &mut Vec<Literal>,
    ) -> bool {
        let (item, place, start) = (self.of.vars[at], self.places[at], why.len());
        if item == removal.var {
            let left = if removal.word == place.word { removal.bits & place.bits } else { 0 };
            return left == if takes { removal.bits } else { 0 };
        } else if past.now.can(place) != takes || (takes && !past.now.must(place)) {
            return false;
        } else if takes {
            past.now.outside(item, self.of.value.into(), self.of.value.into(), why);
        } else {
            why.push(place);
        }
        let held = why[start..].iter().all(|&own| past.was_false(own));
        if !held {
            why.truncate(start);
        }
        held
    }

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
        // Most changes leave an item with the value and with others, which its word alone shows.
        let is_open = |own: &Literal| domains.can(*own) && !domains.must(*own);
        if self.places.get(position).is_some_and(is_open)
            || domains.state(self.flags + position) == 1
        {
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

    fn explanation_cost(&self) -> usize {
        20 + 4 * self.of.vars.len()
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        // Copying the past of every item takes long, and a mask's own words say enough.
        let (start, direct) = (why.len(), removal.filter(|_| !self.places.is_empty()));
        direct.and_then(|removal| self.blame(past, removal, why)).or_else(|| {
            why.truncate(start);
            past.explain_by(&self.of.vars, removal, why, |why| self.of.explain(why))
        })
    }
}
