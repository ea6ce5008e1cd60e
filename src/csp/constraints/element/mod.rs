//! A variable picks an item from a list.

mod bounds;
mod definition;
mod lookup;
mod masks;

pub use definition::Element;

pub(crate) use lookup::Lookup;
