//! Unfolds loops and rules of one's own, until only conditions on cells are left.

use super::error::{At, Fault, Span};
use super::functions::apply;
use super::ground::Ground;
use super::item::{Item, Operand};
use super::scope::Scope;
use super::syntax::{Action, Clause, Expr, Form, Loop, Statement};
use super::term::{Operation, Term};
use crate::csp::{Comparison, Domain, Op, Value};
use crate::grid::{Board, Enumeration, limits};
use std::sync::Arc;

/// What one condition counts towards the limit on expansion, beyond its own size.
const CONDITION_COST: usize = 8;

pub(super) struct Evaluator<'e, 't, 's> {
    pub scope: &'e mut Scope<'t, 's>,
    pub board: Ground<'e>,
}

impl<'e, 't, 's> Evaluator<'e, 't, 's> {
    pub fn new(scope: &'e mut Scope<'t, 's>, board: &'e Board) -> Self {
        Evaluator { board: scope.ground(board), scope }
    }

    /// Hands on each condition that the statements unfold to, and gives their total size.
    pub fn run(
        &mut self,
        statements: &[Statement<'s>],
        keep: &mut dyn FnMut(Term),
    ) -> Result<usize, Fault> {
        let (outer, held, mut kept) = (self.scope.locals.len(), self.scope.held, 0);
        self.scope.depth += 1;
        for Statement { span, action } in statements {
            match action {
                Action::Let(name, value) => {
                    let item = self.operand(value)?.item;
                    self.scope.locals.push((name.text, item));
                }
                Action::For(head, body) => self
                    .repeat(head, |evaluator| evaluator.run(body, keep).map(|size| kept += size))?,
                Action::If(test, body) if self.is_true(test)? => kept += self.run(body, keep)?,
                Action::Holds(expr) => {
                    let condition = self.operand(expr)?.condition()?;
                    self.scope.spend(CONDITION_COST, *span)?;
                    kept += CONDITION_COST + condition.size;
                    keep(condition);
                }
                _ => {}
            }
        }
        self.scope.depth -= 1;
        self.scope.locals.truncate(outer);
        self.scope.held = held + kept;
        // A condition that is only named again costs no more to make, but as much to post.
        statements.last().map_or(Ok(()), |last| self.scope.spend(0, last.span)).map(|()| kept)
    }

    fn is_true(&mut self, test: &Expr<'s>) -> Result<bool, Fault> {
        let unknown = || {
            test.span
                .fault("expected a test that depends on no cell's value")
                .hint("for one that does, write `a -> b`")
        };
        let (held, truth) = (self.scope.held, self.operand(test)?.condition()?.constant());
        self.scope.held = held;
        Ok(truth.ok_or_else(unknown)? == 1)
    }

    fn repeat(
        &mut self,
        head: &Loop<'s>,
        mut body: impl FnMut(&mut Self) -> Result<(), Fault>,
    ) -> Result<(), Fault> {
        let outer = self.scope.locals.len();
        for source in &head.sources {
            let (before, source) = (self.scope.held, self.operand(source)?);
            let size = self.scope.held - before;
            for item in source.item.as_list().unwrap_or(std::slice::from_ref(&source.item)) {
                let names = head.names.len();
                self.scope.step(names, source.span)?;
                let parts =
                    if names == 1 { Some(std::slice::from_ref(item)) } else { item.as_list() };
                let parts = parts.filter(|parts| parts.len() == names).ok_or_else(|| {
                    source.span.fault(format!(
                        "expected each item to be a list of {names}, one for each name"
                    ))
                })?;
                self.scope.locals.extend(
                    head.names.iter().zip(parts).map(|(name, part)| (name.text, part.clone())),
                );
                body(self)?;
                self.scope.locals.truncate(outer);
            }
            self.scope.held -= size;
        }
        Ok(())
    }

    /// The values that some ranges, lists and numbers make up.
    pub fn domain(&mut self, sources: &[Expr<'s>]) -> Result<Domain, Fault> {
        let mut runs: Vec<(Value, Value)> = Vec::new();
        for source in sources {
            if let Form::Range(ends) = &source.form {
                runs.push((self.operand(&ends[0])?.small()?, self.operand(&ends[1])?.small()?));
            } else {
                let values = self.operand(source)?.flat(Operand::small::<Value>)?;
                self.scope.spend(values.len(), source.span)?;
                runs.extend(values.into_iter().map(|value| (value, value)));
            }
        }
        Ok(Domain::of_runs(runs))
    }

    /// The `enum` that the sources all are, or are all values of.
    pub fn enumeration(&self, sources: &[Expr<'s>]) -> Option<Arc<Enumeration>> {
        let has = |own: &Enumeration, source: &Expr| matches!(source.form, Form::Name(name) if own.name == name || own.labels.iter().any(|label| label == name));
        let mut all = self.scope.enumerations.values();
        all.find(|own| sources.iter().all(|source| has(own, source))).cloned()
    }

    pub fn operand(&mut self, expr: &Expr<'s>) -> Result<Operand, Fault> {
        let before = self.scope.held;
        self.scope.spend(1, expr.span)?;
        self.scope.depth += 1;
        limits::NESTING.check(self.scope.depth / 3).at(expr.span)?;
        let item = self.item(expr)?;
        self.scope.depth -= 1;
        // All else that it made on the way has been dropped.
        self.scope.held = self.scope.held.min(before.saturating_add(item.size()));
        Ok(Operand { item, span: expr.span })
    }

    pub fn each<'x, T>(
        &mut self,
        exprs: impl IntoIterator<Item = &'x Expr<'s>>,
        take: fn(&Operand) -> Result<T, Fault>,
    ) -> Result<Vec<T>, Fault>
    where
        's: 'x,
    {
        let exprs = exprs.into_iter();
        let mut taken = Vec::with_capacity(exprs.size_hint().0);
        for expr in exprs {
            taken.push(take(&self.operand(expr)?)?);
        }
        Ok(taken)
    }

    fn item(&mut self, &Expr { span, ref form }: &Expr<'s>) -> Result<Item, Fault> {
        let (op, operands) = match form {
            Form::Number(number) => return Ok(Item::Number(*number)),
            Form::Text(text) => {
                return self
                    .scope
                    .spend(text.len(), span)
                    .map(|()| Item::Text(text.as_str().into()));
            }
            Form::Cell(cell) => return self.board.item(*cell, span),
            Form::Name(name) => return self.named(name, span),
            Form::List(items) => {
                return Item::list(self.each(items, |operand| Ok(operand.item.clone()))?, span);
            }
            Form::Comprehension(item, clauses) => {
                let mut items = Vec::new();
                self.comprehend(item, clauses, &mut items)?;
                return Item::list(items, span);
            }
            Form::Call(name, arguments) => return self.call(*name, arguments, span),
            Form::Index(parts) => return self.index(parts, span),
            Form::Range(ends) => return self.range(ends, span),
            Form::Factors(first, rest) => return self.factors(first, rest),
            Form::In(parts) => self.membership(parts, span)?,
            Form::Negate(inner) => (Op::Sum(vec![-1]), self.each([&**inner], Operand::term)?),
            Form::Sum(terms) => return self.sum(terms, span),
            Form::Compare(comparison, sides) => {
                (Op::Compare(*comparison), self.each(&**sides, Operand::term)?)
            }
            Form::Not(inner) => (Op::Not, self.each([&**inner], Operand::condition)?),
            Form::And(parts) => (Op::And, self.each(parts, Operand::condition)?),
            Form::Or(parts) => (Op::Or, self.each(parts, Operand::condition)?),
            Form::Implies(parts) => {
                let mut parts = self.each(&**parts, Operand::condition)?;
                parts[0] = Term::new(Op::Not, vec![parts[0].clone()]).at(span)?;
                (Op::Or, parts)
            }
        };
        apply(op, operands, .., span)
    }

    /// Arithmetic on indexes is most of the work of unfolding, so fixed numbers are added at once.
    fn sum(&mut self, terms: &[(i64, Expr<'s>)], span: Span) -> Result<Item, Fault> {
        let operands =
            self.each(terms.iter().map(|term| &term.1), |operand| Ok(operand.clone()))?;
        let add = |total: i64, (operand, (sign, _)): (&Operand, &(i64, Expr))| match operand.item {
            Item::Number(number) => {
                total.checked_add(number.checked_mul(*sign)?).filter(|&sum| sum > i64::MIN)
            }
            _ => None,
        };
        if let Some(total) = operands.iter().zip(terms).try_fold(0, add) {
            return Ok(Item::Number(total));
        }
        let operands = operands.iter().map(Operand::term).collect::<Result<_, _>>()?;
        apply(Op::Sum(terms.iter().map(|term| term.0).collect()), operands, .., span)
    }

    /// Adds `item` once for each way through the clauses.
    fn comprehend(
        &mut self,
        item: &Expr<'s>,
        clauses: &[Clause<'s>],
        items: &mut Vec<Item>,
    ) -> Result<(), Fault> {
        match clauses {
            [] => items.push(self.operand(item)?.item),
            [Clause::If(test), rest @ ..] if self.is_true(test)? => {
                self.comprehend(item, rest, items)?
            }
            [Clause::If(_), ..] => {}
            [Clause::For(head), rest @ ..] => {
                // A further loop takes stack, as a block within a block does.
                let deeper = usize::from(rest.iter().any(|next| matches!(next, Clause::For(_))));
                self.scope.depth += deeper;
                self.repeat(head, |evaluator| evaluator.comprehend(item, rest, items))?;
                self.scope.depth -= deeper;
            }
        }
        Ok(())
    }

    fn factors(&mut self, first: &Expr<'s>, rest: &[(char, Expr<'s>)]) -> Result<Item, Fault> {
        let mut factors = self.each([first], Operand::term)?;
        let product = |mut factors: Vec<Term>| {
            if factors.len() == 1 { Ok(factors.remove(0)) } else { Term::new(Op::Product, factors) }
        };
        let mut span = first.span;
        for (operator, expr) in rest {
            let next = self.operand(expr)?.term()?;
            span = span.to(expr.span);
            match operator {
                '*' => factors.push(next),
                _ => {
                    let op = if *operator == '/' { Op::Quotient } else { Op::Remainder };
                    factors = vec![
                        product(factors)
                            .and_then(|dividend| Term::new(op, vec![dividend, next]))
                            .at(span)?,
                    ];
                }
            }
        }
        product(factors).map(Item::from).at(span)
    }

    fn range(&mut self, [first, last]: &[Expr<'s>; 2], span: Span) -> Result<Item, Fault> {
        let (first, last) = (self.operand(first)?, self.operand(last)?);
        if let Ok(first) = first.cell() {
            let cells = first.to(last.cell()?);
            if cells.is_empty() {
                return Err(span.fault("expected two cells in one row, column or diagonal"));
            }
            self.scope.spend(cells.len(), span)?;
            return self.board.list(&cells, span);
        }
        let numbers = first.number()?..=last.number()?;
        self.scope.spend(numbers.size_hint().0, span)?;
        Item::list(numbers.map(Item::Number).collect(), span)
    }

    fn membership(
        &mut self,
        [value, set]: &[Expr<'s>; 2],
        span: Span,
    ) -> Result<(Operation, Vec<Term>), Fault> {
        let value = self.operand(value)?.term()?;
        if let Form::Range(ends) = &set.form
            && let ends = self.each(&**ends, Operand::term)?
            && !ends.iter().all(|end| end.as_cell().is_some_and(|cell| cell.has_position()))
        {
            let at_most = |a: &Term, b: &Term| {
                Term::new(Op::Compare(Comparison::Le), vec![a.clone(), b.clone()]).at(span)
            };
            return Ok((Op::And, vec![at_most(&ends[0], &value)?, at_most(&value, &ends[1])?]));
        }
        let set = self.operand(set)?;
        self.scope.spend(set.item.size(), span)?;
        Ok((Op::In, [vec![value], set.flat(Operand::term)?].concat()))
    }

    fn index(&mut self, [list, index]: &[Expr<'s>; 2], span: Span) -> Result<Item, Fault> {
        let (list, index) = (self.operand(list)?, self.operand(index)?);
        let Item::List(items) = &list.item else { return Err(list.expected("a list")) };
        if let Item::Number(position) = index.item {
            let item = usize::try_from(position)
                .ok()
                .and_then(|position| items.items.get(position.checked_sub(1)?));
            return item
                .cloned()
                .map_or_else(|| apply(Op::Index, vec![Term::number(position)], .., span), Ok);
        }
        self.scope.spend(list.item.size(), span)?;
        pick(&index.term()?, &list.items()?, span)
    }
}

/// The item that a cell's value picks. From a list of lists of one length, that is a list.
fn pick(index: &Term, items: &[Operand], span: Span) -> Result<Item, Fault> {
    let lists: Option<Vec<Vec<Operand>>> = items.iter().map(|item| item.items().ok()).collect();
    match lists
        .filter(|lists| !lists.is_empty() && lists.iter().all(|list| list.len() == lists[0].len()))
    {
        Some(lists) => {
            let across = |at: usize| {
                pick(index, &lists.iter().map(|list| list[at].clone()).collect::<Vec<_>>(), span)
            };
            Item::list((0..lists[0].len()).map(across).collect::<Result<_, _>>()?, span)
        }
        None => apply(
            Op::Index,
            std::iter::once(Ok(index.clone()))
                .chain(items.iter().map(Operand::term))
                .collect::<Result<_, _>>()?,
            ..,
            span,
        ),
    }
}
