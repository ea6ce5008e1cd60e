//! A variable picks an item from a list.

mod definition;

pub use definition::Element;
