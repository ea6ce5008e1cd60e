//! One folder a constraint: its definition, its propagators and their explanations.

mod all_different;
mod arithmetic;
mod automaton;
mod cnf;
mod combination;
mod condition;
mod connected;
mod count;
mod element;
mod equality;
mod generic;
mod graph;
mod logic;
mod member;
mod pair;
mod permutation;
mod regions;
mod relation;
mod route;
mod same_values;
mod schedule;
mod sum;
mod table;

pub use all_different::AllDifferent;
pub use automaton::Automaton;
pub use combination::Combination;
pub use condition::{Condition, Expr};
pub use connected::Connected;
pub use count::Count;
pub use element::Element;
pub use logic::{AllOf, AnyOf, Not};
pub use pair::Pair;
pub use permutation::{Circuit, Inverse};
pub use regions::{Pieces, Regions};
pub use relation::Relation;
pub use route::Route;
pub use same_values::SameValues;
pub use schedule::{Cumulative, NoOverlap, Quantity};
pub use sum::Sum;
pub use table::Table;

pub(crate) use arithmetic::{Extremum, LowPart, Power, Product};
pub(crate) use cnf::Formula;
pub(crate) use condition::{
    RESTRICTION_STEPS, Selector, clausify, compare, comparison_of, constant_value, linear,
    on_domains,
};
pub(crate) use count::{Occurrences, Tallies};
pub(crate) use element::Lookup;
pub(crate) use equality::Equality;
pub(crate) use generic::{Generic, lower};
pub(crate) use graph::Adjacency;
pub(crate) use logic::{Implication, alternative};
pub(crate) use member::{GuardedMember, Member};
pub(crate) use regions::Partition;
pub(crate) use sum::{CappedSum, Equation, Linear, NotEqual, fastest_sum};
pub(crate) use table::supports;
