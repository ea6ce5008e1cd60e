//! One variable takes one of some values.

mod definition;
mod guarded;

pub(crate) use definition::Member;
pub(crate) use guarded::GuardedMember;
