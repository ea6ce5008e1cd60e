//! FlatZinc, the language into which MiniZinc compiles its models. docs/minizinc.md describes it.
//!
//! This serves the `fzn-arcwise` program, and may change in any release. To read a `.fzn` file in
//! your own program, use a [`Reader`](crate::Reader).

// Each uses only those above it.
mod error;
mod lexer;
mod problem;

mod arguments;
mod arithmetic;
mod builtins;
mod globals;
mod search;

mod parser;

mod ranges;

mod linear;
mod posting;

mod instance;

mod output;
mod run;

mod library;

pub use error::Error;
pub use instance::Instance;
pub use library::LIBRARY;
pub use run::Settings;

pub(crate) use lexer::opens;
