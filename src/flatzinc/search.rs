//! Search annotations.

use super::arguments::Expr;
use super::problem::Problem;
use crate::csp::{Phase, ValueChoice, VarChoice};

const VAR_CHOICES: &[(&str, VarChoice)] = &[
    ("input_order", VarChoice::First),
    ("first_fail", VarChoice::FewestValues),
    ("anti_first_fail", VarChoice::MostValues),
    ("smallest", VarChoice::LeastValue),
    ("largest", VarChoice::GreatestValue),
    ("occurrence", VarChoice::MostConstraints),
    ("most_constrained", VarChoice::FewestValuesThenMostConstraints),
    ("max_regret", VarChoice::MostRegret),
    ("dom_w_deg", VarChoice::MostFailuresPerValue),
    ("random_order", VarChoice::Random),
];

const VALUE_CHOICES: &[(&str, ValueChoice)] = &[
    ("indomain_min", ValueChoice::Least),
    ("indomain", ValueChoice::Least),
    ("indomain_max", ValueChoice::Greatest),
    ("indomain_middle", ValueChoice::Middle),
    ("indomain_median", ValueChoice::Median),
    ("indomain_random", ValueChoice::Random),
    ("indomain_split", ValueChoice::LowerHalf),
    ("indomain_reverse_split", ValueChoice::UpperHalf),
    ("indomain_split_random", ValueChoice::RandomHalf),
    ("indomain_interval", ValueChoice::FirstRun),
    ("outdomain_min", ValueChoice::AllButLeast),
    ("outdomain_max", ValueChoice::AllButGreatest),
];

impl Problem {
    /// Takes in an annotation of the `solve` item. One that it does not know changes no answer, so
    /// it only warns.
    pub fn search(&mut self, annotation: &Expr) -> Result<(), String> {
        let Expr::Annotation(name, arguments) = annotation else { return Ok(()) };
        match (*name, &arguments[..]) {
            ("seq_search" | "warm_start_array", [searches]) => {
                _ = searches.each(|own| self.search(own))?
            }
            ("int_search" | "bool_search", [vars, var_choice, value_choice, ..]) => {
                let phase = Phase {
                    vars: self.vars(vars)?,
                    var_choice: self.choice(var_choice, VAR_CHOICES),
                    value_choice: self.choice(value_choice, VALUE_CHOICES),
                };
                self.phases.push(phase);
            }
            _ => self.warn(format!("ignored the annotation `{name:.40}`")),
        }
        Ok(())
    }

    fn choice<T: Copy>(&mut self, expr: &Expr, known: &[(&str, T)]) -> T {
        let name = if let Expr::Annotation(name, _) = expr { name } else { "?" };
        known.iter().find(|own| own.0 == name).map(|own| own.1).unwrap_or_else(|| {
            self.warn(format!("searched by `{}` in the place of `{name:.40}`", known[0].0));
            known[0].1
        })
    }

    fn warn(&mut self, warning: String) {
        const MOST_WARNINGS: usize = 20;
        if self.warnings.len() < MOST_WARNINGS && !self.warnings.contains(&warning) {
            self.warnings.push(warning);
        }
    }
}
