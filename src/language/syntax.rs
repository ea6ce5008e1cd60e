//! The shape of a `.puzzle` text.

use super::error::Span;
use crate::csp::Comparison;
use crate::grid::{Cell, Direction, Look, Site};

#[derive(Clone, Copy)]
pub(super) struct Name<'s> {
    pub text: &'s str,
    pub span: Span,
}

pub(super) struct Statement<'s> {
    pub span: Span,
    pub action: Action<'s>,
}

/// Rows and columns.
pub(super) type Size<'s> = [Expr<'s>; 2];

/// One name of a `var` statement, with the length of each of its dimensions.
pub(super) type Declared<'s> = (Name<'s>, Vec<Expr<'s>>);

pub(super) enum Action<'s> {
    Title(String),
    Sudoku(Expr<'s>, Option<Size<'s>>),
    Latin(Expr<'s>),
    Grid(Size<'s>, Option<Size<'s>>),
    Values(Vec<Expr<'s>>),
    Givens(Vec<Span>),
    Regions(Vec<Span>),
    Var {
        names: Vec<Declared<'s>>,
        sources: Vec<Expr<'s>>,
        is_hidden: bool,
    },
    Enum(Name<'s>, Vec<Name<'s>>),
    Objective {
        value: Expr<'s>,
        maximizes: bool,
    },
    Rule(Name<'s>, Vec<Name<'s>>, Vec<Statement<'s>>),
    Let(Name<'s>, Expr<'s>),
    For(Loop<'s>, Vec<Statement<'s>>),
    If(Expr<'s>, Vec<Statement<'s>>),
    Holds(Expr<'s>),
    Genre(Name<'s>),
    RulesFile(String),
    /// With no sources, each is 0 or 1.
    Edges {
        site: Site,
        sources: Vec<Expr<'s>>,
        is_hidden: bool,
    },
    Layer {
        names: Vec<Name<'s>>,
        sources: Vec<Expr<'s>>,
        is_hidden: bool,
    },
    Outside(Expr<'s>),
    Show {
        sources: Vec<Expr<'s>>,
        layer: Option<Name<'s>>,
        look: Look,
    },
    Clue(ClueKind<'s>),
    Clues(ClueTable<'s>),
    Usually(Vec<Statement<'s>>),
}

pub(super) struct ClueKind<'s> {
    pub name: Name<'s>,
    /// How it is written: each part in turn, with whether it may be left out.
    pub parts: Vec<(Part<'s>, bool)>,
    pub placings: Vec<Placing>,
    pub look: Look,
}

/// A number has the values that it may take, if those are given. Only then may it be `?`.
pub(super) enum Part<'s> {
    Number(Vec<Expr<'s>>),
    Numbers(Vec<Expr<'s>>),
    Direction,
    Symbol(String),
}

/// Where a kind of clue may stand.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Placing {
    Cells,
    Regions,
    Edges,
    Corners,
    /// Outside the grid, looking this way.
    Side(Direction),
}

/// It has an entry for each cell, unless it is for a side or lists places with their entries.
pub(super) struct ClueTable<'s> {
    pub kind: Option<Name<'s>>,
    pub side: Option<Direction>,
    pub is_list: bool,
    pub rows: Vec<Span>,
}

pub(super) struct Loop<'s> {
    pub names: Vec<Name<'s>>,
    pub sources: Vec<Expr<'s>>,
}

/// A part of a list's loop. Each stands within those before it.
pub(super) enum Clause<'s> {
    For(Loop<'s>),
    If(Expr<'s>),
}

pub(super) struct Expr<'s> {
    pub span: Span,
    pub form: Form<'s>,
}

pub(super) enum Form<'s> {
    Number(i64),
    Text(String),
    Cell(Cell),
    Name(&'s str),
    List(Vec<Expr<'s>>),
    /// `[item for name in source if test]`, with any number of each clause.
    Comprehension(Box<Expr<'s>>, Vec<Clause<'s>>),
    Call(Name<'s>, Vec<Expr<'s>>),
    Index(Box<[Expr<'s>; 2]>),
    Range(Box<[Expr<'s>; 2]>),
    Negate(Box<Expr<'s>>),
    /// Each term with its sign. Long chains stay flat, so that they need no deep recursion.
    Sum(Vec<(i64, Expr<'s>)>),
    /// The first factor, then each `*`, `/` or `%` with its own.
    Factors(Box<Expr<'s>>, Vec<(char, Expr<'s>)>),
    Compare(Comparison, Box<[Expr<'s>; 2]>),
    In(Box<[Expr<'s>; 2]>),
    Not(Box<Expr<'s>>),
    And(Vec<Expr<'s>>),
    Or(Vec<Expr<'s>>),
    Implies(Box<[Expr<'s>; 2]>),
}
