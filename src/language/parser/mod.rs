//! Tokens to statements, by recursive descent.

mod cursor;
mod expressions;
mod sheet;
mod statements;

pub(super) use cursor::is_name;
pub(super) use sheet::side_name;
pub(super) use statements::{genre_of, parse};
