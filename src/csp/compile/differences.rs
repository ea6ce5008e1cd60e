//! Booleans that say whether two variables differ. Where a constraint has made those, others that only
//! compare the two variables use them instead.

use crate::csp::constraints::{AllDifferent, Condition};
use crate::csp::expression::{Comparison, Op, Tree};
use crate::csp::model::Shared;
use crate::csp::value::{Domain, Var};
use rustc_hash::FxHashMap;

#[derive(Default)]
pub(crate) struct Differences(FxHashMap<[Var; 2], Option<Var>>);

impl Differences {
    pub fn note(&mut self, [a, b]: [Var; 2], differ: Option<Var>) {
        self.0.insert([a.min(b), a.max(b)], differ);
    }

    /// That two variables are equal, or else that they differ.
    fn comparison(&self, a: Var, b: Var, are_equal: bool) -> Option<Tree<Var>> {
        if a == b {
            return Some(Tree::truth(are_equal));
        }
        let Some(differ) = *self.0.get(&[a.min(b), a.max(b)])? else {
            return Some(Tree::truth(!are_equal));
        };
        let sides =
            vec![Tree::variable(differ, &(0..=1).into()), Tree::number((!are_equal).into())];
        Tree::apply(Op::Compare(Comparison::Eq), sides).ok()
    }

    fn all_differ(&self, vars: &[Var]) -> Option<Tree<Var>> {
        let pairs =
            (0..vars.len()).flat_map(|at| vars[..at].iter().map(move |&other| (vars[at], other)));
        Tree::apply(
            Op::And,
            pairs.map(|(a, b)| self.comparison(a, b, false)).collect::<Option<_>>()?,
        )
        .ok()
    }

    /// `None` if no part of it changes.
    fn rewrite(&self, tree: &Tree<Var>) -> Option<Tree<Var>> {
        let vars: Option<Vec<Var>> =
            tree.operands.iter().map(|own| own.as_leaf().copied()).collect();
        match (&tree.op, vars.as_deref()) {
            (Op::Compare(Comparison::Eq), Some(&[a, b])) => self.comparison(a, b, true),
            (Op::Compare(Comparison::Ne) | Op::Distinct, Some(vars)) => self.all_differ(vars),
            (Op::Count | Op::In, Some([own, others @ ..])) => {
                let each = others.iter().map(|&other| self.comparison(*own, other, true));
                let op = if tree.op == Op::In { Op::Or } else { Op::Sum(vec![1; others.len()]) };
                Tree::apply(op, each.collect::<Option<_>>()?).ok()
            }
            _ => {
                let parts = Vec::from_iter(tree.operands.iter().map(|own| self.rewrite(own)));
                parts.iter().any(Option::is_some).then_some(())?;
                let each = parts
                    .into_iter()
                    .zip(&tree.operands)
                    .map(|(new, old)| new.unwrap_or_else(|| old.clone()));
                Tree::apply(tree.op.clone(), each.collect()).ok()
            }
        }
    }

    /// The same constraint in terms of the Booleans, if it compares their variables.
    pub fn restate(&self, constraint: &Shared, domains: &[Domain]) -> Option<Condition> {
        if self.0.is_empty() {
            return None;
        }
        let tree = if let Some(condition) = constraint.as_kind::<Condition>() {
            self.rewrite(&condition.tree)?
        } else if let Some(distinct) = constraint.as_kind::<AllDifferent>() {
            self.all_differ(distinct.plain()?)?
        } else {
            let &[a, b] = constraint.scope() else { return None };
            let equal = self.comparison(a, b, true).filter(|_| a != b)?;
            let is_equality = domains[a.index()].iter().all(|x| {
                domains[b.index()].iter().all(|y| constraint.is_satisfied(&[x, y]) == (x == y))
            });
            is_equality.then_some(equal)?
        };
        Some(Condition::new(tree))
    }
}
