//! Turns a condition into the built-in constraints that say the same, with no new variable.

use super::clausify::clausify;
use super::definition::Condition;
use crate::csp::constraints::all_different::AllDifferent;
use crate::csp::constraints::count::Count;
use crate::csp::constraints::element::Element;
use crate::csp::constraints::logic::{AllOf, AnyOf};
use crate::csp::constraints::member::Member;
use crate::csp::constraints::pair::Pair;
use crate::csp::constraints::relation::Relation;
use crate::csp::constraints::sum::{NotEqual, Sum};
use crate::csp::expression::{Comparison, LinearForm, Op, Tree};
use crate::csp::model::{Constraint, Shared};
use crate::csp::value::{Domain, Value, Var};
use std::sync::Arc;

/// A condition becomes a table if trying all its assignments takes no more steps than this.
const TABLE_STEPS: usize = 400_000;
/// The steps that testing single variables' values may take in all. Later tests are left to the
/// solver, which can be stopped.
pub(crate) const RESTRICTION_STEPS: usize = 50_000_000;

pub(crate) struct Selector<'a> {
    pub values_of: &'a dyn Fn(Var) -> &'a Domain,
    /// How many of [`RESTRICTION_STEPS`] are spent.
    pub steps: &'a mut usize,
}

impl Selector<'_> {
    /// The constraints that make the condition hold, or fail. What fits none stays a [`Condition`].
    pub fn select(&mut self, condition: &Tree<Var>, holds: bool) -> Vec<Shared> {
        let is_boolean =
            |own: &Tree<Var>| own.as_leaf().is_some_and(|&var| (self.values_of)(var).len() <= 2);
        if has_part(condition, &is_boolean)
            && let Some(clauses) = clausify(condition, holds, &|&var| (var, (self.values_of)(var)))
        {
            return clauses;
        }
        let operands = &condition.operands;
        match (&condition.op, holds) {
            (Op::Not, _) => self.select(&operands[0], !holds),
            (Op::And, true) | (Op::Or, false) => {
                operands.iter().flat_map(|part| self.select(part, holds)).collect()
            }
            (Op::And | Op::Or, _) if !self.is_small(condition) || is_clause(condition) => {
                let each = operands.iter().map(|part| AllOf::join(self.select(part, holds)));
                vec![Arc::new(AnyOf::of(each.collect()))]
            }
            (Op::In, _) if !self.is_small(condition) && self.member(condition, holds).is_none() => {
                let equal = |item: &Tree<Var>| compare(&operands[0], Comparison::Eq, item);
                self.select(&logical(Op::Or, operands[1..].iter().map(equal).collect()), holds)
            }
            _ => vec![self.atom(condition, holds)],
        }
    }

    /// Whether it is worth trying all its assignments.
    pub fn is_small(&self, tree: &Tree<Var>) -> bool {
        let vars = tree.leaves(|&var| Some(var));
        let steps = |steps: usize, &var: &Var| {
            let values =
                Some((self.values_of)(var)).filter(|own| own.span() <= 64 || vars.len() == 1)?;
            steps.checked_mul(values.len()).filter(|&steps| steps <= TABLE_STEPS)
        };
        vars.iter().try_fold(tree.size, steps).is_some()
            && !has_part(tree, &|own| own.op == Op::Leading)
    }

    fn atom(&mut self, condition: &Tree<Var>, holds: bool) -> Shared {
        if let Some(member) = self.member(condition, holds) {
            return Arc::new(member);
        }
        let whole =
            if holds { condition.clone() } else { logical(Op::Not, vec![condition.clone()]) };
        let (whole, is_small) = (Condition::new(whole), self.is_small(condition));
        if let ([var], true) = (whole.scope(), is_small) {
            let values = (self.values_of)(*var);
            *self.steps = self.steps.saturating_add(condition.size.saturating_mul(values.len()));
            if *self.steps <= RESTRICTION_STEPS {
                let values = values.filter(|value| whole.is_satisfied(&[value]));
                return Arc::new(Member { var: *var, values });
            }
        }
        let special = match comparison_of(condition, holds) {
            Some((left, comparison, right)) => {
                let sides = [(left, comparison, right), (right, comparison.mirrored(), left)];
                let form = LinearForm::difference(left, right, &mut |_| None);
                form.and_then(|form| linear(form, comparison, is_small))
                    .or_else(|| sides.into_iter().find_map(count))
                    .or_else(|| sides.into_iter().find_map(element))
            }
            None if holds && condition.op == Op::Distinct => {
                let view = |item| LinearForm::of(item, &mut |_| None)?.as_view();
                let views: Option<Vec<(Var, Value)>> =
                    condition.operands.iter().map(view).collect();
                views.map(|views| Arc::new(AllDifferent::with_offsets(views)) as Shared)
            }
            None => None,
        };
        special.unwrap_or_else(|| match is_small {
            true => Arc::new(Relation::new(whole.scope().to_vec(), move |v| whole.is_satisfied(v))),
            false => Arc::new(whole),
        })
    }

    /// A variable against fixed numbers, worked out with no look at its values.
    fn member(&self, condition: &Tree<Var>, holds: bool) -> Option<Member> {
        let member = if let (Op::In, [own, items @ ..]) = (&condition.op, &condition.operands[..]) {
            let items: Vec<i64> =
                items.iter().map(|item| item.constant()).collect::<Option<_>>()?;
            let values = items.into_iter().filter_map(|item| item.try_into().ok()).collect();
            Member { var: *own.as_leaf()?, values }
        } else {
            let (left, comparison, right) = comparison_of(condition, true)?;
            let form = LinearForm::difference(left, right, &mut |_| None)?;
            let (var, comparison, bound) = match form.terms[..] {
                [(1, var)] => (var, comparison, -form.constant),
                [(-1, var)] => (var, comparison.mirrored(), form.constant),
                _ => return None,
            };
            let values = match totals(comparison, bound) {
                Some(totals) => Domain::between(*totals.start(), *totals.end()),
                None => Domain::between(bound, bound).complement(),
            };
            Member { var, values }
        };
        Some(if holds { member } else { member.opposite() })
    }
}

fn has_part(tree: &Tree<Var>, is_wanted: &impl Fn(&Tree<Var>) -> bool) -> bool {
    is_wanted(tree) || tree.operands.iter().any(|operand| has_part(operand, is_wanted))
}

fn logical(op: Op<Var>, operands: Vec<Tree<Var>>) -> Tree<Var> {
    Tree::apply(op, operands).expect("logic cannot overflow")
}

pub(crate) fn compare(left: &Tree<Var>, comparison: Comparison, right: &Tree<Var>) -> Tree<Var> {
    logical(Op::Compare(comparison), vec![left.clone(), right.clone()])
}

/// Whether it is a choice among three or more conditions, each on one variable.
fn is_clause(choice: &Tree<Var>) -> bool {
    let vars = |tree: &Tree<Var>| tree.leaves(|&var| Some(var)).len();
    vars(choice) > 2 && choice.operands.iter().all(|part| vars(part) == 1)
}

type Sides<'t> = (&'t Tree<Var>, Comparison, &'t Tree<Var>);

/// A comparison with a side that has no value is false, and so is its negated form.
pub(crate) fn comparison_of(condition: &Tree<Var>, holds: bool) -> Option<Sides<'_>> {
    let (Op::Compare(comparison), [left, right]) = (&condition.op, &condition.operands[..]) else {
        return None;
    };
    (holds || !(left.interval.partial || right.interval.partial))
        .then(|| (left, if holds { *comparison } else { comparison.negated() }, right))
}

/// The numbers that compare so with `total`, unless they are all but that one.
fn totals(comparison: Comparison, total: i64) -> Option<std::ops::RangeInclusive<i64>> {
    Some(match comparison {
        Comparison::Eq => total..=total,
        Comparison::Lt => i64::MIN..=total - 1,
        Comparison::Le => i64::MIN..=total,
        Comparison::Gt => total + 1..=i64::MAX,
        Comparison::Ge => total..=i64::MAX,
        Comparison::Ne => return None,
    })
}

/// `form` against 0. It is `None` only for a small one that is better as a table.
pub(crate) fn linear(form: LinearForm, comparison: Comparison, is_small: bool) -> Option<Shared> {
    let total = -form.constant;
    Some(match (totals(comparison, total), &form.terms[..]) {
        (None, &[(1, a), (-1, b)]) if total == 0 => Arc::new(AllDifferent::new([a, b])),
        (_, &[(1, a), (-1, b)]) if is_small => Arc::new(Pair::new(a, b, move |a, b| {
            comparison.holds(i64::from(a) - i64::from(b), total)
        })),
        (Some(totals), _) => Arc::new(Sum::weighted(form.terms, totals)),
        (None, terms) if is_small && terms.len() <= 3 => return None,
        (None, _) => Arc::new(NotEqual::new(form.terms, total)),
    })
}

pub(crate) fn constant_value(tree: &Tree<Var>) -> Option<Value> {
    tree.constant()?.try_into().ok()
}

fn plain_vars(trees: &[Tree<Var>]) -> Option<Vec<Var>> {
    trees.iter().map(|tree| tree.as_leaf().copied()).collect()
}

/// `count(value, variables)`, against a number.
fn count((count, comparison, bound): Sides) -> Option<Shared> {
    let (value, items) = count.operands.split_first().filter(|_| count.op == Op::Count)?;
    let (value, vars, bound) = (constant_value(value)?, plain_vars(items)?, bound.constant()?);
    let counts: Domain =
        (0..=vars.len() as Value).filter(|&count| comparison.holds(count.into(), bound)).collect();
    Some(Arc::new(Count::new(vars, [value], counts)))
}

/// `variables[variable]`, equal to a number or a variable.
fn element((item, comparison, result): Sides) -> Option<Shared> {
    let is_element = item.op == Op::Index && comparison == Comparison::Eq;
    let vars = plain_vars(&item.operands).filter(|_| is_element)?;
    let (index, list) = (vars[0], vars[1..].iter().copied());
    Some(Arc::new(match result.as_leaf() {
        Some(&result) => Element::new(list, index, result),
        None => Element::with_value(list, index, constant_value(result)?),
    }))
}
