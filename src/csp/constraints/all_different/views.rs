//! Variables with offsets that must differ: pruning and explanations for domains of any width.

use crate::csp::propagator::Propagator;
use crate::csp::store::{Cause, Domains, Explanation, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{Value, Var};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Clone, Debug)]
pub(crate) struct Views {
    pub vars: Vec<Var>,
    /// One for each variable, or none at all.
    pub offsets: Vec<Value>,
}

impl Views {
    /// The variables, unless they have offsets.
    pub(crate) fn plain(&self) -> Option<&[Var]> {
        self.offsets.iter().all(|&offset| offset == 0).then_some(&self.vars)
    }

    /// Each variable with its offset.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (Var, i64)> + '_ {
        let offsets = self.offsets.iter().map(|&offset| i64::from(offset));
        self.vars.iter().copied().zip(offsets.chain(std::iter::repeat(0)))
    }

    /// Whether they have no more values than variables.
    pub fn is_scarce(&self, domains: &Domains) -> bool {
        let Some(width) = self.shared_width(domains) else {
            return self.scarce_values(domains).is_some();
        };
        let mut union = vec![0u64; width];
        for &var in &self.vars {
            domains
                .words_of(var)
                .zip(&mut union)
                .for_each(|(word, all)| *all |= domains.words()[word]);
        }
        union.iter().map(|bits| bits.count_ones() as usize).sum::<usize>() <= self.vars.len()
    }

    /// The values that they can take, offsets added, unless they are more than the variables.
    fn scarce_values(&self, domains: &Domains) -> Option<FxHashSet<i64>> {
        let mut values = FxHashSet::default();
        for (var, offset) in self.terms() {
            for value in domains.values(var) {
                values.insert(i64::from(value) + offset);
                if values.len() > self.vars.len() {
                    return None;
                }
            }
        }
        Some(values)
    }

    /// Two are fixed to one value, or they have fewer values than variables.
    pub fn explain(&self, why: &mut Explanation) -> bool {
        let (domains, mut holders) = (why.domains(), FxHashMap::default());
        for (var, offset) in self.terms() {
            let taken = domains.value(var).map(|value| i64::from(value) + offset);
            if let Some(other) = taken.and_then(|value| holders.insert(value, var)) {
                why.domain(var);
                why.domain(other);
                return true;
            }
        }
        let Some(values) = self.scarce_values(domains).filter(|v| v.len() < self.vars.len()) else {
            return false;
        };
        for (var, offset) in self.terms() {
            why.lost(var, |value| !values.contains(&(i64::from(value) + offset)));
        }
        true
    }

    /// Removes each fixed value from the other variables.
    pub fn prune_naked(&self, domains: &mut Domains) -> Pruned {
        let mut taken: FxHashSet<i64> = FxHashSet::default();
        let mut open = Vec::new();
        for (var, offset) in self.terms() {
            match domains.value(var) {
                Some(value) => require(taken.insert(i64::from(value) + offset))?,
                None => open.push((var, offset)),
            }
        }
        open.into_iter().try_for_each(|(var, offset)| {
            if domains.size(var) <= taken.len() || domains.is_interval(var) {
                return domains.retain(var, |value| !taken.contains(&(i64::from(value) + offset)));
            }
            let mut values = taken.iter().filter_map(|taken| Value::try_from(taken - offset).ok());
            values.try_for_each(|value| domains.remove(var, value))
        })
    }

    /// Places each value that has one place left. That is sound only if every value must be used.
    pub fn prune_hidden(&self, domains: &mut Domains) -> Pruned {
        if self.vars.iter().any(|&var| domains.size(var) > self.vars.len()) {
            return Ok(());
        }
        let mut only_place: FxHashMap<i64, Option<(Var, Value)>> = FxHashMap::default();
        for (var, offset) in self.terms() {
            for value in domains.values(var) {
                let entry = only_place.entry(i64::from(value) + offset);
                entry.and_modify(|place| *place = None).or_insert(Some((var, value)));
            }
            if only_place.len() > self.vars.len() {
                return Ok(());
            }
        }
        require(only_place.len() == self.vars.len())?;
        let mut singles: Vec<(Var, Value)> = only_place.into_values().flatten().collect();
        singles.retain(|&(var, _)| !domains.is_fixed(var));
        singles.sort_unstable();
        if let Cause::Node(node) = domains.cause {
            domains.cause = Cause::Hidden(node);
        }
        singles.into_iter().try_for_each(|(var, value)| domains.assign(var, value))
    }

    /// The most words that a variable has, if the same bit means the same value in all of them.
    pub fn shared_width(&self, domains: &Domains) -> Option<usize> {
        let base = domains.base(self.plain()?.first()?.index());
        self.vars.iter().try_fold(0, |width: usize, &var| {
            (domains.base(var.index()) == base && !domains.is_interval(var))
                .then(|| width.max(domains.words_of(var).count()))
        })
    }

    /// Both kinds of single, a word at a time. For each word, `census` gets the values that have
    /// a place, that have several, and that are taken.
    pub fn prune_words(&self, domains: &mut Domains, census: &mut [[u64; 3]]) -> Pruned {
        census.fill([0; 3]);
        for &var in &self.vars {
            let is_fixed = domains.is_fixed(var);
            for (word, [once, twice, taken]) in domains.words_of(var).zip(&mut *census) {
                let bits = domains.words()[word];
                let own = if is_fixed { bits } else { 0 };
                require(*taken & own == 0)?;
                (*once, *twice, *taken) = (*once | bits, *twice | (*once & bits), *taken | own);
            }
        }
        let values: usize = census.iter().map(|[once, ..]| once.count_ones() as usize).sum();
        require(values >= self.vars.len())?;
        let cause = domains.cause;
        for &var in &self.vars {
            if domains.is_fixed(var) {
                continue;
            }
            let mut single = None;
            for (word, [_, twice, taken]) in domains.words_of(var).zip(&*census) {
                let alone = domains.mask_word(word, !taken) & !twice;
                single = single.or(domains.values_in(word, alone).next());
            }
            domains.check(var)?;
            if let Some(value) = single.filter(|_| values == self.vars.len()) {
                domains.cause =
                    if let Cause::Node(node) = cause { Cause::Hidden(node) } else { cause };
                domains.assign(var, value)?;
                domains.cause = cause;
            }
        }
        Ok(())
    }
}

/// All-different taken as pairwise `!=`.
pub(crate) struct Pairwise(pub Views);

impl Propagator for Pairwise {
    fn run(&self, domains: &mut Domains) -> Pruned {
        self.0.prune_naked(domains)
    }

    fn cost(&self) -> usize {
        20 * self.0.vars.len()
    }

    fn waits_for_values(&self) -> bool {
        true
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.explain_by(&self.0.vars, removal, why, |why| self.0.explain(why))
    }
}
