//! The standard predicates on integers and Booleans.

use super::arguments::{Expr, exactly, same_length};
use super::error::{NO_FLOATS, NO_SETS};
use super::problem::{Kind, Problem, Truth};
use crate::csp::{Comparison, Domain, Var};
use std::sync::Arc;

/// What a predicate says, if that can also be denied, or said on a condition.
enum Claim {
    Linear(Arc<[i64]>, Vec<Var>, Comparison, i64),
    Member(Var, Domain),
    Any(Vec<Truth>),
    All(Vec<Truth>),
    /// An odd number of them are true.
    Odd(Vec<Truth>),
}

impl Problem {
    /// Adds the facts of one constraint item.
    pub fn constraint(&mut self, name: &str, arguments: &[Expr]) -> Result<(), String> {
        // These take their truth as a last argument with no `_reif` in their names.
        let is_function = matches!(
            (name, arguments.len()),
            ("bool_and" | "bool_or" | "bool_xor", 3) | ("array_bool_and" | "array_bool_or", 2)
        );
        let reified = name.strip_suffix("_reif").or(is_function.then_some(name));
        match (reified.or(name.strip_suffix("_imp")), arguments.split_last()) {
            (Some(plain), Some((last, rest))) => {
                let claim = self.claim(plain, rest)?.ok_or_else(|| unknown(name))?;
                let truth = self.truth(last)?;
                match self.value(truth.var) {
                    Some(0) if reified.is_none() => {}
                    Some(value) => self.assert(&claim, value == 1, None),
                    None => {
                        self.assert(&claim, true, Some(truth));
                        reified.iter().for_each(|_| self.assert(&claim, false, Some(!truth)));
                    }
                }
                Ok(())
            }
            _ => match self.claim(name, arguments)? {
                Some(claim) => {
                    self.assert(&claim, true, None);
                    Ok(())
                }
                None if self.function(name, arguments)? || self.global(name, arguments)? => Ok(()),
                None => Err(unknown(name)),
            },
        }
    }

    fn claim(&mut self, name: &str, arguments: &[Expr]) -> Result<Option<Claim>, String> {
        let (family, last) = name.rsplit_once('_').unwrap_or((name, ""));
        let comparison = ["eq", "ne", "lt", "le", "gt", "ge"].iter().position(|&own| own == last);
        Ok(Some(match (family, comparison.map(|at| Comparison::ALL[at]), name) {
            ("int" | "bool", Some(comparison), _) => self.pair(arguments, comparison)?,
            ("int_lin" | "bool_lin", Some(comparison), _) => {
                let [weights, vars, total] = exactly(arguments)?;
                let (weights, mut vars) = (weights.ints()?, self.vars(vars)?);
                same_length(&[weights.len(), vars.len()])?;
                if let Expr::IntVar(total) = *total {
                    vars.push(total);
                    Claim::Linear([&weights[..], &[-1]].concat().into(), vars, comparison, 0)
                } else {
                    Claim::Linear(weights, vars, comparison, total.int()?)
                }
            }
            (.., "bool2int") => self.pair(arguments, Comparison::Eq)?,
            (.., "bool_not" | "bool_xor") => self.pair(arguments, Comparison::Ne)?,
            (.., "int_plus") => {
                let vars = exactly::<3>(arguments)?.iter().map(|own| self.var(own));
                Claim::Linear([1, 1, -1].into(), vars.collect::<Result<_, _>>()?, Comparison::Eq, 0)
            }
            (.., "bool_and" | "bool_or") => {
                let [a, b] = exactly(arguments)?;
                let truths = vec![self.truth(a)?, self.truth(b)?];
                if last == "and" { Claim::All(truths) } else { Claim::Any(truths) }
            }
            (.., "bool_clause") => {
                let [positive, negative] = exactly(arguments)?;
                let mut truths = self.truths(positive)?;
                truths.extend(self.truths(negative)?.into_iter().map(|own| !own));
                Claim::Any(truths)
            }
            (.., "array_bool_and") => Claim::All(self.truths(&exactly::<1>(arguments)?[0])?),
            (.., "array_bool_or") => Claim::Any(self.truths(&exactly::<1>(arguments)?[0])?),
            (.., "array_bool_xor") => Claim::Odd(self.truths(&exactly::<1>(arguments)?[0])?),
            (.., "set_in") => {
                let [var, values] = exactly(arguments)?;
                Claim::Member(self.var(var)?, values.set()?)
            }
            _ => return Ok(None),
        }))
    }

    /// A number may be compared with a variable that could never take it.
    fn pair(&mut self, arguments: &[Expr], comparison: Comparison) -> Result<Claim, String> {
        Ok(match exactly(arguments)? {
            [var, number @ Expr::Int(_)] => {
                Claim::Linear([1].into(), vec![self.var(var)?], comparison, number.int()?)
            }
            [number @ Expr::Int(_), var] => Claim::Linear(
                [1].into(),
                vec![self.var(var)?],
                comparison.mirrored(),
                number.int()?,
            ),
            [a, b] => {
                Claim::Linear([1, -1].into(), vec![self.var(a)?, self.var(b)?], comparison, 0)
            }
        })
    }

    /// Says that a claim holds, or that it does not.
    fn assert(&mut self, claim: &Claim, holds: bool, condition: Option<Truth>) {
        let signed = |own: &Truth| if holds { *own } else { !*own };
        match (claim, holds) {
            (Claim::Linear(weights, vars, comparison, total), _) => {
                let comparison = if holds { *comparison } else { comparison.negated() };
                self.linear(condition, (weights, vars), comparison, *total);
            }
            (Claim::Member(var, values), true) if condition.is_none() => {
                self.restrict(*var, values)
            }
            (Claim::Member(var, values), is_in) => {
                self.add_if(condition, Kind::Member { values: values.clone(), is_in }, [*var]);
            }
            (Claim::Any(truths), true) | (Claim::All(truths), false) => {
                self.clause(condition, &Vec::from_iter(truths.iter().map(signed)));
            }
            (Claim::Any(truths) | Claim::All(truths), _) => {
                truths.iter().for_each(|own| self.clause(condition, &[signed(own)]));
            }
            (Claim::Odd(truths), _) => match truths.iter().copied().reduce(|a, b| self.xor(a, b)) {
                Some(is_odd) => self.clause(condition, &[signed(&is_odd)]),
                None if holds => self.clause(condition, &[]),
                None => {}
            },
        }
    }

    fn xor(&mut self, a: Truth, b: Truth) -> Truth {
        let differ = Truth::of(self.helper((0, 1)));
        for clause in [[a, b, !differ], [!a, !b, !differ], [!a, b, differ], [a, !b, differ]] {
            self.clause(None, &clause);
        }
        differ
    }

    /// Adds a predicate that gives one variable the value of a function, if it is one.
    fn function(&mut self, name: &str, arguments: &[Expr]) -> Result<bool, String> {
        match name {
            "int_abs" => {
                let [var, result] = self.each_var(arguments)?;
                self.abs(var, result);
            }
            "int_times" | "int_div" | "int_mod" | "int_pow" | "int_pow_fixed" | "int_min"
            | "int_max" => {
                let [a, b, result] = self.each_var(arguments)?;
                match name {
                    "int_times" => self.times(a, b, result),
                    "int_div" | "int_mod" => self.divide(a, b, result, name == "int_mod"),
                    "int_pow" | "int_pow_fixed" => self.power(a, b, result),
                    _ => self.add(Kind::Extremum { is_least: name == "int_min" }, [a, b, result]),
                }
            }
            "array_int_minimum" | "array_int_maximum" => {
                let [result, items] = exactly(arguments)?;
                let (result, items) = (self.var(result)?, self.vars(items)?);
                if items.is_empty() {
                    return Err("expected an array that is not empty".into());
                }
                let is_least = name == "array_int_minimum";
                self.add(Kind::Extremum { is_least }, items.into_iter().chain([result]));
            }
            "array_int_element"
            | "array_bool_element"
            | "array_var_int_element"
            | "array_var_bool_element" => {
                let [index, items, result] = exactly(arguments)?;
                let (index, result) = (self.var(index)?, self.var(result)?);
                self.clamp(index, (1, items.size() as i64));
                if let Ok(items) = items.values() {
                    self.add(Kind::Lookup { items, first: 1 }, [index, result]);
                } else {
                    let items = self.vars(items)?;
                    self.add(Kind::Element, [index].into_iter().chain(items).chain([result]));
                }
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    fn each_var<const N: usize>(&mut self, arguments: &[Expr]) -> Result<[Var; N], String> {
        let mut vars = [Var::at(0); N];
        for (var, expr) in vars.iter_mut().zip(exactly::<N>(arguments)?) {
            *var = self.var(expr)?;
        }
        Ok(vars)
    }
}

fn unknown(name: &str) -> String {
    match name.split(['_', '2']) {
        words if words.clone().any(|word| word == "float") => NO_FLOATS.into(),
        words if words.clone().any(|word| word == "set") => NO_SETS.into(),
        _ => "unknown predicate: compile the model with `minizinc --solver arcwise`".into(),
    }
}
