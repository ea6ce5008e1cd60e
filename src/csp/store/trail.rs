//! The trail: each change in order, to be undone on backtracking and explained in a conflict.

/// Why values were removed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Cause {
    Decision,
    /// The search below that value is finished.
    Refutation,
    /// It follows from all that came before, as where trying the value led to a conflict.
    Probe,
    /// The propagator with this index.
    Node(u32),
    /// The all-different propagator with this index, by a hidden single.
    Hidden(u32),
    /// A textbook algorithm, on an arc of the constraint with this index.
    Revision(u32),
    /// The same on a path.
    Path,
    /// The clause with this index.
    Clause(u32),
}

/// A change to one word.
#[derive(Clone, Copy)]
pub(crate) struct Change {
    /// The bits that differ. In a mask, these are the values removed.
    pub removed: u64,
    pub word: u32,
    pub cause: Cause,
}

/// What a slot of a propagator's state held before it was set.
#[derive(Clone, Copy)]
pub(crate) struct SavedState {
    /// The length of the trail then.
    pub time: u32,
    pub slot: u32,
    pub value: u64,
}
