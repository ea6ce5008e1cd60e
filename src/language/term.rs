//! Numbers and conditions that depend on cells. A condition is a term that is 1 or 0.

use crate::csp::Var;
use crate::grid::{Board, Cell, Rule, limits};
use std::sync::Arc;

/// The greatest magnitude of any intermediate result.
const LARGEST: i128 = i64::MAX as i128;

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) enum Comparison {
    Eq,
    Ne,
    Lt,
    Le,
    Gt,
    Ge,
}

use Comparison::{Eq, Ge, Gt, Le, Lt, Ne};

impl Comparison {
    pub const ALL: [Comparison; 6] = [Eq, Ne, Lt, Le, Gt, Ge];

    pub fn symbol(self) -> &'static str {
        ["==", "!=", "<", "<=", ">", ">="][self as usize]
    }

    pub fn negated(self) -> Comparison {
        [Ne, Eq, Ge, Gt, Le, Lt][self as usize]
    }

    pub fn mirrored(self) -> Comparison {
        [Eq, Ne, Gt, Ge, Lt, Le][self as usize]
    }

    pub fn holds<N: Ord>(self, a: N, b: N) -> bool {
        [a == b, a != b, a < b, a <= b, a > b, a >= b][self as usize]
    }

    fn can_hold(self, a: Interval, b: Interval) -> bool {
        match self {
            Eq => a.least <= b.most && b.least <= a.most,
            Ne => a.least != b.most || b.least != a.most,
            Lt | Le => self.holds(a.least, b.most),
            Gt | Ge => self.holds(a.most, b.least),
        }
    }
}

#[derive(Clone)]
pub(super) enum Op {
    Number(i64),
    Cell(Cell, Var),
    /// The operands, each times its sign.
    Sum(Vec<i64>),
    Product,
    Quotient,
    Remainder,
    Abs,
    Min,
    Max,
    /// The first operand picks one of the others.
    Index,
    /// How many of the other operands equal the first.
    Count,
    Compare(Comparison),
    /// The first operand equals one of the others.
    In,
    Not,
    And,
    Or,
    Rule(Box<Rule>),
}

/// Bounds on a term's value, where it has one.
#[derive(Clone, Copy)]
pub(super) struct Interval {
    pub least: i128,
    pub most: i128,
    /// Whether it may have none, through a zero divisor or an index outside its list.
    pub partial: bool,
}

impl Interval {
    pub fn new(least: impl Into<i128>, most: impl Into<i128>) -> Interval {
        Interval { least: least.into(), most: most.into(), partial: false }
    }

    fn hull(values: impl IntoIterator<Item = i128>) -> Interval {
        values
            .into_iter()
            .map(|value| Interval::new(value, value))
            .reduce(Interval::join)
            .unwrap_or(Interval::new(0, 0))
    }

    fn join(self, other: Interval) -> Interval {
        Interval {
            least: self.least.min(other.least),
            most: self.most.max(other.most),
            partial: self.partial || other.partial,
        }
    }

    fn magnitude(self) -> i128 {
        self.least.abs().max(self.most.abs())
    }

    fn truth(can_hold: bool, can_fail: bool) -> Interval {
        Interval::new(i128::from(can_hold && !can_fail), i128::from(can_hold))
    }
}

pub(super) struct Node {
    pub op: Op,
    pub operands: Vec<Term>,
    pub interval: Interval,
    pub has_rule: bool,
    /// Counts a shared operand each time that it is used.
    pub size: usize,
    depth: usize,
}

#[derive(Clone)]
pub(super) struct Term(Arc<Node>);

impl std::ops::Deref for Term {
    type Target = Node;

    fn deref(&self) -> &Node {
        &self.0
    }
}

impl Term {
    fn leaf(op: Op, interval: Interval) -> Term {
        let has_rule = matches!(op, Op::Rule(_));
        Term(Arc::new(Node { op, operands: Vec::new(), interval, has_rule, size: 1, depth: 0 }))
    }

    pub fn number(number: i64) -> Term {
        Term::leaf(Op::Number(number), Interval::new(number, number))
    }

    /// "All of nothing" holds, and "any of nothing" does not.
    pub fn truth(holds: bool) -> Term {
        Term::leaf(if holds { Op::And } else { Op::Or }, Interval::truth(holds, !holds))
    }

    pub fn cell(cell: Cell, board: &Board) -> Option<Term> {
        let (var, values) = (board.var(cell)?, board.values_of(cell));
        Some(Term::leaf(
            Op::Cell(cell, var),
            Interval::new(values.min().unwrap_or(0), values.max().unwrap_or(0)),
        ))
    }

    pub fn rule(rule: Rule) -> Term {
        Term::leaf(Op::Rule(Box::new(rule)), Interval::truth(true, true))
    }

    /// Refuses what could overflow, and works out what depends on no cell.
    pub fn new(op: Op, operands: Vec<Term>) -> Result<Term, String> {
        let magnitudes = operands.iter().map(|operand| operand.interval.magnitude());
        let worst = match &op {
            Op::Sum(weights) => magnitudes
                .zip(weights)
                .fold(0, |sum: i128, (m, &w)| sum.saturating_add(m * i128::from(w).abs())),
            Op::Product => magnitudes.fold(1, |product: i128, m| product.saturating_mul(m.max(1))),
            _ => 0,
        };
        if worst > LARGEST {
            return Err("this arithmetic could overflow 64 bits".into());
        }
        let size =
            operands.iter().fold(1, |size: usize, operand| size.saturating_add(operand.size));
        let depth = 1 + operands.iter().map(|operand| operand.depth).max().unwrap_or(0);
        limits::EXPANSION.check(size).and(limits::NESTING.check(depth / 2))?;
        let has_rule = operands.iter().any(|operand| operand.has_rule);
        let mut node = Node { op, operands, interval: Interval::new(0, 0), has_rule, size, depth };
        node.interval = node.combine(|operand| operand.interval);
        let is_constant = node.operands.iter().all(|operand| operand.constant().is_some());
        Ok(match is_constant.then(|| node.value(&|_| 0)).flatten() {
            Some(value) if node.is_condition() => Term::truth(value != 0),
            Some(value) => Term::number(value),
            None => Term(Arc::new(node)),
        })
    }
}

impl Node {
    pub fn is_condition(&self) -> bool {
        matches!(self.op, Op::Compare(_) | Op::In | Op::Not | Op::And | Op::Or | Op::Rule(_))
    }

    pub fn constant(&self) -> Option<i64> {
        let is_fixed =
            self.operands.is_empty() && matches!(self.op, Op::Number(_) | Op::And | Op::Or);
        is_fixed.then_some(self.interval.least as i64)
    }

    pub fn as_cell(&self) -> Option<Cell> {
        if let Op::Cell(cell, _) = self.op { Some(cell) } else { None }
    }

    /// The cells outside any built-in rule, in order, each once.
    pub fn cells(&self) -> Vec<Cell> {
        let (mut cells, mut pending) = (Vec::new(), vec![self]);
        while let Some(node) = pending.pop() {
            cells.extend(node.as_cell());
            pending.extend(node.operands.iter().map(|operand| &**operand));
        }
        cells.sort_unstable();
        cells.dedup();
        cells
    }

    /// The meaning of a term that has no built-in rule.
    pub fn value(&self, value_of: &dyn Fn(Var) -> i64) -> Option<i64> {
        let operand = |at: usize| self.operands[at].value(value_of);
        let mut values = self.operands.iter().map(|operand| operand.value(value_of));
        let is_true = |value: Option<i64>| value == Some(1);
        Some(match &self.op {
            Op::Number(number) => *number,
            Op::Cell(_, var) => value_of(*var),
            Op::Sum(weights) => values
                .zip(weights)
                .map(|(value, weight)| Some(value? * weight))
                .sum::<Option<i64>>()?,
            Op::Product => values.product::<Option<i64>>()?,
            Op::Quotient => operand(0)?.checked_div_euclid(operand(1)?)?,
            Op::Remainder => operand(0)?.checked_rem_euclid(operand(1)?)?,
            Op::Abs => operand(0)?.abs(),
            Op::Min => values.try_fold(i64::MAX, |least, value| Some(least.min(value?)))?,
            Op::Max => values.try_fold(i64::MIN, |most, value| Some(most.max(value?)))?,
            Op::Index => operand(
                usize::try_from(operand(0)?)
                    .ok()
                    .filter(|at| (1..self.operands.len()).contains(at))?,
            )?,
            Op::Count => {
                let wanted = values.next()??;
                values.map(|value| Some(i64::from(value? == wanted))).sum::<Option<i64>>()?
            }
            Op::Compare(comparison) => {
                operand(0).zip(operand(1)).is_some_and(|(a, b)| comparison.holds(a, b)).into()
            }
            Op::In => values
                .next()
                .flatten()
                .is_some_and(|wanted| values.any(|value| value == Some(wanted)))
                .into(),
            Op::Not => (!is_true(operand(0))).into(),
            Op::And => values.all(is_true).into(),
            Op::Or => values.any(is_true).into(),
            Op::Rule(_) => unreachable!("a built-in rule is posted, never evaluated"),
        })
    }

    /// Bounds on the value, given bounds on the cells.
    pub fn bounds(&self, bounds_of: &dyn Fn(Var) -> Interval) -> Interval {
        match self.op {
            Op::Cell(_, var) => bounds_of(var),
            _ if self.operands.is_empty() => self.interval,
            _ => self.combine(|operand| operand.bounds(bounds_of)),
        }
    }

    fn combine(&self, bounds_of: impl Fn(&Term) -> Interval) -> Interval {
        let all: Vec<Interval> = self.operands.iter().map(bounds_of).collect();
        let partial = all.iter().any(|operand| operand.partial);
        let each = all.iter().copied();
        let times = |a: Interval, b: Interval| {
            Interval::hull([a.least * b.least, a.least * b.most, a.most * b.least, a.most * b.most])
        };
        let plus = |a: Interval, b: Interval| Interval::new(a.least + b.least, a.most + b.most);
        let compare = |comparison: Comparison, a: Interval, b: Interval| {
            Interval::truth(
                comparison.can_hold(a, b),
                comparison.negated().can_hold(a, b) || a.partial || b.partial,
            )
        };
        let matches = || all[1..].iter().map(|&item| compare(Eq, all[0], item));
        let any =
            |a: Interval, b: Interval| Interval::new(a.least.max(b.least), a.most.max(b.most));
        let every =
            |a: Interval, b: Interval| Interval::new(a.least.min(b.least), a.most.min(b.most));
        let (zero, one) = (Interval::new(0, 0), Interval::new(1, 1));
        let may_divide_by_zero = || all[1].least <= 0 && 0 <= all[1].most;
        let (interval, adds_a_gap) = match &self.op {
            Op::Number(_) | Op::Cell(..) | Op::Rule(_) => return self.interval,
            Op::Compare(comparison) => return compare(*comparison, all[0], all[1]),
            Op::In => return matches().fold(zero, any),
            Op::Not => return Interval::new(1 - all[0].most, 1 - all[0].least),
            Op::And => return each.fold(one, every),
            Op::Or => return each.fold(zero, any),
            Op::Sum(weights) => (
                each.zip(weights).map(|(a, &w)| times(a, Interval::new(w, w))).fold(zero, plus),
                false,
            ),
            Op::Product => (each.fold(one, times), false),
            Op::Min => (each.reduce(every).unwrap_or(zero), false),
            Op::Max => (each.reduce(any).unwrap_or(zero), false),
            Op::Count => (matches().fold(zero, plus), false),
            Op::Abs => {
                (Interval::new(all[0].least.max(-all[0].most).max(0), all[0].magnitude()), false)
            }
            Op::Quotient => {
                let divisors = [all[1].least, all[1].most, -1, 1].into_iter();
                let divisors =
                    divisors.filter(|&by| by != 0 && (all[1].least..=all[1].most).contains(&by));
                (
                    Interval::hull(
                        divisors.flat_map(|by| {
                            [all[0].least.div_euclid(by), all[0].most.div_euclid(by)]
                        }),
                    ),
                    may_divide_by_zero(),
                )
            }
            Op::Remainder => {
                let by = all[1].magnitude().max(1);
                let no_wrap = all[1].least == all[1].most
                    && all[0].least.div_euclid(by) == all[0].most.div_euclid(by);
                let ends = if no_wrap {
                    [all[0].least.rem_euclid(by), all[0].most.rem_euclid(by)]
                } else {
                    [0, by - 1]
                };
                (Interval::hull(ends), may_divide_by_zero())
            }
            Op::Index => {
                let picked = each
                    .zip(0..)
                    .skip(1)
                    .filter(|&(_, at)| (all[0].least..=all[0].most).contains(&at));
                let hull = picked.map(|(item, _)| item).reduce(Interval::join).unwrap_or(zero);
                (hull, all[0].least < 1 || all[0].most >= all.len() as i128)
            }
        };
        Interval { partial: partial || adds_a_gap, ..interval }
    }

    /// The term as a name for people, cut short if it is long.
    pub fn describe(&self, board: &Board) -> String {
        let mut text = String::new();
        self.write(board, 0, &mut text);
        if text.len() > LONGEST_NAME { format!("{text:.LONGEST_NAME$}…") } else { text }
    }

    fn write(&self, board: &Board, outer: u8, out: &mut String) {
        let (function, separator, tightness) = match &self.op {
            Op::Number(number) => return out.push_str(&number.to_string()),
            Op::Cell(cell, _) => return out.push_str(&board.name(*cell)),
            Op::Rule(rule) => return out.push_str(&rule.name(board)),
            Op::And | Op::Or if self.operands.is_empty() => {
                return out.push_str(if self.interval.most == 1 { "true" } else { "false" });
            }
            Op::Or => ("", "or", 1),
            Op::And => ("", "and", 2),
            Op::Compare(comparison) => ("", comparison.symbol(), 3),
            Op::Sum(_) => ("", "+", 4),
            Op::Product => ("", "*", 5),
            Op::Quotient => ("", "/", 5),
            Op::Remainder => ("", "%", 5),
            Op::Not => ("not", ",", 0),
            Op::Abs => ("abs", ",", 0),
            Op::Min => ("min", ",", 0),
            Op::Max => ("max", ",", 0),
            Op::Count => ("count", ",", 0),
            Op::Index => ("item", ",", 0),
            Op::In => ("among", ",", 0),
        };
        let is_bracketed = tightness <= outer;
        out.extend([function, if is_bracketed { "(" } else { "" }]);
        for (at, operand) in self.operands.iter().enumerate() {
            if out.len() > LONGEST_NAME {
                return;
            }
            match &self.op {
                Op::Sum(weights) if weights[at] < 0 => {
                    out.push_str(if at == 0 { "-" } else { " - " })
                }
                _ if at > 0 => {
                    out.extend([if function.is_empty() { " " } else { "" }, separator, " "])
                }
                _ => {}
            }
            operand.write(board, tightness, out);
        }
        out.push_str(if is_bracketed { ")" } else { "" });
    }
}

const LONGEST_NAME: usize = 70;
