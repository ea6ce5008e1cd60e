//! An expression as a weighted sum of variables and a constant.

use super::tree::{Op, Tree};
use crate::csp::value::{Value, Var};

#[derive(Default)]
pub(crate) struct LinearForm {
    pub terms: Vec<(i64, Var)>,
    pub constant: i64,
}

/// Gives a variable for a part that is not linear, if there can be one.
type Helper<'h> = &'h mut dyn FnMut(&Tree<Var>) -> Option<Var>;

impl LinearForm {
    pub fn of(tree: &Tree<Var>, helper: Helper) -> Option<LinearForm> {
        let mut form = LinearForm::default();
        form.add(tree, 1, helper).map(|()| form)
    }

    /// `left - right`, if that and its constant fit in 64 bits with room to spare.
    pub fn difference(left: &Tree<Var>, right: &Tree<Var>, helper: Helper) -> Option<LinearForm> {
        let mut form = LinearForm::of(left, helper)?;
        form.add(right, -1, helper)?;
        let reach = left.interval.magnitude() + right.interval.magnitude();
        (reach + i128::from(form.constant).abs() < i64::MAX.into()).then_some(form)
    }

    fn add(&mut self, tree: &Tree<Var>, factor: i64, helper: Helper) -> Option<()> {
        let varying = || tree.operands.iter().filter(|operand| operand.constant().is_none());
        match (&tree.op, tree.constant()) {
            (_, Some(number)) => {
                self.constant = self.constant.checked_add(number.checked_mul(factor)?)?
            }
            (Op::Leaf(var), _) => self.terms.push((factor, *var)),
            (Op::Sum(weights), _) => {
                for (operand, &weight) in tree.operands.iter().zip(weights) {
                    self.add(operand, factor.checked_mul(weight)?, helper)?;
                }
            }
            (Op::Product, _) if varying().count() == 1 => {
                let mut constants = tree.operands.iter().filter_map(|operand| operand.constant());
                self.add(varying().next()?, constants.try_fold(factor, i64::checked_mul)?, helper)?
            }
            _ => self.terms.push((factor, helper(tree)?)),
        }
        Some(())
    }

    /// The variable and its offset, if it is no more than that.
    pub fn as_view(&self) -> Option<(Var, Value)> {
        let [(1, var)] = self.terms[..] else { return None };
        Some((var, self.constant.try_into().ok()?))
    }
}
