//! Variables and their values.

/// What a variable takes. It may be negative.
pub type Value = i32;

/// A variable of a [`Model`](crate::Model). It means nothing to any other model.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Var(pub(crate) u32);

impl Var {
    #[inline]
    pub(crate) fn at(index: usize) -> Var {
        Var(index as u32)
    }

    /// The variable's position in its model, counted from 0 in order of creation.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// `vars` in rising order, each once.
pub(crate) fn unique(vars: &[Var]) -> Vec<Var> {
    let mut vars = vars.to_vec();
    vars.sort_unstable();
    vars.dedup();
    vars
}

pub(crate) fn all_distinct<T: Ord>(items: impl IntoIterator<Item = T>) -> bool {
    let mut items: Vec<T> = items.into_iter().collect();
    items.sort_unstable();
    items.windows(2).all(|pair| pair[0] != pair[1])
}
