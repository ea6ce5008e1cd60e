//! What an expression evaluates to, and how it is taken as an argument.

use super::error::{At, Fault, Span};
use super::term::Term;
use crate::csp::{Comparison, Op, Value};
use crate::grid::{Board, Cell, Direction, cell, limits};
use rustc_hash::FxHashSet;
use std::cell::OnceCell;
use std::rc::Rc;

#[derive(Clone)]
pub(super) enum Item {
    Number(i64),
    Term(Term),
    Text(Rc<str>),
    List(Rc<List>),
    /// A place off the grid or in a hole, and the value that it counts as, if any.
    Beyond(Position, Option<Value>),
}

/// A row and a column, on the grid or off it.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Position(pub i32, pub i32);

impl Position {
    pub fn of(cell: Cell) -> Position {
        Position(cell.row() as i32, cell.column() as i32)
    }

    pub fn shifted(self, down: i32, right: i32) -> Position {
        Position(self.0.saturating_add(down), self.1.saturating_add(right))
    }

    pub fn step(self, way: Direction) -> Position {
        self.shifted(way.step().0 as i32, way.step().1 as i32)
    }

    pub fn as_cell(self) -> Option<Cell> {
        Some(cell(self.0.try_into().ok()?, self.1.try_into().ok()?))
    }

    pub fn on(self, board: &Board) -> Option<Cell> {
        self.as_cell().filter(|&own| board.var(own).is_some())
    }
}

pub(super) struct List {
    pub items: Vec<Item>,
    /// The items at all depths, a shared one each time that it is used.
    size: usize,
    depth: usize,
    /// The cells and variables at all depths.
    set: OnceCell<Rc<FxHashSet<Cell>>>,
}

impl From<Direction> for Item {
    fn from(way: Direction) -> Item {
        Item::Number(way.number())
    }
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
        Ok(Item::List(Rc::new(List { items, size, depth, set: OnceCell::new() })))
    }

    pub fn lists(lists: impl IntoIterator<Item = Vec<Item>>, span: Span) -> Result<Item, Fault> {
        Item::list(
            lists.into_iter().map(|own| Item::list(own, span)).collect::<Result<_, _>>()?,
            span,
        )
    }

    pub fn as_list(&self) -> Option<&[Item]> {
        if let Item::List(list) = self { Some(&list.items) } else { None }
    }

    /// A number that has no value, as an item past the end of a list has none.
    pub fn nothing() -> Item {
        Item::Term(Term::nothing())
    }

    /// Whether it is a fixed number, or a list of nothing else.
    pub fn is_numbers(&self) -> bool {
        match self {
            Item::List(list) => list.items.iter().all(Item::is_numbers),
            other => matches!(other, Item::Number(_)),
        }
    }

    pub fn size(&self) -> usize {
        match self {
            Item::Number(_) | Item::Beyond(..) => 1,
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
    #[cold]
    pub fn expected(&self, what: &str) -> Fault {
        let found = match &self.item {
            Item::Number(number) => format!("the number {number}"),
            Item::Text(_) => "text".into(),
            Item::List(_) => "a list".into(),
            Item::Beyond(..) => "a place off the grid".into(),
            Item::Term(term) if term.is_condition() => "a condition".into(),
            Item::Term(term) if term.as_cell().is_some_and(Cell::has_position) => "a cell".into(),
            Item::Term(term) if term.as_cell().is_some() => "a variable".into(),
            Item::Term(term) if term.cells().is_empty() => {
                "no value: a zero divisor, an index outside its list, or a missing clue".into()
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
            Item::Beyond(_, value) => {
                Ok(value.map_or_else(Term::nothing, |own| Term::number(own.into())))
            }
            _ => Err(self.expected("a number or a cell")),
        }
    }

    /// A number that can only be 0 or 1 is a condition too.
    pub fn condition(&self) -> Result<Term, Fault> {
        let is_bit = |term: &Term| term.interval.least >= 0 && term.interval.most <= 1;
        match &self.item {
            Item::Term(term)
                if term.is_condition() || (is_bit(term) && term.as_cell().is_some()) =>
            {
                Ok(term.clone())
            }
            Item::Term(term) if is_bit(term) => {
                Term::new(Op::Compare(Comparison::Eq), vec![term.clone(), Term::number(1)])
                    .at(self.span)
            }
            Item::Number(bit @ 0..=1) => Ok(Term::truth(*bit == 1)),
            Item::Beyond(_, value @ (None | Some(0..=1))) => Ok(Term::truth(*value == Some(1))),
            _ => Err(self.expected("a condition, such as a comparison")),
        }
    }

    pub fn direction(&self) -> Result<Direction, Fault> {
        self.number()
            .ok()
            .and_then(Direction::numbered)
            .ok_or_else(|| self.expected("a fixed direction, such as `up`"))
    }

    pub fn grid_cell(&self) -> Result<Cell, Fault> {
        self.cell()
            .ok()
            .filter(|own| own.has_position())
            .ok_or_else(|| self.expected("a cell of the grid"))
    }

    pub fn position(&self) -> Result<Position, Fault> {
        if let Item::Beyond(position, _) = self.item {
            Ok(position)
        } else {
            self.grid_cell().map(Position::of)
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
        self.item.as_list().ok_or_else(|| self.expected("a list"))
    }

    pub fn items(&self) -> Result<Vec<Operand>, Fault> {
        Ok(self
            .list()?
            .iter()
            .map(|item| Operand { item: item.clone(), span: self.span })
            .collect())
    }

    /// The same lists, with each item at any depth changed; or else the operand itself changed.
    pub fn map(&self, change: &dyn Fn(&Operand) -> Result<Item, Fault>) -> Result<Item, Fault> {
        match self.item {
            Item::List(ref list) => {
                let mut items = Vec::with_capacity(list.items.len());
                for item in &list.items {
                    items.push(Operand { item: item.clone(), span: self.span }.map(change)?);
                }
                Item::list(items, self.span)
            }
            _ => change(self),
        }
    }

    /// Takes each item at any depth, or else the operand itself.
    pub fn flat<T>(&self, take: impl Fn(&Operand) -> Result<T, Fault>) -> Result<Vec<T>, Fault> {
        let mut taken = Vec::new();
        self.flat_into(&take, &mut taken).map(|()| taken)
    }

    pub fn flat_into<T>(
        &self,
        take: &impl Fn(&Operand) -> Result<T, Fault>,
        taken: &mut Vec<T>,
    ) -> Result<(), Fault> {
        let Item::List(list) = &self.item else { return take(self).map(|own| taken.push(own)) };
        taken.reserve(list.items.len());
        list.items.iter().try_for_each(|item| {
            Operand { item: item.clone(), span: self.span }.flat_into(take, taken)
        })
    }

    /// Its cells and variables at any depth. `spent` grows if they had to be gathered.
    pub fn set(&self, spent: &mut usize) -> Result<Rc<FxHashSet<Cell>>, Fault> {
        let Item::List(list) = &self.item else {
            return Ok(Rc::new(FxHashSet::from_iter([self.cell()?])));
        };
        let gather = || {
            *spent += list.size;
            Rc::new(self.flat(|own| Ok(own.cell().ok())).into_iter().flatten().flatten().collect())
        };
        Ok(list.set.get_or_init(gather).clone())
    }
}
