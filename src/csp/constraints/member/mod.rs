//! One variable takes one of some values.

mod definition;

pub(crate) use definition::Member;
