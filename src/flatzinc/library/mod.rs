//! The files that tell MiniZinc what to pass through whole.

macro_rules! files {
    ($($name:literal),* $(,)?) => {
        &[$((concat!($name, ".mzn"), include_str!(concat!($name, ".mzn")))),*]
    };
}

/// The name and the text of each file of our MiniZinc library.
pub const LIBRARY: &[(&str, &str)] = files![
    "fzn_all_different_int",
    "fzn_circuit",
    "fzn_count_eq",
    "fzn_cumulative",
    "fzn_disjunctive",
    "fzn_disjunctive_strict",
    "fzn_global_cardinality_low_up",
    "fzn_inverse",
    "fzn_regular",
    "fzn_subcircuit",
    "fzn_table_bool",
    "fzn_table_int",
    "redefinitions",
    "redefinitions-2.0",
];
