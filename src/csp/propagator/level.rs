//! How much is inferred at each node.

/// A strength of propagation. Each does what its name says and no more, and includes those before
/// it. A solver that is given none does whatever is fastest.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Level {
    /// A constraint is only checked against the values chosen so far.
    None,
    /// A given or chosen value is removed from its peers, with no chain reaction.
    Forward,
    /// Arc consistency to a fixpoint, with all-different taken as pairwise `!=`.
    Arc,
    /// `Arc`, and hidden singles in each all-different that must use all its values.
    Hidden,
    /// Each all-different keeps only the values that some matching supports (Régin).
    Gac,
    /// `Gac`, and a value is removed where trying it fails under `Gac`.
    Singleton,
}

impl Level {
    /// The levels, weakest first.
    pub const ALL: &[Level] =
        &[Level::None, Level::Forward, Level::Arc, Level::Hidden, Level::Gac, Level::Singleton];

    /// Its name on the command line.
    pub fn name(self) -> &'static str {
        match self {
            Level::None => "none",
            Level::Forward => "forward",
            Level::Arc => "arc",
            Level::Hidden => "hidden",
            Level::Gac => "gac",
            Level::Singleton => "singleton",
        }
    }
}
