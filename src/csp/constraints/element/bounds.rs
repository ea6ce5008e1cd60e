//! The propagator for an index that is a mask, where some variable is wider than a word.

use crate::csp::propagator::Propagator;
use crate::csp::store::{Domains, Explanation, Literal, Past, Pruned, Removal, Signed};
use crate::csp::value::{Value, Var, ones, rebased};
use smallvec::SmallVec;

pub(super) struct ElementBounds {
    pub index: Var,
    pub items: Vec<Signed>,
    pub result: Signed,
}

impl ElementBounds {
    fn item(&self, index: Value) -> Option<Signed> {
        self.items.get(usize::try_from(index).ok()?.checked_sub(1)?).copied()
    }

    /// The values of an item as bits of the result, if each has one word.
    #[inline]
    fn as_bits(&self, item: Var, domains: &Domains) -> Option<u64> {
        let base = |var: Var| domains.base(var.index());
        (domains.is_narrow(self.result.var) && domains.is_narrow(item))
            .then(|| rebased(domains.bits(item), base(item), base(self.result.var)))
    }

    /// Each index is gone, or picks an item that lies below the result, above it, or in its gaps.
    fn blame(&self, why: &mut Explanation, is_about_result: bool) -> bool {
        let (domains, result) = (why.domains(), self.result.var);
        let (least, most) = domains.bounds(result);
        for item in domains.values(self.index).filter_map(|at| self.item(at)) {
            let (low, high) = domains.bounds(item.var);
            // The side that is supposed costs nothing, so the other gets the weakest fact.
            if high < least {
                let border = if is_about_result { least } else { high + 1 };
                why.at_most(item.var, border - 1);
                why.at_least(result, border);
            } else if low > most {
                let border = if is_about_result { most } else { low - 1 };
                why.at_least(item.var, border + 1);
                why.at_most(result, border);
            } else if self
                .as_bits(item.var, domains)
                .is_some_and(|own| own & domains.bits(result) == 0)
            {
                let wanted = domains.bits(result);
                let base = |var: Var| domains.base(var.index());
                why.fails(Literal::of(result, !wanted));
                why.fails(Literal::of(item.var, rebased(wanted, base(result), base(item.var))));
            } else {
                return false;
            }
        }
        why.domain(self.index);
        true
    }
}

impl Propagator for ElementBounds {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let (least, most) = (self.result.least(domains), self.result.most(domains));
        let (mut lowest, mut highest, mut offered) = (i64::MAX, i64::MIN, 0);
        let wanted = domains.bits(self.result.var);
        for word in domains.words_of(self.index) {
            let mut kept = 0;
            for bit in ones(domains.words()[word]) {
                let Some(item) = self.item(domains.value_at(word, bit)) else { continue };
                let (low, high) = (item.least(domains), item.most(domains));
                let shared = self.as_bits(item.var, domains).map_or(u64::MAX, |own| own & wanted);
                if low <= most && high >= least && shared != 0 {
                    (lowest, highest) = (lowest.min(low), highest.max(high));
                    (kept, offered) = (kept | 1 << bit, offered | shared);
                }
            }
            domains.mask_word(word, kept);
        }
        domains.check(self.index)?;
        domains.clamp(self.result.var, lowest, highest)?;
        if offered != u64::MAX {
            domains.keep_bits(self.result.var, offered)?;
        }
        let Some(item) = domains.value(self.index).and_then(|at| self.item(at)) else {
            return Ok(());
        };
        domains.clamp(item.var, least, most)?;
        if self.as_bits(item.var, domains).is_some() {
            let [from, to] = [self.result.var, item.var].map(|var| domains.base(var.index()));
            domains.keep_bits(item.var, rebased(wanted, from, to))?;
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        10 + 3 * self.items.len()
    }

    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        // Only the items that could be picked are looked at, and the list may be long.
        let mut scope: SmallVec<[Var; 16]> = SmallVec::from_slice(&[self.index, self.result.var]);
        for word in past.now.words_of(self.index) {
            let bits = match removal.filter(|own| own.var == self.index) {
                Some(own) => {
                    if own.word == word {
                        own.bits
                    } else {
                        0
                    }
                }
                None => past.word(word),
            };
            let items = past.now.values_in(word, bits).filter_map(|at| self.item(at));
            scope.extend(items.map(|item| item.var));
        }
        let is_about_result =
            removal.is_none_or(|own| [self.result.var, self.index].contains(&own.var));
        past.explain_by(&scope, removal, why, |why| self.blame(why, is_about_result))
    }
}
