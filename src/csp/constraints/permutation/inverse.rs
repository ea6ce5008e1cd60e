use crate::csp::constraints::all_different::AllDifferent;
use crate::csp::constraints::generic::Trusted;
use crate::csp::model::{BuiltIn, Constraint, Decomposer, Hooks};
use crate::csp::propagator::{Changes, Handle, Lowering, Propagator};
use crate::csp::store::{Domains, Explanation, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{Value, Var, ones};
use std::ops::Range;
use std::sync::Arc;

/// Two lists undo each other: item `i` of one is `j` just when item `j` of the other is `i`,
/// counting from 1.
///
/// ```
/// use arcwise::{Inverse, Model};
///
/// let mut model = Model::new();
/// let [a, b, c, x, y, z] = model.variables(1..=3);
/// model.add(Inverse::new([a, b, c], [x, y, z]));
/// model.restrict(a, [2]);
/// assert!(model.solutions().all(|solution| solution[y] == 1));
/// assert_eq!(model.count(), 2);
/// ```
#[derive(Clone, Debug)]
pub struct Inverse {
    /// One list, and then the other.
    vars: Vec<Var>,
    middle: usize,
    /// For each list, the value that names its first item.
    firsts: [i64; 2],
}

impl Inverse {
    /// Lists of different lengths are never inverses.
    pub fn new(
        forward: impl IntoIterator<Item = Var>,
        backward: impl IntoIterator<Item = Var>,
    ) -> Inverse {
        Inverse::numbered([forward.into_iter().collect(), backward.into_iter().collect()], [1, 1])
    }

    pub(crate) fn numbered(lists: [Vec<Var>; 2], firsts: [Value; 2]) -> Inverse {
        Inverse { middle: lists[0].len(), vars: lists.concat(), firsts: firsts.map(i64::from) }
    }

    /// The positions of the list that a position is not in.
    fn opposite(&self, position: usize) -> Range<usize> {
        if position < self.middle { self.middle..self.vars.len() } else { 0..self.middle }
    }

    /// The value that names a position.
    fn name(&self, position: usize) -> Value {
        match position.checked_sub(self.middle) {
            Some(at) => (self.firsts[1] + at as i64) as Value,
            None => (self.firsts[0] + position as i64) as Value,
        }
    }

    /// The position that a value of the variable at `position` names.
    fn partner(&self, position: usize, value: Value) -> Option<usize> {
        let first = self.firsts[usize::from(position < self.middle)];
        self.opposite(position).nth(usize::try_from(i64::from(value) - first).ok()?)
    }

    /// Passes what one variable has lost on to the other list.
    fn channel(&self, position: usize, domains: &mut Domains) -> Pruned {
        let (var, name, others) =
            (self.vars[position], self.name(position), self.opposite(position));
        require(2 * self.middle == self.vars.len())?;
        domains.clamp(var, self.name(others.start).into(), self.name(others.end - 1).into())?;
        for other in others {
            if !domains.contains(var, self.name(other)) {
                domains.remove(self.vars[other], name)?;
            }
        }
        let partner = domains.value(var).and_then(|value| self.partner(position, value));
        partner.map_or(Ok(()), |other| domains.assign(self.vars[other], name))
    }

    /// One variable is fixed to an item that cannot name it, or has no item left that can.
    fn blame(&self, position: usize, why: &mut Explanation) -> bool {
        let (domains, var, name) = (why.domains(), self.vars[position], self.name(position));
        let is_open = |other: &usize| domains.contains(var, self.name(*other));
        let taken =
            |other: &usize| !is_open(other) && domains.value(self.vars[*other]) == Some(name);
        let mut open = self.opposite(position).filter(is_open);
        if open.clone().all(|other| !domains.contains(self.vars[other], name)) {
            open.by_ref().for_each(|other| why.lacks(self.vars[other], name));
            why.domain(var);
        } else if let Some(other) = self.opposite(position).find(taken) {
            why.domain(self.vars[other]);
            why.lacks(var, self.name(other));
        } else {
            return false;
        }
        true
    }
}

impl Constraint for Inverse {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        let is_undone = |position: usize| {
            self.partner(position, values[position])
                .is_some_and(|own| values[own] == self.name(position))
        };
        (0..values.len()).all(is_undone)
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        (0..self.vars.len()).try_for_each(|position| self.channel(position, domains))
    }

    fn explain(&self, why: &mut Explanation) -> bool {
        (0..self.vars.len()).any(|position| self.blame(position, why))
    }

    fn built_in(&self) -> Option<Hooks<'_>> {
        Some(Hooks(self))
    }
}

impl BuiltIn for Inverse {
    /// Each list is a permutation, which other constraints can use.
    fn decompose(&self, to: &mut dyn Decomposer) -> Option<()> {
        let (forward, backward) = self.vars.split_at(self.middle);
        for list in [forward, backward] {
            to.add_shared(Arc::new(AllDifferent::new(list.iter().copied())));
        }
        to.add_shared(Arc::new(self.clone()));
        Some(())
    }

    fn propagator(&self, lowering: &Lowering) -> Option<Handle> {
        let domains = lowering.domains;
        let are_masks = !self.vars.iter().any(|&var| domains.is_interval(var));
        if lowering.is_nested || !are_masks || 2 * self.middle != self.vars.len() {
            return Trusted::handle(self.clone(), 160 + 2 * self.vars.len().pow(2));
        }
        let slots =
            self.vars.iter().map(|&var| lowering.reserve_state(domains.words_of(var).count()));
        let (slots, changes) = (slots.collect(), Changes::new(&self.vars, lowering));
        Some(Arc::new(Channel {
            of: self.clone(),
            changes,
            slots,
            started: lowering.reserve_state(1),
        }))
    }
}

/// For masks. It looks only at the values that have gone since it last ran.
struct Channel {
    of: Inverse,
    changes: Changes,
    /// For each variable, a slot for each word, with the lost values that have been passed on.
    slots: Vec<usize>,
    /// The slot that says whether it has run.
    started: usize,
}

impl Channel {
    fn pass_on(&self, position: usize, domains: &mut Domains) -> Pruned {
        let Channel { of, .. } = self;
        let (var, name) = (of.vars[position], of.name(position));
        for (word, slot) in domains.words_of(var).zip(self.slots[position]..) {
            let lost = domains.initial(word) & !domains.words()[word];
            let news = lost & !domains.state_bits(slot);
            domains.set_state_bits(slot, lost);
            for bit in ones(news) {
                let partner = of.partner(position, domains.value_at(word, bit));
                partner.map_or(Ok(()), |other| domains.remove(of.vars[other], name))?;
            }
        }
        let partner = domains.value(var).and_then(|value| of.partner(position, value));
        partner.map_or(Ok(()), |other| domains.assign(of.vars[other], name))
    }

    /// One partner had taken the variable, or else those of the values removed had each lost it.
    fn blame(
        &self,
        position: usize,
        past: &Past,
        removal: Removal,
        why: &mut Vec<Literal>,
    ) -> Option<()> {
        let (Channel { of, .. }, domains, start) = (self, past.now, why.len());
        let name = of.name(position);
        let partners = domains
            .values_in(removal.word, removal.bits)
            .filter_map(|own| of.partner(position, own));
        let places = partners.filter_map(|other| domains.locate(of.vars[other], name));
        why.extend(places.map(|(word, bits)| Literal { word, bits }));
        let were_false = |literals: &[Literal]| literals.iter().all(|&own| past.was_false(own));
        if were_false(&why[start..]) {
            return Some(());
        }
        of.opposite(position).find_map(|other| {
            let is_removed =
                |(word, bit): (usize, u64)| word == removal.word && bit & removal.bits != 0;
            (domains.value(of.vars[other])? == name).then_some(())?;
            why.truncate(start);
            domains.outside(of.vars[other], name.into(), name.into(), why);
            let is_kept = !domains.locate(removal.var, of.name(other)).is_some_and(is_removed);
            (is_kept && were_false(&why[start..])).then_some(())
        })
    }
}

impl Propagator for Channel {
    fn watched(&self) -> &[Var] {
        self.changes.watched()
    }

    fn notify(&self, position: usize, domains: &mut Domains) -> bool {
        self.changes.note(position, domains);
        true
    }

    fn run(&self, domains: &mut Domains) -> Pruned {
        if domains.state(self.started) == 0 {
            domains.set_state(self.started, 1);
            self.of.prune(domains)?;
        }
        let changed = self.changes.take(domains);
        changed.into_iter().try_for_each(|position| self.pass_on(position, domains))
    }

    fn cost(&self) -> usize {
        40 + 2 * self.of.vars.len()
    }

    fn explanation_cost(&self) -> usize {
        20
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        let (removal, start) = (removal?, why.len());
        self.changes.positions_of(removal.var).find_map(|position| {
            why.truncate(start);
            self.blame(position, past, removal, why).map(|()| 0)
        })
    }
}
