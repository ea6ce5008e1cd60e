//! Each of some disjoint classes of values stands at least once.

use super::quotas::{Quota, blame_membership};
use crate::csp::propagator::Propagator;
use crate::csp::store::{Domains, Literal, Past, Pruned, Removal, require};
use crate::csp::value::{Value, Var, is_single, ones, unique};

/// The variables of a 2x2 block, and as many classes.
const SIZE: usize = 4;

pub struct Cover {
    vars: [Var; SIZE],
    /// The spare ones are empty.
    classes: [u64; SIZE],
    /// A bit for each class in use.
    needed: u64,
}

impl Cover {
    /// The cover that some disjoint quotas amount to, if they are one.
    pub fn of(scope: &[Var], quotas: &[Quota], domains: &Domains) -> Option<Cover> {
        let (vars, base) = (unique(scope).try_into().ok()?, domains.shared_base(scope)?);
        let most = (SIZE + 1).checked_sub(quotas.len()).filter(|&most| most > 0)?.min(SIZE);
        let is_cover = scope.len() == SIZE
            && quotas.iter().all(|quota| {
                (0..=most as Value).all(|times| quota.counts.contains(times) == (times > 0))
            });
        let class = |at: usize| quotas.get(at).map_or(0, |quota| quota.values.window(base));
        let needed = (1 << quotas.len()) - 1;
        is_cover.then(|| Cover { vars, classes: std::array::from_fn(class), needed })
    }

    /// A bit for each class that holds one of `values`.
    #[inline]
    fn classes_in(&self, values: u64) -> u64 {
        (0..SIZE).fold(0, |found, at| found | u64::from(self.classes[at] & values != 0) << at)
    }

    #[inline]
    fn values_in(&self, classes: u64) -> u64 {
        (0..SIZE)
            .fold(0, |values, at| values | self.classes[at] & (classes >> at & 1).wrapping_neg())
    }
}

impl Propagator for Cover {
    fn run(&self, domains: &mut Domains) -> Pruned {
        let classed = self.values_in(self.needed);
        let (mut offers, [mut once, mut twice, mut met]) = ([0; SIZE], [0; 3]);
        for (offer, &var) in offers.iter_mut().zip(&self.vars) {
            *offer = self.classes_in(domains.bits(var));
            (once, twice) = (once | *offer, twice | (once & *offer));
            met |= *offer * u64::from(is_single(*offer) & (domains.bits(var) & !classed == 0));
        }
        let missing = self.needed & !met;
        if missing == 0 {
            return Ok(());
        }
        let helpers = offers.iter().filter(|&&offer| offer & missing != 0).count();
        require(once == self.needed && helpers >= ones(missing).count())?;
        let is_tight = helpers == ones(missing).count();
        if !is_tight && missing & !twice == 0 {
            return Ok(());
        }
        for (offer, &var) in offers.into_iter().zip(&self.vars) {
            let own = offer & missing & !twice;
            require(is_single(own))?;
            if own != 0 || (is_tight && offer & missing != 0) {
                domains.keep_bits(var, self.values_in(if own != 0 { own } else { missing }))?;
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
        _removal: Option<Removal>,
        why: &mut Vec<Literal>,
    ) -> Option<u64> {
        self.classes.iter().for_each(|&class| blame_membership(self.vars.iter(), class, past, why));
        Some(0)
    }
}
