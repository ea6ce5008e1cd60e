//! Conditions written as expressions.

mod clausify;
mod definition;
mod operators;
mod select;

pub use definition::Condition;
pub use operators::Expr;

pub(crate) use clausify::clausify;
pub(crate) use definition::on_domains;
pub(crate) use select::{
    RESTRICTION_STEPS, Selector, compare, comparison_of, constant_value, linear,
};
