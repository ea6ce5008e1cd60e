//! Turns a puzzle's rules into constraints.

use super::board::Board;
use super::cell::Cell;
use super::rule::{Arg, Form, Rule};
use crate::csp::{
    AllOf, AnyOf, Constraint, Member, Pair, RESTRICTION_STEPS, Relation, Selector, Shared, Tree,
    Value, Var,
};
use rustc_hash::FxHashSet;
use std::cell::OnceCell;
use std::sync::Arc;

/// Collects the constraints of rules that have been validated.
pub(crate) struct Posting<'a> {
    pub board: &'a Board,
    /// The rules whose dots are drawn.
    drawn: [&'a [Rule]; 2],
    /// Each built-in rule on two cells, for the rules that depend on which dots are drawn.
    dots: OnceCell<FxHashSet<(&'static str, [Cell; 2])>>,
    /// Whether every row and column holds distinct values.
    pub latin: bool,
    pub name: Arc<str>,
    pub constraints: Vec<(Arc<str>, Shared)>,
    steps: usize,
}

impl<'a> Posting<'a> {
    pub fn new(board: &'a Board, drawn: [&'a [Rule]; 2], latin: bool) -> Posting<'a> {
        let (dots, constraints) = (OnceCell::new(), Vec::new());
        Posting { board, drawn, dots, latin, name: "".into(), constraints, steps: 0 }
    }

    pub fn var(&self, cell: Cell) -> Var {
        self.board.var(cell).expect("a rule's cells are checked when it is added")
    }

    pub fn vars(&self, cells: &[Cell]) -> Vec<Var> {
        cells.iter().map(|&cell| self.var(cell)).collect()
    }

    pub fn add(&mut self, constraint: impl Constraint) {
        self.add_shared(Arc::new(constraint));
    }

    pub fn add_shared(&mut self, constraint: Shared) {
        self.constraints.push((self.name.clone(), constraint));
    }

    pub fn pair(
        &mut self,
        a: Cell,
        b: Cell,
        holds: impl Fn(i64, i64) -> bool + Send + Sync + 'static,
    ) {
        self.add(Pair::new(self.var(a), self.var(b), move |a, b| holds(a.into(), b.into())));
    }

    /// Leaves a cell the values that pass a test.
    pub fn restrict(&mut self, cell: Cell, keep: impl Fn(Value) -> bool + Send + Sync + 'static) {
        let (var, values) = (self.var(cell), self.board.values_of(cell));
        self.steps = self.steps.saturating_add(values.len());
        if self.steps <= RESTRICTION_STEPS {
            self.add(Member { var, values: values.filter(keep) });
        } else {
            self.add(Relation::new([var], move |values| keep(values[0])));
        }
    }

    /// Posts that a condition holds, or that it does not.
    pub fn condition(&mut self, condition: &Tree<Var>, holds: bool) {
        let board = self.board;
        let values_of = |var: Var| board.values_of(board.cell_of(var));
        let selected =
            Selector { values_of: &values_of, steps: &mut self.steps }.select(condition, holds);
        selected.into_iter().for_each(|constraint| self.add_shared(constraint));
    }

    /// Whether the puzzle has a rule of this name on two cells, which are in reading order.
    pub fn has_dot(&self, keyword: &'static str, pair: [Cell; 2]) -> bool {
        let gather = || {
            let mut dots = FxHashSet::default();
            for rule in self.drawn.into_iter().flatten() {
                rule.for_each_leaf(&mut |leaf| {
                    if let Form::Call(keyword, args) = &leaf.form
                        && let [.., Arg::Cell(a), Arg::Cell(b)] = args[..]
                    {
                        dots.insert((*keyword, [a.min(b), a.max(b)]));
                    }
                });
            }
            dots
        };
        self.dots.get_or_init(gather).contains(&(keyword, pair))
    }

    /// Posts a rule under its own name, and its parts under theirs.
    pub fn rule(&mut self, rule: &Rule) {
        rule.for_each_leaf(&mut |leaf| {
            self.name = leaf.name(self.board).into();
            self.unnamed(leaf);
        });
    }

    pub fn unnamed(&mut self, rule: &Rule) {
        rule.for_each_leaf(&mut |leaf| match (&leaf.form, &leaf.post) {
            (Form::Any(parts), _) => {
                let alternatives =
                    parts.iter().map(|part| self.capture(|to| to.unnamed(part))).collect();
                self.add(AnyOf::of(alternatives));
            }
            (_, post) => post.iter().for_each(|post| post(self)),
        });
    }

    /// Takes what `post` adds as one constraint, and does not add it.
    pub fn capture(&mut self, post: impl FnOnce(&mut Self)) -> Shared {
        let start = self.constraints.len();
        post(self);
        AllOf::join(self.constraints.drain(start..).map(|(_, constraint)| constraint).collect())
    }
}
