//! Numbers and conditions that depend on cells. A condition is a term that is 1 or 0.

use crate::csp::{Domain, Op, Tree, TreeNode, Var};
use crate::grid::{Board, Cell, Rule, limits};
use std::sync::Arc;

#[derive(Clone)]
pub(super) enum Atom {
    Cell(Cell),
    /// A built-in rule. It is posted, and never evaluated.
    Rule(Arc<Rule>),
}

impl Atom {
    pub fn variable<'b>(&self, board: &'b Board) -> (Var, &'b Domain) {
        let Atom::Cell(cell) = *self else { unreachable!("a rule is posted, not evaluated") };
        (board.var(cell).expect("its cells are on the board"), board.values_of(cell))
    }
}

pub(super) type Term = Tree<Atom>;
pub(super) type Operation = Op<Atom>;

impl Term {
    pub(super) fn cell(cell: Cell, board: &Board) -> Term {
        Tree::variable(Atom::Cell(cell), board.values_of(cell))
    }

    pub(super) fn nothing() -> Term {
        Tree::apply(Op::Index, vec![Term::number(0)]).expect("there is no arithmetic to overflow")
    }

    pub(super) fn rule(rule: Rule) -> Term {
        Tree::opaque(Atom::Rule(Arc::new(rule)))
    }

    /// Refuses what is too large or could overflow, and works out what depends on no cell.
    pub(super) fn new(op: Operation, operands: Vec<Term>) -> Result<Term, String> {
        let term =
            Tree::apply(op, operands).map_err(|_| "this arithmetic could overflow 64 bits")?;
        limits::EXPANSION.check(term.size).and(limits::NESTING.check(term.depth as usize / 2))?;
        Ok(term)
    }

    /// The same term on the model's variables. It must have no built-in rule.
    pub(super) fn on_variables(&self, board: &Board) -> Tree<Var> {
        let variable = |atom: &Atom| {
            let (var, values) = atom.variable(board);
            Tree::variable(var, values)
        };
        self.substitute(&variable).expect("it was checked on the same values")
    }
}

impl TreeNode<Atom> {
    pub(super) fn as_cell(&self) -> Option<Cell> {
        if let Op::Leaf(Atom::Cell(cell)) = self.op { Some(cell) } else { None }
    }

    pub(super) fn as_rule(&self) -> Option<&Rule> {
        if let Op::Leaf(Atom::Rule(rule)) = &self.op { Some(rule) } else { None }
    }

    /// The cells outside any built-in rule, in order, each once.
    pub(super) fn cells(&self) -> Vec<Cell> {
        self.leaves(|atom| if let Atom::Cell(cell) = atom { Some(*cell) } else { None })
    }

    /// The term as a name for people, cut short if it is long.
    pub(super) fn describe(&self, board: &Board) -> String {
        let mut text = String::new();
        self.write(board, 0, &mut text);
        if text.len() > LONGEST_NAME { format!("{text:.LONGEST_NAME$}…") } else { text }
    }

    fn write(&self, board: &Board, outer: u8, out: &mut String) {
        let (function, separator, tightness) = match &self.op {
            Op::Number(number) => return out.push_str(&number.to_string()),
            Op::Leaf(Atom::Cell(cell)) => return out.push_str(&board.name(*cell)),
            Op::Leaf(Atom::Rule(rule)) => return out.push_str(&rule.name(board)),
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
            Op::Leading => ("leading", ",", 0),
            Op::Index => ("item", ",", 0),
            Op::Distinct => ("distinct", ",", 0),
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
