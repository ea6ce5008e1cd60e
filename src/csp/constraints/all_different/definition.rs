use crate::csp::model::{Constraint, require};
use crate::csp::store::{Cause, Domains, Pruned};
use crate::csp::value::{Value, Var};
use rustc_hash::{FxHashMap, FxHashSet};

/// No two of the variables take the same value.
#[derive(Clone, Debug)]
pub struct AllDifferent {
    vars: Vec<Var>,
    /// One for each variable, or none at all.
    offsets: Vec<Value>,
}

impl AllDifferent {
    /// The variables differ.
    pub fn new(vars: impl IntoIterator<Item = Var>) -> AllDifferent {
        AllDifferent { vars: vars.into_iter().collect(), offsets: Vec::new() }
    }

    /// The variables differ once each has its offset added, like queens on their diagonals.
    pub fn with_offsets(terms: impl IntoIterator<Item = (Var, Value)>) -> AllDifferent {
        let (vars, offsets) = terms.into_iter().unzip();
        AllDifferent { vars, offsets }
    }

    /// The variables, unless they have offsets.
    pub(crate) fn plain(&self) -> Option<&[Var]> {
        self.offsets.iter().all(|&offset| offset == 0).then_some(&self.vars)
    }

    /// Each variable with its offset.
    pub(crate) fn terms(&self) -> impl Iterator<Item = (Var, i64)> + '_ {
        let offsets = self.offsets.iter().map(|&offset| i64::from(offset));
        self.vars.iter().copied().zip(offsets.chain(std::iter::repeat(0)))
    }

    /// Removes each fixed value from the other variables.
    pub(crate) fn prune_naked(&self, domains: &mut Domains) -> Pruned {
        let mut taken: FxHashSet<i64> = FxHashSet::default();
        let mut open = Vec::new();
        for (var, offset) in self.terms() {
            match domains.value(var) {
                Some(value) => require(taken.insert(i64::from(value) + offset))?,
                None => open.push((var, offset)),
            }
        }
        open.into_iter().try_for_each(|(var, offset)| {
            if domains.size(var) <= taken.len() {
                return domains.retain(var, |value| !taken.contains(&(i64::from(value) + offset)));
            }
            let mut values = taken.iter().filter_map(|taken| Value::try_from(taken - offset).ok());
            values.try_for_each(|value| domains.remove(var, value))
        })
    }

    /// Places each value that has one place left. That is sound only if every value must be used.
    fn prune_hidden(&self, domains: &mut Domains) -> Pruned {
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
    fn shared_width(&self, domains: &Domains) -> Option<usize> {
        let base = domains.base(self.plain()?.first()?.index());
        self.vars.iter().try_fold(0, |width: usize, &var| {
            (domains.base(var.index()) == base).then(|| width.max(domains.words_of(var).count()))
        })
    }

    /// Both kinds of single, a word at a time. For each word, `census` gets the values that have
    /// a place, that have several, and that are taken.
    fn prune_words(&self, domains: &mut Domains, census: &mut [[u64; 3]]) -> Pruned {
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

impl Constraint for AllDifferent {
    fn scope(&self) -> &[Var] {
        &self.vars
    }

    fn is_satisfied(&self, values: &[Value]) -> bool {
        all_distinct(
            self.terms().zip(values).map(|((_, offset), &value)| offset + i64::from(value)),
        )
    }

    fn prune(&self, domains: &mut Domains) -> Pruned {
        if let Some(width) = self.shared_width(domains) {
            return domains.with_scratch(3 * width, |domains, scratch| {
                self.prune_words(domains, scratch.as_chunks_mut().0)
            });
        }
        self.prune_naked(domains)?;
        self.prune_hidden(domains)
    }
}

pub(crate) fn all_distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> bool {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.windows(2).all(|pair| pair[0] != pair[1])
}
