//! The tree of an expression. A condition is an expression that is 1 or 0.

use super::comparison::Comparison;
use super::interval::Interval;
use crate::csp::value::Domain;
use std::hash::{Hash, Hasher};
use std::sync::Arc;

/// The arithmetic could leave the 64 bits.
#[derive(Debug)]
pub(crate) struct Overflow;

#[derive(Clone, PartialEq, Eq, Hash)]
pub(crate) enum Op<L> {
    Number(i64),
    Leaf(L),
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
    /// How many of the operands hold before the first that does not.
    Leading,
    Compare(Comparison),
    /// The first operand equals one of the others.
    In,
    /// The operands all have values, and those differ.
    Distinct,
    Not,
    And,
    Or,
}

pub(crate) struct TreeNode<L> {
    pub op: Op<L>,
    pub operands: Vec<Tree<L>>,
    pub interval: Interval,
    /// Counts a shared operand each time that it is used.
    pub size: usize,
    pub depth: u32,
    /// Whether it has a leaf that is a condition of its own, and so has no value to work out.
    pub is_opaque: bool,
}

/// An expression over leaves of type `L`, which in the core are variables.
#[derive(Clone)]
pub(crate) struct Tree<L>(Arc<TreeNode<L>>);

impl<L> std::ops::Deref for Tree<L> {
    type Target = TreeNode<L>;

    fn deref(&self) -> &TreeNode<L> {
        &self.0
    }
}

impl<L: PartialEq> PartialEq for Tree<L> {
    fn eq(&self, other: &Tree<L>) -> bool {
        self.op == other.op && self.operands == other.operands
    }
}

impl<L: Eq> Eq for Tree<L> {}

impl<L: Hash> Hash for Tree<L> {
    fn hash<H: Hasher>(&self, state: &mut H) {
        (&self.op, &self.operands).hash(state);
    }
}

impl<L: Clone> Tree<L> {
    fn bare(op: Op<L>, interval: Interval, is_opaque: bool) -> Tree<L> {
        let operands = Vec::new();
        Tree(Arc::new(TreeNode { op, operands, interval, size: 1, depth: 0, is_opaque }))
    }

    pub fn number(number: i64) -> Tree<L> {
        Tree::bare(Op::Number(number), Interval::new(number, number), false)
    }

    /// "All of nothing" holds, and "any of nothing" does not.
    pub fn truth(holds: bool) -> Tree<L> {
        Tree::bare(if holds { Op::And } else { Op::Or }, Interval::truth(holds, !holds), false)
    }

    pub fn variable(leaf: L, values: &Domain) -> Tree<L> {
        let interval = Interval::new(values.min().unwrap_or(0), values.max().unwrap_or(0));
        Tree::bare(Op::Leaf(leaf), interval, false)
    }

    pub fn opaque(leaf: L) -> Tree<L> {
        Tree::bare(Op::Leaf(leaf), Interval::truth(true, true), true)
    }

    /// Refuses what could overflow, and works out what depends on no leaf.
    pub fn apply(op: Op<L>, operands: Vec<Tree<L>>) -> Result<Tree<L>, Overflow> {
        let magnitudes = operands.iter().map(|operand| operand.interval.magnitude());
        let worst = match &op {
            Op::Sum(weights) => magnitudes
                .zip(weights)
                .fold(0, |sum: i128, (m, &w)| sum.saturating_add(m * i128::from(w).abs())),
            Op::Product => magnitudes.fold(1, |product: i128, m| product.saturating_mul(m.max(1))),
            Op::Not | Op::And | Op::Or => 1,
            _ => magnitudes.max().unwrap_or(0),
        };
        if worst > i64::MAX.into() {
            return Err(Overflow);
        }
        let mut node = TreeNode {
            op,
            interval: Interval::new(0, 0),
            size: operands.iter().fold(1, |size: usize, operand| size.saturating_add(operand.size)),
            depth: 1 + operands.iter().map(|operand| operand.depth).max().unwrap_or(0),
            is_opaque: operands.iter().any(|operand| operand.is_opaque),
            operands,
        };
        let is_constant = node.operands.iter().all(|operand| operand.constant().is_some());
        Ok(match is_constant.then(|| node.value(&|_| 0)).flatten() {
            Some(value) if node.is_condition() => Tree::truth(value != 0),
            Some(value) => Tree::number(value),
            None => {
                node.interval = node.combine(|operand| operand.interval);
                Tree(Arc::new(node))
            }
        })
    }

    /// The same expression, with another in the place of each leaf.
    pub fn substitute<M: Clone>(&self, leaf: &dyn Fn(&L) -> Tree<M>) -> Result<Tree<M>, Overflow> {
        let op = match &self.op {
            Op::Leaf(own) => return Ok(leaf(own)),
            Op::Number(number) => return Ok(Tree::number(*number)),
            Op::Sum(weights) => Op::Sum(weights.clone()),
            Op::Compare(comparison) => Op::Compare(*comparison),
            Op::Product => Op::Product,
            Op::Quotient => Op::Quotient,
            Op::Remainder => Op::Remainder,
            Op::Abs => Op::Abs,
            Op::Min => Op::Min,
            Op::Max => Op::Max,
            Op::Index => Op::Index,
            Op::Count => Op::Count,
            Op::Leading => Op::Leading,
            Op::In => Op::In,
            Op::Distinct => Op::Distinct,
            Op::Not => Op::Not,
            Op::And => Op::And,
            Op::Or => Op::Or,
        };
        let operands = self.operands.iter().map(|operand| operand.substitute(leaf));
        Tree::apply(op, operands.collect::<Result<_, _>>()?)
    }
}

impl<L> TreeNode<L> {
    pub fn is_condition(&self) -> bool {
        self.is_opaque
            || matches!(
                self.op,
                Op::Compare(_) | Op::In | Op::Distinct | Op::Not | Op::And | Op::Or
            )
    }

    pub fn constant(&self) -> Option<i64> {
        let is_fixed =
            self.operands.is_empty() && matches!(self.op, Op::Number(_) | Op::And | Op::Or);
        is_fixed.then_some(self.interval.least as i64)
    }

    pub fn as_leaf(&self) -> Option<&L> {
        if let Op::Leaf(leaf) = &self.op { Some(leaf) } else { None }
    }

    /// What `take` makes of the leaves, in order, each once.
    pub fn leaves<T: Ord>(&self, take: impl Fn(&L) -> Option<T>) -> Vec<T> {
        let (mut taken, mut pending) = (Vec::new(), vec![self]);
        while let Some(node) = pending.pop() {
            taken.extend(node.as_leaf().and_then(&take));
            pending.extend(node.operands.iter().map(|operand| &**operand));
        }
        taken.sort_unstable();
        taken.dedup();
        taken
    }
}
