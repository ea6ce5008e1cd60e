//! One folder a constraint: its definition, its propagators and their explanations.

mod all_different;
mod automaton;
mod combination;
mod connected;
mod count;
mod element;
mod logic;
mod pair;
mod relation;
mod same_values;
mod sum;
mod table;

pub use all_different::AllDifferent;
pub use automaton::Automaton;
pub use combination::Combination;
pub use connected::Connected;
pub use count::Count;
pub use element::Element;
pub use logic::{AllOf, AnyOf, Not};
pub use pair::Pair;
pub use relation::Relation;
pub use same_values::SameValues;
pub use sum::Sum;
pub use table::Table;

pub(crate) use all_different::{Differ, House, Matching, WordMatching, cover_with_cliques};
pub(crate) use combination::{Cage, fastest_cage};
pub(crate) use connected::BitFlood;
pub(crate) use count::{Cover, Quotas};
pub(crate) use logic::{prune_all, prune_any};
pub(crate) use sum::{Equation, Linear};
pub(crate) use table::{Diagram, Supports, Within, fastest_diagram};
