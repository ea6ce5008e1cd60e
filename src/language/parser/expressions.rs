//! Expressions, from the loosest to the tightest.

use super::cursor::{Parsed, Parser};
use crate::csp::Comparison;
use crate::grid::limits;
use crate::language::error::{At, Span};
use crate::language::lexer::{Kind, Token};
use crate::language::syntax::{Clause, Expr, Form, Loop};

impl<'s> Parser<'s> {
    fn since(&self, start: Span, form: Form<'s>) -> Expr<'s> {
        Expr { span: start.to(self.last), form }
    }

    pub fn loop_head(&mut self) -> Parsed<Loop<'s>> {
        let names = self.separated(",", Self::name)?;
        self.expect("in")?;
        Ok(Loop { names, sources: self.separated(",", Self::expr)? })
    }

    pub fn expr(&mut self) -> Parsed<Expr<'s>> {
        self.nested(|parser| {
            let premise = parser
                .chain("or", Form::Or, |parser| parser.chain("and", Form::And, Self::negation))?;
            if !parser.take("->") {
                return Ok(premise);
            }
            let (start, conclusion) = (premise.span, parser.expr()?);
            Ok(parser.since(start, Form::Implies(Box::new([premise, conclusion]))))
        })
    }

    fn chain(
        &mut self,
        word: &str,
        join: fn(Vec<Expr<'s>>) -> Form<'s>,
        part: fn(&mut Self) -> Parsed<Expr<'s>>,
    ) -> Parsed<Expr<'s>> {
        let mut parts = self.separated(word, part)?;
        Ok(if parts.len() == 1 { parts.remove(0) } else { self.since(parts[0].span, join(parts)) })
    }

    fn negation(&mut self) -> Parsed<Expr<'s>> {
        if !self.take("not") {
            return self.comparison();
        }
        let (start, inner) = (self.last, self.nested(Self::negation)?);
        Ok(self.since(start, Form::Not(Box::new(inner))))
    }

    fn comparison(&mut self) -> Parsed<Expr<'s>> {
        let left = self.range()?;
        let start = left.span;
        let form =
            if let Some(comparison) = Comparison::ALL.into_iter().find(|c| self.take(c.symbol())) {
                Form::Compare(comparison, Box::new([left, self.range()?]))
            } else if self.take("in") {
                Form::In(Box::new([left, self.range()?]))
            } else if self.take("not") {
                self.expect("in")?;
                let form = Form::In(Box::new([left, self.range()?]));
                Form::Not(Box::new(self.since(start, form)))
            } else {
                return Ok(left);
            };
        if Comparison::ALL.iter().any(|comparison| self.sees(comparison.symbol())) {
            return Err(self
                .expected("`and` between two comparisons")
                .hint("write `a < b and b < c`"));
        }
        Ok(self.since(start, form))
    }

    pub fn range(&mut self) -> Parsed<Expr<'s>> {
        let first = self.sum()?;
        if !self.take("..") {
            return Ok(first);
        }
        let (start, last) = (first.span, self.sum()?);
        Ok(self.since(start, Form::Range(Box::new([first, last]))))
    }

    pub fn sum(&mut self) -> Parsed<Expr<'s>> {
        let mut terms = vec![(1, self.factors()?)];
        while let Some((_, sign)) =
            [("+", 1), ("-", -1)].into_iter().find(|(symbol, _)| self.take(symbol))
        {
            terms.push((sign, self.factors()?));
        }
        Ok(if terms.len() == 1 {
            terms.remove(0).1
        } else {
            self.since(terms[0].1.span, Form::Sum(terms))
        })
    }

    fn factors(&mut self) -> Parsed<Expr<'s>> {
        let (first, mut rest) = (self.unary()?, Vec::new());
        while let Some((_, operator)) =
            [("*", '*'), ("/", '/'), ("%", '%')].into_iter().find(|(symbol, _)| self.take(symbol))
        {
            rest.push((operator, self.unary()?));
        }
        Ok(if rest.is_empty() {
            first
        } else {
            self.since(first.span, Form::Factors(Box::new(first), rest))
        })
    }

    fn unary(&mut self) -> Parsed<Expr<'s>> {
        if self.take("-") {
            let (start, inner) = (self.last, self.nested(Self::unary)?);
            return Ok(self.since(start, Form::Negate(Box::new(inner))));
        }
        let atom = self.atom()?;
        self.indexed(atom)
    }

    fn indexed(&mut self, list: Expr<'s>) -> Parsed<Expr<'s>> {
        if !self.take("[") {
            return Ok(list);
        }
        let (start, index) = (list.span, self.expr()?);
        self.expect("]")?;
        let item = self.since(start, Form::Index(Box::new([list, index])));
        self.nested(|parser| parser.indexed(item))
    }

    fn atom(&mut self) -> Parsed<Expr<'s>> {
        const WHAT: &str = "a number, a cell, a name or a list";
        let (Token { kind, span }, text) = self.ahead(0).ok_or_else(|| self.expected(WHAT))?;
        let form = if kind == Kind::Text {
            Form::Text(self.text()?)
        } else if kind == Kind::Number {
            self.advance();
            Form::Number(text.parse().map_err(|_| span.fault("this number is too large"))?)
        } else if self.take("(") {
            let inner = self.expr()?;
            self.expect(")")?;
            inner.form
        } else if self.take("[") {
            self.list()?
        } else if let Ok(cell) = text.parse() {
            self.advance();
            Form::Cell(cell)
        } else {
            let name = self.name().map_err(|_| self.expected(WHAT))?;
            if self.take("(") {
                Form::Call(name, self.until(")", Vec::new(), Self::expr)?)
            } else {
                Form::Name(text)
            }
        };
        Ok(self.since(span, form))
    }

    fn list(&mut self) -> Parsed<Form<'s>> {
        if self.take("]") {
            return Ok(Form::List(Vec::new()));
        }
        let first = self.expr()?;
        if !self.sees("for") {
            return Ok(Form::List(self.until("]", vec![first], Self::expr)?));
        }
        let mut clauses = Vec::new();
        loop {
            if self.take("for") {
                clauses.push(Clause::For(self.loop_head()?));
            } else if self.take("if") {
                clauses.push(Clause::If(self.expr()?));
            } else {
                self.expect("]")?;
                return Ok(Form::Comprehension(Box::new(first), clauses));
            }
            limits::NESTING.check(clauses.len()).at(self.last)?;
        }
    }
}
