//! A variable picks an item from a list.

mod definition;
mod masks;

pub use definition::Element;
