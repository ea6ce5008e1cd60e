//! What an expression evaluates to, and how it is taken as an argument.

use super::error::{At, Fault, Span};
use super::term::Term;
use crate::csp::{Domain, Value, WIDEST_BITSET};
use crate::grid::{Cell, limits};
use std::rc::Rc;

#[derive(Clone)]
pub(super) enum Item {
    Number(i64),
    Term(Term),
    Text(Rc<str>),
    List(Rc<List>),
}

pub(super) struct List {
    pub items: Vec<Item>,
    /// The items at all depths, a shared one each time that it is used.
    size: usize,
    depth: usize,
}

impl From<Term> for Item {
    fn from(term: Term) -> Item {
        term.constant().filter(|_| !term.is_condition()).map_or(Item::Term(term), Item::Number)
    }
}

impl Item {
    pub fn list(items: Vec<Item>, span: Span) -> Result<Item, Fault> {
        let size = items.iter().fold(1, |size: usize, item| size.saturating_add(item.size()));
        let depth = 1 + items
            .iter()
            .map(|item| if let Item::List(list) = item { list.depth } else { 0 })
            .max()
            .unwrap_or(0);
        limits::EXPANSION.check(size).and(limits::NESTING.check(depth)).at(span)?;
        Ok(Item::List(Rc::new(List { items, size, depth })))
    }

    pub fn size(&self) -> usize {
        match self {
            Item::Number(_) => 1,
            Item::Text(text) => 1 + text.len(),
            Item::Term(term) => term.size,
            Item::List(list) => list.size,
        }
    }
}

/// An item, and where it was written.
#[derive(Clone)]
pub(super) struct Operand {
    pub item: Item,
    pub span: Span,
}

impl Operand {
    pub fn expected(&self, what: &str) -> Fault {
        let found = match &self.item {
            Item::Number(number) => format!("the number {number}"),
            Item::Text(_) => "text".into(),
            Item::List(_) => "a list".into(),
            Item::Term(term) if term.is_condition() => "a condition".into(),
            Item::Term(term) if term.as_cell().is_some() => "a cell".into(),
            Item::Term(term) if term.cells().is_empty() => {
                "no value: a zero divisor, or an index outside its list".into()
            }
            Item::Term(_) => "a number that depends on cells".into(),
        };
        self.span.fault(format!("expected {what}, found {found}"))
    }

    /// A number, which may depend on cells. A condition counts as 1 or 0.
    pub fn term(&self) -> Result<Term, Fault> {
        match &self.item {
            Item::Number(number) => Ok(Term::number(*number)),
            Item::Term(term) if term.is_opaque => {
                Err(self.span.fault("a built-in rule cannot be used as a number"))
            }
            Item::Term(term) => Ok(term.clone()),
            _ => Err(self.expected("a number or a cell")),
        }
    }

    pub fn condition(&self) -> Result<Term, Fault> {
        match &self.item {
            Item::Term(term) if term.is_condition() => Ok(term.clone()),
            _ => Err(self.expected("a condition, such as a comparison")),
        }
    }

    pub fn number(&self) -> Result<i64, Fault> {
        if let Item::Number(number) = self.item {
            Ok(number)
        } else {
            Err(self.expected("a fixed number"))
        }
    }

    pub fn small<N: TryFrom<i64>>(&self) -> Result<N, Fault> {
        self.number()?.try_into().map_err(|_| self.span.fault("this number is out of range here"))
    }

    pub fn cell(&self) -> Result<Cell, Fault> {
        let cell = if let Item::Term(term) = &self.item { term.as_cell() } else { None };
        cell.ok_or_else(|| self.expected("a cell"))
    }

    pub fn text(&self) -> Result<Rc<str>, Fault> {
        if let Item::Text(text) = &self.item {
            Ok(text.clone())
        } else {
            Err(self.expected("text in double quotes"))
        }
    }

    pub fn list(&self) -> Result<&[Item], Fault> {
        if let Item::List(list) = &self.item {
            Ok(&list.items)
        } else {
            Err(self.expected("a list"))
        }
    }

    pub fn items(&self) -> Result<Vec<Operand>, Fault> {
        Ok(self
            .list()?
            .iter()
            .map(|item| Operand { item: item.clone(), span: self.span })
            .collect())
    }

    /// Takes each item at any depth, or else the operand itself.
    pub fn flat<T>(&self, take: impl Fn(&Operand) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
        let (mut taken, mut pending) = (Vec::new(), vec![&self.item]);
        while let Some(item) = pending.pop() {
            match item {
                Item::List(list) => pending.extend(list.items.iter().rev()),
                _ => taken.push(take(&Operand { item: item.clone(), span: self.span })?),
            }
        }
        Ok(taken)
    }
}

/// The arguments of a call, taken from the left.
pub(super) struct Arguments {
    operands: std::vec::IntoIter<Operand>,
    /// The whole call.
    pub span: Span,
    /// The words of memory that the sets of values read from them take.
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
        self.operands.try_fold(Vec::new(), |mut taken, operand| {
            taken.extend(operand.flat(&take)?);
            Ok(taken)
        })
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
