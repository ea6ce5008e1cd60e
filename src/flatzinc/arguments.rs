//! What an expression can be, and reading a predicate's arguments as the types that it takes.

use super::error::{NO_FLOATS, out_of_range};
use super::problem::{Problem, Range, Truth, fits};
use crate::csp::{Domain, Value, Var};
use std::rc::Rc;
use std::sync::Arc;

/// An expression, with what its names stand for in their place.
#[derive(Clone)]
pub(super) enum Expr<'t> {
    Bool(bool),
    Int(i64),
    Float,
    Text,
    Range(Range),
    Set(Rc<Domain>),
    IntVar(Var),
    BoolVar(Var),
    /// Many constraints may share one of these.
    Ints(Arc<[i64]>),
    Array(Rc<[Expr<'t>]>),
    Annotation(&'t str, Rc<[Expr<'t>]>),
}

/// With less than this, a weighted sum of any length fits in 128 bits, and its negation in 64.
const HEAVIEST: u64 = 1 << 62;

impl<'t> Expr<'t> {
    fn mismatch(&self, wanted: &str) -> String {
        let found = match self {
            Expr::Float => return NO_FLOATS.into(),
            Expr::Bool(_) => "a Boolean",
            Expr::Int(_) => "an integer",
            Expr::Text => "a string",
            Expr::Range(_) | Expr::Set(_) => "a set",
            Expr::IntVar(_) => "an integer variable",
            Expr::BoolVar(_) => "a Boolean variable",
            Expr::Ints(_) | Expr::Array(_) => "an array",
            Expr::Annotation(..) => "an annotation",
        };
        format!("expected {wanted}, found {found}")
    }

    pub fn int(&self) -> Result<i64, String> {
        match *self {
            Expr::Int(number) if number.unsigned_abs() < HEAVIEST => Ok(number),
            Expr::Int(number) => Err(out_of_range(number)),
            _ => Err(self.mismatch("an integer")),
        }
    }

    /// An integer or a Boolean that a variable could take.
    pub fn value(&self) -> Result<Value, String> {
        let number = if let Expr::Bool(own) = *self { own.into() } else { self.int()? };
        number.try_into().map_err(|_| out_of_range(number))
    }

    pub fn set(&self) -> Result<Domain, String> {
        match *self {
            Expr::Set(ref values) => Ok(Domain::clone(values)),
            Expr::Range(own) if own.0 > own.1 || fits(own) => Ok(Domain::between(own.0, own.1)),
            Expr::Range((least, most)) => Err(out_of_range(format_args!("{least}..{most}"))),
            _ => Err(self.mismatch("a set of integers")),
        }
    }

    /// The first and last of a set with no gaps.
    pub fn index_range(&self) -> Result<Range, String> {
        match self.set()?.runs()[..] {
            [] => Ok((1, 0)),
            [(first, last)] => Ok((first.into(), last.into())),
            _ => Err("expected a range of indexes".into()),
        }
    }

    /// Reads each item of an array.
    pub fn each<T>(
        &self,
        read: impl FnMut(&Expr<'t>) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        let mut read = read;
        match self {
            Expr::Ints(numbers) => numbers.iter().map(|&own| read(&Expr::Int(own))).collect(),
            Expr::Array(items) => items.iter().map(read).collect(),
            _ => Err(self.mismatch("an array")),
        }
    }

    pub fn ints(&self) -> Result<Arc<[i64]>, String> {
        match self {
            Expr::Ints(own) if own.iter().all(|own| own.unsigned_abs() < HEAVIEST) => {
                Ok(own.clone())
            }
            _ => self.each(Expr::int).map(Arc::from),
        }
    }

    pub fn values(&self) -> Result<Arc<[Value]>, String> {
        self.each(Expr::value).map(Arc::from)
    }

    /// How many items it stands for.
    pub fn size(&self) -> usize {
        match self {
            Expr::Ints(numbers) => numbers.len(),
            Expr::Array(items) => items.len(),
            Expr::Set(values) => values.span().min(values.len().saturating_mul(64)).div_ceil(64),
            _ => 1,
        }
    }
}

/// The arguments, if there are `N` of them.
pub(super) fn exactly<'a, 't, const N: usize>(
    arguments: &'a [Expr<'t>],
) -> Result<&'a [Expr<'t>; N], String> {
    arguments.try_into().map_err(|_| format!("expected {N} arguments, found {}", arguments.len()))
}

pub(super) fn same_length(lengths: &[usize]) -> Result<(), String> {
    match lengths.iter().find(|&&length| length != lengths[0]) {
        Some(other) => {
            Err(format!("expected arrays of one length, found {} and {other}", lengths[0]))
        }
        None => Ok(()),
    }
}

impl Problem {
    /// An integer or a Boolean, fixed or not.
    pub fn var(&mut self, expr: &Expr) -> Result<Var, String> {
        match *expr {
            Expr::IntVar(var) | Expr::BoolVar(var) => Ok(var),
            Expr::Int(number) => self.constant(number),
            Expr::Bool(own) => self.constant(own.into()),
            _ => Err(expr.mismatch("a variable or a number")),
        }
    }

    pub fn vars(&mut self, array: &Expr) -> Result<Vec<Var>, String> {
        array.each(|item| self.var(item))
    }

    pub fn truth(&mut self, expr: &Expr) -> Result<Truth, String> {
        match expr {
            Expr::BoolVar(_) | Expr::Bool(_) => self.var(expr).map(Truth::of),
            _ => Err(expr.mismatch("a Boolean")),
        }
    }

    pub fn truths(&mut self, array: &Expr) -> Result<Vec<Truth>, String> {
        array.each(|item| self.truth(item))
    }
}
