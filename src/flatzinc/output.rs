//! What a FlatZinc solver prints.

use super::problem::Output;
use crate::csp::{Value, Var};
use std::fmt::Write;

pub(super) const COMPLETE: &str = "==========\n";
pub(super) const UNSATISFIABLE: &str = "=====UNSATISFIABLE=====\n";
pub(super) const UNKNOWN: &str = "=====UNKNOWN=====\n";

/// Each output on a line, and then the line that ends a solution.
pub(super) fn write_solution(
    outputs: &[Output],
    value_of: impl Fn(Var) -> Value,
    text: &mut String,
) {
    for Output { name, indexes, vars, is_boolean } in outputs {
        text.extend([name, " = "]);
        if !indexes.is_empty() {
            _ = write!(text, "array{}d(", indexes.len());
            indexes.iter().for_each(|(first, last)| _ = write!(text, "{first}..{last}, "));
            text.push('[');
        }
        for (at, &var) in vars.iter().enumerate() {
            text.push_str(if at > 0 { ", " } else { "" });
            _ = match is_boolean {
                true => write!(text, "{}", value_of(var) == 1),
                false => write!(text, "{}", value_of(var)),
            };
        }
        text.push_str(if indexes.is_empty() { ";\n" } else { "]);\n" });
    }
    text.push_str("----------\n");
}

pub(super) fn statistics(figures: &[(&str, String)]) -> String {
    let lines = figures.iter().map(|(name, value)| format!("%%%mzn-stat: {name}={value}\n"));
    lines.chain(["%%%mzn-stat-end\n".into()]).collect()
}
