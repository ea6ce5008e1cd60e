//! The arguments of a call.

use super::error::{At, Fault, Span};
use super::item::Operand;
use crate::csp::{Domain, Value, WIDEST_BITSET};
use crate::grid::{Cell, limits};
use rustc_hash::FxHashSet;
use std::rc::Rc;

/// They are taken from the left.
pub(super) struct Arguments {
    operands: std::vec::IntoIter<Operand>,
    /// The whole call.
    pub span: Span,
    /// The words of memory that the sets read from them take.
    pub spent: usize,
}

impl Arguments {
    pub fn new(operands: Vec<Operand>, span: Span) -> Arguments {
        Arguments { operands: operands.into_iter(), span, spent: 0 }
    }

    pub fn next(&mut self) -> Result<Operand, Fault> {
        self.operands
            .next()
            .ok_or_else(|| Span(self.span.1 - 1, self.span.1).fault("expected another argument"))
    }

    pub fn peek(&self) -> Option<&Operand> {
        self.operands.as_slice().first()
    }

    /// How many are left.
    pub fn len(&self) -> usize {
        self.operands.len()
    }

    pub fn is_empty(&self) -> bool {
        self.len() == 0
    }

    pub fn set(&mut self) -> Result<Rc<FxHashSet<Cell>>, Fault> {
        self.next()?.set(&mut self.spent)
    }

    pub fn finish(&mut self) -> Result<(), Fault> {
        self.operands
            .next()
            .map_or(Ok(()), |extra| Err(extra.span.fault("expected `)`, found another argument")))
    }

    /// All that are left, with lists flattened.
    pub fn rest<T>(
        &mut self,
        take: impl Fn(&Operand) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault> {
        let mut taken = Vec::new();
        self.operands.try_for_each(|operand| operand.flat_into(&take, &mut taken)).map(|()| taken)
    }

    pub fn number<N: TryFrom<i64>>(&mut self) -> Result<N, Fault> {
        self.next()?.small()
    }

    pub fn numbers<N: TryFrom<i64>>(&mut self) -> Result<Vec<N>, Fault> {
        self.next()?.flat(Operand::small)
    }

    pub fn values(&mut self) -> Result<Domain, Fault> {
        let values = Domain::from(self.numbers::<Value>()?);
        self.spent += values.span().min(WIDEST_BITSET) / 64;
        Ok(values)
    }

    pub fn cell(&mut self) -> Result<Cell, Fault> {
        self.next()?.cell()
    }

    pub fn cell_list(&mut self) -> Result<Vec<Cell>, Fault> {
        self.next()?.flat(Operand::cell)
    }

    pub fn cells(&mut self) -> Result<Vec<Cell>, Fault> {
        self.rest(Operand::cell)
    }

    /// A list of lists.
    pub fn table<T>(
        &mut self,
        take: fn(&Operand) -> Result<T, Fault>,
    ) -> Result<Vec<Vec<T>>, Fault> {
        let table = self.next()?;
        limits::TABLE.check(table.item.size()).at(table.span)?;
        table.items()?.iter().map(|row| row.flat(take)).collect()
    }
}
