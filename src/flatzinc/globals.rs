//! The global constraints that our library passes through whole.

use super::arguments::{Expr, exactly, same_length};
use super::error::out_of_range;
use super::problem::{Kind, Machine, Problem, Truth, fits};
use crate::csp::{Comparison, Domain, Value, Var};
use std::sync::Arc;

impl Problem {
    /// Adds a global constraint, if it is one.
    pub fn global(&mut self, name: &str, arguments: &[Expr]) -> Result<bool, String> {
        let prefixed = ["arcwise_", "fzn_"].iter().find_map(|prefix| name.strip_prefix(prefix));
        match prefixed.unwrap_or(name) {
            "all_different_int" => {
                let vars = self.vars(&exactly::<1>(arguments)?[0])?;
                self.add(Kind::AllDifferent, vars);
            }
            "table_int" | "table_bool" => self.table(exactly(arguments)?)?,
            "regular" => self.regular(exactly(arguments)?)?,
            "count_eq" => self.count(exactly(arguments)?)?,
            "global_cardinality_low_up" => {
                let [vars, values, least, most] = exactly(arguments)?;
                let (values, least, most) = (values.values()?, least.values()?, most.values()?);
                same_length(&[values.len(), least.len(), most.len()])?;
                let quotas = (0..values.len()).map(|at| [values[at], least[at], most[at]]);
                let vars = self.vars(vars)?;
                self.add(Kind::Cardinality(quotas.collect()), vars);
            }
            kind @ ("circuit" | "subcircuit") if name.starts_with("arcwise_") => {
                let [vars, first] = exactly(arguments)?;
                let vars = self.vars(vars)?;
                let first = self.number_from(first, vars.len(), &vars)?;
                self.add(Kind::Circuit { first, may_skip: kind == "subcircuit" }, vars);
            }
            "inverse" if name.starts_with("arcwise_") => {
                let [forward, first, backward, other_first] = exactly(arguments)?;
                let (forward, backward) = (self.vars(forward)?, self.vars(backward)?);
                let firsts = [
                    self.number_from(first, forward.len(), &backward)?,
                    self.number_from(other_first, backward.len(), &forward)?,
                ];
                self.add(
                    Kind::Inverse { middle: forward.len(), firsts },
                    [forward, backward].concat(),
                );
            }
            "disjunctive" => {
                let vars = self.columns(exactly::<2>(arguments)?)?;
                self.add(Kind::NoOverlap, vars);
            }
            "cumulative" => {
                let [tasks @ .., capacity] = exactly::<4>(arguments)?;
                let (vars, capacity) = (self.columns(tasks)?, self.var(capacity)?);
                self.add(Kind::Cumulative, vars.into_iter().chain([capacity]));
            }
            _ => return Ok(false),
        }
        Ok(true)
    }

    /// Arrays of one length, end to end.
    fn columns(&mut self, arrays: &[Expr]) -> Result<Vec<Var>, String> {
        let columns: Vec<Vec<Var>> =
            arrays.iter().map(|own| self.vars(own)).collect::<Result<_, _>>()?;
        same_length(&Vec::from_iter(columns.iter().map(Vec::len)))?;
        Ok(columns.concat())
    }

    /// Makes each variable one of `count` indexes, and returns the first of those.
    fn number_from(&mut self, first: &Expr, count: usize, vars: &[Var]) -> Result<Value, String> {
        let first = first.value()?;
        let indexes = (first.into(), i64::from(first) + count as i64 - 1);
        vars.iter().for_each(|&var| self.clamp(var, indexes));
        if fits(indexes) { Ok(first) } else { Err(out_of_range(indexes.1)) }
    }

    fn table(&mut self, [vars, rows]: &[Expr; 2]) -> Result<(), String> {
        let (vars, rows) = (self.vars(vars)?, rows.values()?);
        if vars.is_empty() || !rows.len().is_multiple_of(vars.len()) {
            return Err(format!("expected whole rows of {} values", vars.len()));
        }
        for (at, &var) in vars.iter().enumerate() {
            self.restrict(var, &Domain::from_iter(rows.chunks(vars.len()).map(|row| row[at])));
        }
        self.add(Kind::Table(rows), vars);
        Ok(())
    }

    fn regular(
        &mut self,
        [vars, states, symbols, targets, start, accepting]: &[Expr; 6],
    ) -> Result<(), String> {
        let (states, symbols, start) = (states.value()?, symbols.value()?, start.value()?);
        let (vars, targets) = (self.vars(vars)?, targets.values()?);
        let is_sound = targets.len() as i64 == i64::from(states) * i64::from(symbols)
            && targets.iter().all(|target| (0..=states).contains(target))
            && (1..=states).contains(&start);
        if !is_sound {
            return Err(format!(
                "expected {symbols} transitions from each state, and states from 1 to {states}"
            ));
        }
        vars.iter().for_each(|&var| self.clamp(var, (1, symbols.into())));
        let machine = Machine { symbols, targets, start, accepting: accepting.set()? };
        self.add(Kind::Regular(Arc::new(machine)), vars);
        Ok(())
    }

    fn count(&mut self, [items, value, count]: &[Expr; 3]) -> Result<(), String> {
        let (mut items, value, count) = (self.vars(items)?, self.var(value)?, self.var(count)?);
        let fixed = self.value(value).unwrap_or_else(|| {
            for item in &mut items {
                let (equal, difference) =
                    (Truth::of(self.helper((0, 1))), [(1, *item), (-1, value)]);
                self.compare(Some(equal), &difference, Comparison::Eq);
                self.compare(Some(!equal), &difference, Comparison::Ne);
                *item = equal.var;
            }
            1
        });
        self.clamp(count, (0, items.len() as i64));
        self.add(Kind::Count(fixed as Value), items.into_iter().chain([count]));
        Ok(())
    }
}
