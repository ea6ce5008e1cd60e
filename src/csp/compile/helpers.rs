//! Helper variables: each equals one part of an expression, and equal parts share one.

use super::differences::Differences;
use super::flat_model::FlatModel;
use crate::csp::constraints::{
    Element, Extremum, Formula, LowPart, Member, Occurrences, Product, RESTRICTION_STEPS, Selector,
    Sum, Table, compare, constant_value,
};
use crate::csp::expression::{Comparison, Interval, LinearForm, Op, Tree};
use crate::csp::model::{Constraint, ConstraintId, Decomposer, Model, Shared, assignments};
use crate::csp::store::Flag;
use crate::csp::value::{Domain, Value, Var};
use rustc_hash::FxHashMap;
use std::sync::Arc;

/// A part on so few variables, with so few assignments, is defined by a table.
const MOST_TABLE_VARS: usize = 3;
const MOST_TABLE_ROWS: usize = 4096;

pub(crate) struct Flattener {
    pub flat: FlatModel,
    /// The constraint that is being broken up.
    pub origin: ConstraintId,
    /// Booleans that must be made to equal their conditions.
    pub unposted: Vec<(Var, Tree<Var>)>,
    known: FxHashMap<Tree<Var>, Var>,
    low_parts: FxHashMap<Var, (Var, Value)>,
    pub differences: Differences,
    steps: usize,
}

impl Decomposer for Flattener {
    fn values_of(&self, var: Var) -> &Domain {
        &self.flat.domains[var.index()]
    }

    fn variable(&mut self, values: Domain) -> Var {
        self.flat.domains.push(values);
        Var::at(self.flat.domains.len() - 1)
    }

    fn add_shared(&mut self, constraint: Shared) {
        self.flat.constraints.push(constraint);
        self.flat.origins.push(self.origin);
    }

    fn make_low_part(&mut self, var: Var, cap: Value) -> Var {
        let (values, mut part) = (self.values_of(var), var);
        if values.ceiling(cap.into()).is_some() {
            let low = values.iter().take_while(|&value| value < cap).chain([cap]).collect();
            part = self.variable(low);
            self.add(LowPart { vars: [var, part], cap });
        }
        self.low_parts.entry(var).or_insert((part, cap));
        part
    }

    fn low_part(&self, var: Var) -> Option<(Var, Value)> {
        self.low_parts.get(&var).copied()
    }

    fn note_difference(&mut self, pair: [Var; 2], differ: Option<Var>) {
        self.differences.note(pair, differ);
    }
}

impl Flattener {
    pub fn new(model: &Model) -> Flattener {
        let (flat, known) = (FlatModel::variables_of(model), FxHashMap::default());
        Flattener {
            flat,
            origin: ConstraintId(0),
            unposted: Vec::new(),
            known,
            low_parts: FxHashMap::default(),
            differences: Differences::default(),
            steps: 0,
        }
    }

    pub fn add(&mut self, constraint: impl Constraint) {
        self.add_shared(Arc::new(constraint));
    }

    pub fn restrict(&mut self, member: &Member) {
        let domain = &mut self.flat.domains[member.var.index()];
        *domain = domain.intersection(&member.values);
    }

    pub fn with_selector<T>(&mut self, work: impl FnOnce(&mut Selector) -> T) -> T {
        let domains = &self.flat.domains;
        work(&mut Selector { values_of: &|var| &domains[var.index()], steps: &mut self.steps })
    }

    /// A variable that equals the tree. A helper always has a value, so a tree that may have none
    /// gets one only where a value `is_required`.
    pub fn variable_for(&mut self, tree: &Tree<Var>, is_required: bool) -> Option<Var> {
        if let Some(&var) = tree.as_leaf().or_else(|| self.known.get(tree)) {
            return Some(var);
        }
        let var = (is_required || !tree.interval.partial)
            .then(|| self.define(tree, None, is_required))??;
        self.known.insert(tree.clone(), var);
        Some(var)
    }

    /// A variable and an offset that add up to the tree.
    pub fn view_of(&mut self, tree: &Tree<Var>, is_required: bool) -> Option<(Var, Value)> {
        let view = LinearForm::of(tree, &mut |_| None).and_then(|form| form.as_view());
        view.or_else(|| Some((self.variable_for(tree, is_required)?, 0)))
    }

    fn variables_for(&mut self, trees: &[Tree<Var>], is_required: bool) -> Option<Vec<Var>> {
        trees.iter().map(|tree| self.variable_for(tree, is_required)).collect()
    }

    fn ranging(&mut self, range: Interval) -> Option<Var> {
        Some(
            self.variable(
                (Value::try_from(range.least).ok()?..=range.most.try_into().ok()?).into(),
            ),
        )
    }

    /// Makes `result` equal the tree, or else a new variable.
    pub fn define(
        &mut self,
        tree: &Tree<Var>,
        result: Option<Var>,
        is_required: bool,
    ) -> Option<Var> {
        let result_of = |own: &mut Self| result.or_else(|| own.ranging(tree.interval));
        let operands = &tree.operands[..];
        let is_linear = LinearForm::of(tree, &mut |_| None).is_some();
        if let Some(var) = (!is_linear).then(|| self.tabulate(tree, result)).flatten() {
            return Some(var);
        }
        let varying = operands.iter().filter(|operand| operand.constant().is_none()).count();
        match (&tree.op, operands) {
            _ if tree.constant().is_some() && result.is_none() => self.ranging(tree.interval),
            (Op::Product, [rest @ .., last]) if varying > 1 => {
                let rest =
                    if let [only] = rest { only.clone() } else { apply_op(Op::Product, rest)? };
                let factors = self.variables_for(&[rest, last.clone()], is_required)?;
                let result = result_of(self)?;
                self.add(Product([factors[0], factors[1], result]));
                Some(result)
            }
            (Op::Abs | Op::Min | Op::Max, _) => {
                let mut items = self.variables_for(operands, is_required)?;
                if tree.op == Op::Abs {
                    let own = Tree::variable(items[0], &self.flat.domains[items[0].index()]);
                    items.push(self.variable_for(&apply_op(Op::Sum(vec![-1]), &[own])?, false)?);
                }
                let result = result_of(self)?;
                self.restrict(&Member { var: result, values: hull_of(tree.interval) });
                self.add(Extremum::new(result, &items, tree.op == Op::Min));
                Some(result)
            }
            (Op::Quotient | Op::Remainder, [dividend, divisor]) => {
                let [quotient, remainder] = self.divide(dividend, divisor, is_required)?;
                let own = if tree.op == Op::Quotient { quotient } else { remainder };
                result
                    .into_iter()
                    .for_each(|to| self.add(Sum::weighted([(1, own), (-1, to)], 0..=0)));
                Some(own)
            }
            (Op::Index, [index, items @ ..]) => {
                // An item that is not picked need have no value.
                let items = self.variables_for(items, false)?;
                let (index, result) = (self.variable_for(index, is_required)?, result_of(self)?);
                self.add(Element::new(items, index, result));
                Some(result)
            }
            (Op::Count, [value, items @ ..]) if constant_value(value).is_some() => {
                let (items, result) = (self.variables_for(items, is_required)?, result_of(self)?);
                self.add(Occurrences::new(&items, constant_value(value)?, result));
                Some(result)
            }
            (Op::Count, [value, items @ ..]) if !tree.interval.partial => {
                let matches: Vec<_> =
                    items.iter().map(|own| compare(own, Comparison::Eq, value)).collect();
                self.define(&apply_op(Op::Sum(vec![1; items.len()]), &matches)?, result, false)
            }
            (Op::Leading, _) => {
                let own = self.leading(operands)?;
                result
                    .into_iter()
                    .for_each(|to| self.add(Sum::weighted([(1, own), (-1, to)], 0..=0)));
                Some(own)
            }
            (Op::Sum(_) | Op::Product | Op::Number(_), _) => {
                let form = LinearForm::of(tree, &mut |part| self.variable_for(part, is_required))?;
                let (total, result) = (form.constant.checked_neg()?, result_of(self)?);
                self.add(Sum::weighted(
                    form.terms.into_iter().chain([(-1, result)]),
                    total..=total,
                ));
                Some(result)
            }
            _ if tree.is_condition() && result.is_none() => {
                let flag = self.variable((0..=1).into());
                self.unposted.push((flag, tree.clone()));
                Some(flag)
            }
            _ => None,
        }
    }

    /// How many of the conditions hold before the first that fails.
    fn leading(&mut self, conditions: &[Tree<Var>]) -> Option<Var> {
        const MOST: usize = 63;
        if conditions.len() > MOST {
            let (front, back) = conditions.split_at(MOST);
            let gate = apply_op(Op::And, &conditions[..=MOST])?;
            let halves = [
                apply_op(Op::Leading, front)?,
                apply_op(Op::Leading, &[&[gate], &back[1..]].concat())?,
            ];
            return self.variable_for(&apply_op(Op::Sum(vec![1, 1]), &halves)?, false);
        }
        let flags: Vec<Flag> =
            conditions.iter().map(|own| self.flag_for(own)).collect::<Option<_>>()?;
        let counts = Domain::from(0..=flags.len() as Value);
        let (result, mut formula) = (self.variable(counts.clone()), Formula::default());
        for (flag, before) in flags.into_iter().zip(0..) {
            formula.clause([flag, Flag::testing(result, &counts, |count| count <= before)?]);
            formula.clause([!flag, Flag::testing(result, &counts, |count| count != before)?]);
        }
        formula.finish().into_iter().for_each(|own| self.add_shared(own));
        Some(result)
    }

    /// A flag that holds just when the condition does.
    fn flag_for(&mut self, condition: &Tree<Var>) -> Option<Flag> {
        let holds = |value: Value| condition.value(&|_| value.into()) == Some(1);
        if let [var] = condition.leaves(|&var| Some(var))[..]
            && let Some(flag) = Flag::testing(var, self.values_of(var), holds)
        {
            return Some(flag);
        }
        self.variable_for(condition, false).map(Flag::boolean)
    }

    /// The quotient and the remainder: `dividend = divisor * quotient + remainder`, with the
    /// remainder from 0 to below the divisor's magnitude.
    fn divide(
        &mut self,
        dividend: &Tree<Var>,
        divisor: &Tree<Var>,
        is_required: bool,
    ) -> Option<[Var; 2]> {
        let both = [dividend.clone(), divisor.clone()];
        let [quotient, remainder] =
            [apply_op(Op::Quotient, &both)?, apply_op(Op::Remainder, &both)?];
        // All that can fail comes first: a new variable with no definition would multiply counts.
        let reach = dividend.interval.magnitude() + divisor.interval.magnitude();
        let multiples = Interval::new(-reach, reach);
        let fits = |range: Interval| hull_of(range).len() as i128 == range.most - range.least + 1;
        if !(fits(quotient.interval) && fits(remainder.interval)) {
            return None;
        }
        let whole = self.variable_for(dividend, is_required)?;
        let varying = match divisor.constant() {
            Some(_) => None,
            None if fits(multiples) => {
                let magnitude = apply_op(Op::Abs, &both[1..])?;
                Some(self.variables_for(&[divisor.clone(), magnitude], is_required)?)
            }
            None => return None,
        };
        let [times, left] = [self.ranging(quotient.interval)?, self.ranging(remainder.interval)?];
        let multiple = match (divisor.constant(), varying) {
            (Some(by), _) => {
                self.restrict(&Member { var: left, values: Domain::between(0, by.abs() - 1) });
                (by, times)
            }
            (None, vars) => {
                let (vars, multiple) = (vars?, self.ranging(multiples)?);
                self.add(Product([vars[0], times, multiple]));
                self.add(Sum::weighted([(1, left), (-1, vars[1])], i64::MIN..=-1));
                (1, multiple)
            }
        };
        self.add(Sum::weighted([multiple, (1, left), (-1, whole)], 0..=0));
        self.known.extend([(quotient, times), (remainder, left)]);
        Some([times, left])
    }

    /// Lists a small part's value for each assignment, which gives full arc consistency.
    fn tabulate(&mut self, tree: &Tree<Var>, result: Option<Var>) -> Option<Var> {
        let vars = tree.leaves(|&var| Some(var));
        let values_of = |var: &Var| &self.flat.domains[var.index()];
        let count =
            vars.iter().try_fold(1, |rows: usize, var| rows.checked_mul(values_of(var).len()))?;
        let are_narrow = vars.iter().chain(&result).all(|var| values_of(var).span() <= 64);
        if vars.len() > MOST_TABLE_VARS
            || count > MOST_TABLE_ROWS
            || !are_narrow
            || self.steps > RESTRICTION_STEPS
        {
            return None;
        }
        let mut rows = Vec::new();
        for mut row in assignments(&vars.iter().map(values_of).cloned().collect::<Vec<_>>(), &[]) {
            if let Some(value) =
                tree.value(&|var| row[vars.partition_point(|own| own < var)].into())
            {
                row.push(value.try_into().ok()?);
                rows.push(row);
            }
        }
        self.steps += count * tree.size;
        let values: Domain = rows.iter().map(|row| row[vars.len()]).collect();
        let result = result.or_else(|| (values.span() <= 64).then(|| self.variable(values)))?;
        self.add(Table::new(vars.into_iter().chain([result]), rows));
        Some(result)
    }
}

fn apply_op(op: Op<Var>, operands: &[Tree<Var>]) -> Option<Tree<Var>> {
    Tree::apply(op, operands.to_vec()).ok()
}

fn hull_of(range: Interval) -> Domain {
    Domain::between(range.least as i64, range.most as i64)
}
