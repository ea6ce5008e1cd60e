//! Builds expressions and conditions with Rust's own operators.

use super::definition::{Condition, on_domains};
use crate::csp::expression::{Comparison, Op, Tree};
use crate::csp::model::{LARGEST_OBJECTIVE, Model, Objective};
use crate::csp::value::{Domain, Value, Var};
use std::ops;

/// A number that depends on variables, built with `+`, `-`, `*`, `/` and `%`.
///
/// Division is Euclidean. A zero divisor, or an index outside its list, makes the comparison around
/// it false. The arithmetic is 64-bit, and a model refuses what could overflow.
#[derive(Clone)]
pub struct Expr(
    /// Terms with their signs. A long sum stays flat.
    Vec<(i64, Tree<Var>)>,
);

fn apply(op: Op<Var>, operands: impl IntoIterator<Item = impl Into<Expr>>) -> Tree<Var> {
    let operands = operands.into_iter().map(|operand| operand.into().tree()).collect();
    Tree::apply(op, operands).expect("an expression's constants must fit in 64 bits")
}

impl Expr {
    fn of(tree: Tree<Var>) -> Expr {
        Expr(vec![(1, tree)])
    }

    fn tree(mut self) -> Tree<Var> {
        if let [(1, _)] = self.0[..] {
            return self.0.remove(0).1;
        }
        let (signs, terms): (Vec<i64>, Vec<Tree<Var>>) = self.0.into_iter().unzip();
        apply(Op::Sum(signs), terms.into_iter().map(Expr::of))
    }

    /// Its absolute value.
    pub fn abs(self) -> Expr {
        Expr::of(apply(Op::Abs, [self]))
    }

    /// The least of some numbers.
    ///
    /// # Panics
    /// If there are none.
    pub fn min_of(items: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
        Expr::extreme(Op::Min, items)
    }

    /// The greatest of some numbers.
    ///
    /// # Panics
    /// If there are none.
    pub fn max_of(items: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
        Expr::extreme(Op::Max, items)
    }

    fn extreme(op: Op<Var>, items: impl IntoIterator<Item = impl Into<Expr>>) -> Expr {
        let mut items = items.into_iter().peekable();
        assert!(items.peek().is_some(), "there is no least or greatest of no numbers");
        Expr::of(apply(op, items))
    }

    /// The item of a list that `index` picks, counting from 1.
    pub fn item(list: impl IntoIterator<Item = impl Into<Expr>>, index: impl Into<Expr>) -> Expr {
        Expr::of(apply(
            Op::Index,
            [index.into()].into_iter().chain(list.into_iter().map(Into::into)),
        ))
    }

    /// How many of the items equal `value`.
    pub fn count(items: impl IntoIterator<Item = impl Into<Expr>>, value: impl Into<Expr>) -> Expr {
        Expr::of(apply(
            Op::Count,
            [value.into()].into_iter().chain(items.into_iter().map(Into::into)),
        ))
    }
}

impl From<Var> for Expr {
    /// Its values are looked up once it is in a model.
    fn from(var: Var) -> Expr {
        Expr::of(Tree::variable(var, &Domain::default()))
    }
}

impl From<&Var> for Expr {
    fn from(var: &Var) -> Expr {
        Expr::from(*var)
    }
}

impl From<i64> for Expr {
    fn from(number: i64) -> Expr {
        Expr::of(Tree::number(number))
    }
}

impl From<Value> for Expr {
    fn from(number: Value) -> Expr {
        i64::from(number).into()
    }
}

impl From<Condition> for Expr {
    fn from(condition: Condition) -> Expr {
        Expr::of(condition.tree)
    }
}

impl<T: Into<Expr>> std::iter::Sum<T> for Expr {
    fn sum<I: Iterator<Item = T>>(terms: I) -> Expr {
        Expr(terms.flat_map(|term| term.into().0).collect())
    }
}

impl ops::Neg for Expr {
    type Output = Expr;

    fn neg(self) -> Expr {
        Expr(self.0.into_iter().map(|(sign, term)| (-sign, term)).collect())
    }
}

impl ops::Neg for Var {
    type Output = Expr;

    fn neg(self) -> Expr {
        -Expr::from(self)
    }
}

fn plus(mut left: Expr, right: Expr) -> Expr {
    left.0.extend(right.0);
    left
}

/// Gives an operator to expressions and variables, and to a number on the left of either.
macro_rules! operator {
    ($name:ident, $method:ident, $work:expr) => {
        operator!($name, $method, $work, <R: Into<Expr>> Expr, R);
        operator!($name, $method, $work, <R: Into<Expr>> Var, R);
        operator!($name, $method, $work, <> Value, Expr);
        operator!($name, $method, $work, <> Value, Var);
    };
    ($name:ident, $method:ident, $work:expr, <$($any:ident: $bound:path)?> $left:ty, $right:ty) => {
        impl<$($any: $bound)?> ops::$name<$right> for $left {
            type Output = Expr;

            fn $method(self, right: $right) -> Expr {
                let work: fn(Expr, Expr) -> Expr = $work;
                work(self.into(), right.into())
            }
        }
    };
}

operator!(Add, add, plus);
operator!(Sub, sub, |left, right| plus(left, ops::Neg::neg(right)));
operator!(Mul, mul, |left, right| Expr::of(apply(Op::Product, [left, right])));
operator!(Div, div, |left, right| Expr::of(apply(Op::Quotient, [left, right])));
operator!(Rem, rem, |left, right| Expr::of(apply(Op::Remainder, [left, right])));

/// Rust's own comparison operators can only give a `bool`, so these are methods.
macro_rules! comparisons {
    ($($name:ident $comparison:ident $doc:literal),*) => {
        comparisons!(Expr: $($name $comparison $doc),*);
        comparisons!(Var: $($name $comparison $doc),*);
    };
    ($on:ty: $($name:ident $comparison:ident $doc:literal),*) => {
        impl $on {$(
            #[doc = concat!("The condition `self ", $doc, " other`.")]
            pub fn $name(self, other: impl Into<Expr>) -> Condition {
                let sides: [Expr; 2] = [self.into(), other.into()];
                Condition::new(apply(Op::Compare(Comparison::$comparison), sides))
            }
        )*}
    };
}

comparisons!(
    equals Eq "==", differs_from Ne "!=", less_than Lt "<", at_most Le "<=", greater_than Gt ">",
    at_least Ge ">="
);

impl Var {
    /// The condition that a Boolean variable is 1.
    pub fn is_true(self) -> Condition {
        self.equals(1)
    }
}

impl Condition {
    /// Every one of them holds.
    pub fn all(conditions: impl IntoIterator<Item = Condition>) -> Condition {
        Condition::joined(Op::And, conditions)
    }

    /// At least one of them holds.
    pub fn any(conditions: impl IntoIterator<Item = Condition>) -> Condition {
        Condition::joined(Op::Or, conditions)
    }

    /// The numbers all differ.
    pub fn distinct(items: impl IntoIterator<Item = impl Into<Expr>>) -> Condition {
        Condition::new(apply(Op::Distinct, items))
    }

    /// If this holds, so does `then`.
    pub fn implies(self, then: Condition) -> Condition {
        !self | then
    }

    /// A long chain stays flat.
    fn joined(op: Op<Var>, conditions: impl IntoIterator<Item = Condition>) -> Condition {
        let parts =
            |Condition { tree, .. }| if tree.op == op { tree.operands.clone() } else { vec![tree] };
        Condition::new(apply(op.clone(), conditions.into_iter().flat_map(parts).map(Expr::of)))
    }
}

impl ops::BitAnd for Condition {
    type Output = Condition;

    fn bitand(self, other: Condition) -> Condition {
        Condition::all([self, other])
    }
}

impl ops::BitOr for Condition {
    type Output = Condition;

    fn bitor(self, other: Condition) -> Condition {
        Condition::any([self, other])
    }
}

impl ops::Not for Condition {
    type Output = Condition;

    fn not(self) -> Condition {
        Condition::new(apply(Op::Not, [self]))
    }
}

impl Model {
    /// Makes [`Solver::optimize`](crate::Solver::optimize) look for the least `objective`, in the
    /// place of any earlier one. The solutions stay the same.
    ///
    /// # Panics
    /// As [`Model::add`] does.
    pub fn minimize(&mut self, objective: impl Into<Expr>) {
        self.aim(objective.into(), false);
    }

    /// Like [`Model::minimize`], for the greatest.
    pub fn maximize(&mut self, objective: impl Into<Expr>) {
        self.aim(objective.into(), true);
    }

    fn aim(&mut self, objective: Expr, maximizes: bool) {
        let value = on_domains(&objective.tree(), &self.domains).ok();
        let value = value.filter(|value| value.interval.magnitude() <= LARGEST_OBJECTIVE);
        let value = value.expect("the objective must fit in 61 bits");
        self.objective = Some(Objective { value, maximizes });
    }
}
