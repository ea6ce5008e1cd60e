//! One variable picks a number from a fixed list.

use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs, Propagator};
use crate::csp::store::{Domains, Explanation, Literal, Past, Pruned, Removal, View};
use crate::csp::value::{Value, Var};
use std::sync::Arc;

pub(crate) struct Lookup {
    /// The index, and the result.
    vars: [Var; 2],
    /// The index of the first item.
    first: Value,
    items: Arc<[Value]>,
}

impl Lookup {
    pub fn new(items: Arc<[Value]>, first: Value, index: Var, result: Var) -> Lookup {
        Lookup { vars: [index, result], first, items }
    }

    fn item(&self, index: Value) -> Option<Value> {
        let at = usize::try_from(i64::from(index) - i64::from(self.first)).ok()?;
        self.items.get(at).copied()
    }
}

impl Constraint for Lookup {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        self.item(values[0]) == Some(values[1])
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        let [index, result] = self.vars;
        let indexes = (self.first..=Value::MAX).zip(self.items.iter().copied());
        let (indexes, items): (Vec<Value>, Vec<Value>) = indexes
            .filter(|&(at, item)| domains.contains(index, at) && domains.contains(result, item))
            .unzip();
        domains.keep(index, &indexes.into())?;
        domains.keep(result, &items.into())
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Lookup {
    fn needs(&self) -> Needs {
        Needs::Bounds
    }

    fn index(&self) -> Option<Var> {
        Some(self.vars[0])
    }

    fn is_tabulated(&self) -> bool {
        true
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let (domains, [index, result]) = (lowering.domains, self.vars);
        (!domains.is_interval(index) && index != result).then_some(())?;
        let (mut entries, mut unusable) = (Vec::new(), Vec::new());
        let (least, most) = domains.initial_bounds(index);
        for at in least as Value..=most as Value {
            let (word, bits) = domains.locate(index, at)?;
            match self.item(at).filter(|&item| domains.could_take(result, item)) {
                Some(item) => entries.push((item, Literal { word, bits })),
                None => unusable.push(Literal { word, bits }),
            }
        }
        entries.sort_by_key(|entry| entry.0);
        entries.dedup_by(|later, own| later.0 == own.0 && join(&mut own.1, later.1));
        unusable.dedup_by(|later, own| join(own, *later));
        Some(Arc::new(SortedLookup { vars: self.vars, entries, unusable }))
    }
}

/// Adds one literal to another, if they are on the same word.
fn join(own: &mut Literal, other: Literal) -> bool {
    own.bits |= if own.word == other.word { other.bits } else { 0 };
    own.word == other.word
}

struct SortedLookup {
    vars: [Var; 2],
    /// The items in rising order, each with the indexes in one word that pick it.
    entries: Vec<(Value, Literal)>,
    /// The indexes that pick nothing that the result ever had.
    unusable: Vec<Literal>,
}

impl SortedLookup {
    /// Only the two ends of the list matter to an interval.
    fn prune_by_bounds(&self, domains: &mut Domains) -> Pruned {
        let [index, result] = self.vars;
        let (least, most) = domains.bounds(result);
        let start = self.entries.partition_point(|entry| i64::from(entry.0) < least);
        let end = self.entries.partition_point(|entry| i64::from(entry.0) <= most);
        let outside = self.entries[..start].iter().chain(&self.entries[end..]);
        remove_all(index, outside.map(|entry| entry.1), domains)?;
        let mut live = self.entries[start..end].iter().filter(|entry| domains.can(entry.1));
        let least = live.next().map_or(i64::MAX, |entry| entry.0.into());
        let most = live.next_back().map_or(least, |entry| entry.0.into());
        domains.clamp(result, least, most)
    }

    fn prune_by_values(&self, domains: &mut Domains) -> Pruned {
        let [index, result] = self.vars;
        let base = domains.base(result.index());
        domains.with_scratch(domains.words_of(result).count(), |domains, offered| {
            offered.fill(0);
            let mut lost = smallvec::SmallVec::<[Literal; 16]>::new();
            for &(item, indexes) in self.entries.iter().filter(|entry| domains.can(entry.1)) {
                let bit = (i64::from(item) - base) as usize;
                offered[bit / 64] |= 1 << (bit % 64);
                if !domains.contains(result, item) {
                    lost.push(indexes);
                }
            }
            remove_all(index, lost.into_iter(), domains)?;
            domains.words_of(result).zip(offered).for_each(|(word, bits)| {
                domains.mask_word(word, *bits);
            });
            domains.check(result)
        })
    }

    /// Each index is gone, or picks an item that the result has lost.
    fn blame(&self, why: &mut Explanation) -> bool {
        let (domains, result) = (why.domains(), self.vars[1]);
        let mut entries = &self.entries[..];
        if domains.is_interval(result) {
            let (least, most) = domains.bounds(result);
            let is_live = |entry: &&(Value, Literal)| domains.can(entry.1);
            let live = || self.entries.iter().filter(is_live).map(|entry| i64::from(entry.0));
            let least = live().take_while(|&item| item < least).last().map_or(i64::MIN, |v| v + 1);
            let most = live().rev().take_while(|&item| item > most).last().map_or(i64::MAX, |v| v - 1);
            why.at_least(result, least);
            why.at_most(result, most);
            entries = &entries[..entries.partition_point(|entry| i64::from(entry.0) <= most)];
            entries = &entries[entries.partition_point(|entry| i64::from(entry.0) < least)..];
        }
        for run in entries.chunk_by(|a, b| a.0 == b.0) {
            if run.iter().any(|entry| domains.can(entry.1)) {
                if domains.is_interval(result) {
                    return false;
                }
                why.lacks(result, run[0].0);
            } else {
                run.iter().for_each(|entry| why.fails(entry.1));
            }
        }
        true
    }
}

/// Makes one change to each word, so that the trail stays short.
fn remove_all(var: Var, lost: impl Iterator<Item = Literal>, domains: &mut Domains) -> Pruned {
    let mut changes = smallvec::SmallVec::<[Literal; 8]>::new();
    for literal in lost.filter(|&literal| domains.can(literal)) {
        if !changes.iter_mut().rev().take(64).any(|own| join(own, literal)) {
            changes.push(literal);
        }
    }
    changes.iter().for_each(|own| _ = domains.mask_word(own.word, !own.bits));
    if changes.is_empty() { Ok(()) } else { domains.check(var) }
}

impl Propagator for SortedLookup {
    fn run(&self, domains: &mut Domains) -> Pruned {
        remove_all(self.vars[0], self.unusable.iter().copied(), domains)?;
        match domains.is_interval(self.vars[1]) {
            true => self.prune_by_bounds(domains),
            false => self.prune_by_values(domains),
        }
    }

    fn cost(&self) -> usize {
        10 + self.entries.len()
    }

    fn is_idempotent(&self) -> bool {
        true
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.explain_by(&self.vars, removal, why, |why| self.blame(why))
    }
}
