//! A few variables that are read together.

use crate::csp::store::{Domains, Pruned};
use crate::csp::value::Var;

/// The first `N` are kept inline, with the first one repeated to fill the room. A loop of known
/// length is unrolled, and has no exit to mispredict.
pub struct Group<const N: usize> {
    head: [Var; N],
    in_head: usize,
    tail: Vec<Var>,
}

impl<const N: usize> Group<N> {
    /// `None` if there are no variables.
    pub fn of(vars: impl IntoIterator<Item = Var>) -> Option<Group<N>> {
        let mut vars = vars.into_iter();
        let (mut head, mut in_head) = ([vars.next()?; N], 1);
        for (slot, var) in head[1..].iter_mut().zip(&mut vars) {
            (*slot, in_head) = (var, in_head + 1);
        }
        Some(Group { head, in_head, tail: vars.collect() })
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + '_ {
        self.head[..self.in_head].iter().chain(&self.tail).copied()
    }

    /// The values that any of them can take.
    #[inline(always)]
    pub fn union(&self, domains: &Domains) -> u64 {
        let head = domains.union(&self.head);
        if self.tail.is_empty() { head } else { head | domains.union(&self.tail) }
    }

    /// Narrows each of them.
    #[inline]
    pub fn keep(&self, mask: u64, domains: &mut Domains) -> Pruned {
        domains.keep_each(self.head, [mask; N])?;
        self.tail.iter().try_for_each(|&var| domains.keep_bits(var, mask))
    }
}
