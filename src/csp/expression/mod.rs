//! Arithmetic and logic over variables, as trees: their values, and bounds on them.

mod comparison;
mod evaluate;
mod interval;
mod linear_form;
mod tree;

pub(crate) use comparison::Comparison;
pub(crate) use interval::Interval;
pub(crate) use linear_form::LinearForm;
pub(crate) use tree::{Op, Overflow, Tree, TreeNode};
