//! The propagator for variables of one word each.

use crate::csp::propagator::Propagator;
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, View};
use crate::csp::value::{Var, is_single, ones, rebased};

pub(super) struct ElementMasks {
    pub index: Var,
    /// For each bit of the index, the item that it picks, and the value of that item's bit 0.
    pub items: Vec<(Var, i64)>,
    /// The bits of the index that pick an item.
    pub in_range: u64,
    pub result: (Var, i64),
}

impl Propagator for ElementMasks {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let ((result, base), mut indexes, mut offered) = (self.result, 0, 0);
        let wanted = domains.bits(result);
        for bit in ones(domains.bits(self.index) & self.in_range) {
            let (item, item_base) = self.items[bit];
            let shared = rebased(domains.bits(item), item_base, base) & wanted;
            offered |= shared;
            indexes |= u64::from(shared != 0) << bit;
        }
        domains.keep_bits(self.index, indexes)?;
        domains.keep_bits(result, offered)?;
        if is_single(indexes) {
            let (item, item_base) = self.items[indexes.trailing_zeros() as usize];
            domains.keep_bits(item, rebased(offered, base, item_base))?;
        }
        Ok(())
    }

    fn cost(&self) -> usize {
        10 + 3 * self.items.len()
    }

    /// Each index is gone, or picks an item that cannot equal the result.
    fn explain(
        &self,
        past: &Past,
        removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        past.suppose(removal, why, |view, why| {
            let ((result, base), indexes) = (self.result, view.mask(self.index.index()));
            let items = || ones(indexes & self.in_range).map(|bit| self.items[bit]);
            let offered = items()
                .fold(0, |all, (item, own)| all | rebased(view.mask(item.index()), own, base));
            // Of an item that is supposed, the reason names only the values that it lost.
            let is_of_item = removal.is_some_and(|own| ![result, self.index].contains(&own.var));
            let apart = if is_of_item { !offered } else { view.mask(result.index()) };
            why.extend([
                Literal::of(self.index, self.in_range & !indexes),
                Literal::of(result, !apart),
            ]);
            why.extend(items().map(|(item, own)| Literal::of(item, rebased(apart, base, own))));
            offered & view.mask(result.index()) == 0
        })
    }
}
