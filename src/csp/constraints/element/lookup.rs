//! One variable picks a number from a fixed list.

use crate::csp::model::{BuiltIn, Constraint, Hooks};
use crate::csp::propagator::{Handle, Lowering, Needs, Propagator};
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, View, require};
use crate::csp::value::{Value, Var, ones};
use std::sync::Arc;

#[derive(Clone)]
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
        let words = if domains.is_interval(result) { 0 } else { domains.words_of(result).count() };
        let start = |bit: i64| {
            entries.partition_point(|own| i64::from(own.0) < domains.base(result.index()) + bit)
        };
        let starts = (0..=64 * words as i64).map(start).collect();
        let slot = (!lowering.is_nested).then(|| lowering.reserve_state(words.max(2)));
        Some(Arc::new(SortedLookup { of: self.clone(), entries, starts, unusable, slot }))
    }
}

/// Adds one literal to another, if they are on the same word.
fn join(own: &mut Literal, other: Literal) -> bool {
    own.bits |= if own.word == other.word { other.bits } else { 0 };
    own.word == other.word
}

struct SortedLookup {
    of: Lookup,
    /// The items in rising order, each with the indexes in one word that pick it.
    entries: Vec<(Value, Literal)>,
    /// For each bit of a result that is a mask, where its entries start.
    starts: Vec<usize>,
    /// The indexes that pick nothing that the result ever had.
    unusable: Vec<Literal>,
    /// The first slot of what is known to be gone: so many entries at each end for an interval, and
    /// the bits of each word for a mask.
    slot: Option<usize>,
}

impl SortedLookup {
    /// The entries whose items lie in a range.
    fn between(&self, least: i64, most: i64) -> &[(Value, Literal)] {
        let rest = &self.entries[self.entries.partition_point(|own| i64::from(own.0) < least)..];
        &rest[..rest.partition_point(|own| i64::from(own.0) <= most)]
    }

    /// The same indexes, with one literal for each word. That keeps the trail and the reasons short.
    fn by_word(literals: impl Iterator<Item = Literal>) -> Gathered {
        let mut literals: Gathered = literals.collect();
        literals.sort_unstable_by_key(|literal| literal.word);
        literals.dedup_by(|later, own| join(own, *later));
        literals
    }

    fn remove(&self, lost: &[Literal], domains: &mut Domains) -> Pruned {
        lost.iter().for_each(|own| _ = domains.mask_word(own.word, !own.bits));
        if lost.is_empty() { Ok(()) } else { domains.check(self.of.vars[0]) }
    }

    /// Only the two ends of the list matter to an interval.
    fn prune_by_bounds(&self, domains: &mut Domains) -> Pruned {
        let (least, most) = domains.bounds(self.of.vars[1]);
        let gone = [0, 1].map(|end| self.slot.map_or(0, |slot| domains.state(slot + end)));
        let left = &self.entries[gone[0]..self.entries.len() - gone[1]];
        let is_live =
            |own: &(Value, Literal)| (least..=most).contains(&own.0.into()) && domains.can(own.1);
        let start = left.iter().position(is_live).unwrap_or(left.len());
        let end = left[start..].iter().rposition(is_live).map_or(start, |last| start + last + 1);
        let outside = left[..start].iter().chain(&left[end..]).map(|entry| entry.1);
        self.remove(&Self::by_word(outside.filter(|&own| domains.can(own))), domains)?;
        require(start < end)?;
        if let Some(slot) = self.slot.filter(|_| end - start < left.len()) {
            domains.set_state(slot, gone[0] + start);
            domains.set_state(slot + 1, gone[1] + left.len() - end);
        }
        domains.clamp(self.of.vars[1], left[start].0.into(), left[end - 1].0.into())
    }

    fn prune_by_values(&self, domains: &mut Domains) -> Pruned {
        let (result, mut lost) = (self.of.vars[1], Gathered::new());
        for (nth, word) in domains.words_of(result).enumerate() {
            let slot = self.slot.map(|slot| slot + nth);
            let (wanted, mut offered) = (domains.mask(word), 0);
            for bit in
                ones(domains.initial(word) & !slot.map_or(0, |slot| domains.state_bits(slot)))
            {
                let entries =
                    &self.entries[self.starts[64 * nth + bit]..self.starts[64 * nth + bit + 1]];
                if wanted >> bit & 1 == 0 {
                    lost.extend(
                        entries.iter().map(|entry| entry.1).filter(|&own| domains.can(own)),
                    );
                } else if entries.iter().any(|entry| domains.can(entry.1)) {
                    offered |= 1 << bit;
                }
            }
            domains.mask_word(word, offered);
            if let Some(slot) = slot.filter(|&slot| domains.state_bits(slot) != !offered) {
                domains.set_state_bits(slot, !offered);
            }
        }
        domains.check(result)?;
        self.remove(&Self::by_word(lost.into_iter()), domains)
    }

    /// The result had lost the items that these indexes pick.
    fn explain_index(&self, past: &Past, removal: Removal, why: &mut Vec<Literal>) {
        let (domains, result) = (past.now, self.of.vars[1]);
        let items = domains.values_in(removal.word, removal.bits).filter_map(|at| self.of.item(at));
        let items = items.filter(|&item| domains.could_take(result, item));
        if let Some(word) = domains.interval(result) {
            let least = domains.bound_in(word, past.word(word));
            let weakest = items.map(i64::from).fold((i64::MIN, i64::MAX), |(low, high), item| {
                if item < least { (low.max(item + 1), high) } else { (low, high.min(item - 1)) }
            });
            domains.outside(result, weakest.0, weakest.1, why);
        } else {
            let places = items.filter_map(|item| domains.locate(result, item));
            why.extend(Self::by_word(places.map(|(word, bits)| Literal { word, bits })));
        }
    }

    /// The indexes that pick these values were gone.
    fn explain_result(&self, past: &Past, removal: Removal, why: &mut Vec<Literal>) {
        let (domains, Removal { word, bits, .. }) = (past.now, removal);
        if !domains.is_bound(word) {
            let entries =
                domains.values_in(word, bits).flat_map(|own| self.between(own.into(), own.into()));
            return why.extend(Self::by_word(entries.map(|entry| entry.1)));
        }
        let border = domains.bound_in(word, bits);
        let entries = if word % 2 == 0 {
            self.between(i64::MIN, border)
        } else {
            self.between(border, i64::MAX)
        };
        // There may be far more entries than words, so this does not sort them.
        let further = domains.words_of(self.of.vars[0]).nth(1).unwrap_or(0);
        let mut words = Gathered::from_iter(
            domains.words_of(self.of.vars[0]).map(|word| Literal { word, bits: 0 }),
        );
        for (_, own) in entries {
            words[if own.word == self.of.vars[0].index() { 0 } else { own.word - further + 1 }]
                .bits |= own.bits;
        }
        why.extend(words.into_iter().filter(|own| own.bits != 0));
    }
}

type Gathered = smallvec::SmallVec<[Literal; 16]>;

impl Propagator for SortedLookup {
    fn run(&self, domains: &mut Domains) -> Pruned {
        self.remove(&self.unusable, domains)?;
        match domains.is_interval(self.of.vars[1]) {
            true => self.prune_by_bounds(domains),
            false => self.prune_by_values(domains),
        }
    }

    fn cost(&self) -> usize {
        10 + self.entries.len() / 2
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
        match removal? {
            own if own.var == self.of.vars[0] => self.explain_index(past, own, why),
            own => self.explain_result(past, own, why),
        }
        Some(0)
    }
}
