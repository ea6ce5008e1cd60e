//! Conditions on yes-or-no statements: clauses, and limits on how many hold.

mod at_most;
mod definition;
mod exactly;
mod primes;
mod units;

pub(crate) use definition::Formula;
pub(crate) use primes::{Cube, MOST_INPUTS, TruthTable, prime_implicants, rows_with};
pub(crate) use units::UnitPropagation;
