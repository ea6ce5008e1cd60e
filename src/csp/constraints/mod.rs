//! One constraint a file: its definition, and pruning that works on domains of any width.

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

pub(super) use automaton::{Transition, Unrolled};
pub(super) use logic::{prune_all, prune_any};
