//! Tokens to statements, by recursive descent.

use super::error::{At, Fault, Span};
use super::lexer::{Kind, Line, Token};
use super::syntax::{Action, Clause, Expr, Form, Loop, Name, Size, Statement};
use super::term::Comparison;
use crate::grid::{Cell, limits};

const RESERVED: [&str; 6] = ["and", "or", "not", "in", "for", "if"];
const DECLARATIONS: [&str; 10] =
    ["title", "sudoku", "latin", "grid", "values", "givens", "regions", "var", "rule", "let"];

pub(super) fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !RESERVED.iter().any(|word| text.eq_ignore_ascii_case(word))
        && text.parse::<Cell>().is_err()
}

pub(super) fn parse(source: &str, lines: Vec<Line>) -> Result<Vec<Statement<'_>>, Fault> {
    let mut parser = Parser { source, lines, line: 0, at: 0, depth: 0, last: Span(0, 0) };
    let mut statements = Vec::new();
    while parser.line < parser.lines.len() {
        statements.push(parser.statement(true)?);
    }
    Ok(statements)
}

struct Parser<'s> {
    source: &'s str,
    lines: Vec<Line>,
    line: usize,
    at: usize,
    depth: usize,
    /// The token last taken.
    last: Span,
}

type Parsed<T> = Result<T, Fault>;

/// Tokens.
impl<'s> Parser<'s> {
    fn ahead(&self, by: usize) -> Option<(Token, &'s str)> {
        let token = *self.lines.get(self.line)?.tokens.get(self.at + by)?;
        Some((token, &self.source[token.span.range()]))
    }

    fn sees(&self, text: &str) -> bool {
        self.ahead(0).is_some_and(|(_, next)| next.eq_ignore_ascii_case(text))
    }

    fn advance(&mut self) {
        self.last = self.ahead(0).map_or(self.last, |(token, _)| token.span);
        self.at += 1;
    }

    fn take(&mut self, text: &str) -> bool {
        self.sees(text).then(|| self.advance()).is_some()
    }

    fn expected(&self, what: &str) -> Fault {
        match self.ahead(0) {
            Some((token, "=")) => token
                .span
                .fault(format!("expected {what}, found `=`"))
                .hint("to compare, write `==`"),
            Some((token, text)) => token.span.fault(format!("expected {what}, found `{text:.30}`")),
            None => Span(self.last.1, self.last.1)
                .fault(format!("expected {what}, found the end of the line")),
        }
    }

    fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    fn token(&mut self, kind: Kind, what: &str) -> Parsed<&'s str> {
        let (_, text) = self
            .ahead(0)
            .filter(|(token, _)| token.kind == kind)
            .ok_or_else(|| self.expected(what))?;
        self.advance();
        Ok(text)
    }

    fn name(&mut self) -> Parsed<Name<'s>> {
        let (token, text) = self
            .ahead(0)
            .filter(|&(_, text)| is_name(text))
            .ok_or_else(|| self.expected("a name"))?;
        self.advance();
        Ok(Name { text, span: token.span })
    }

    fn side(&mut self) -> Parsed<usize> {
        Ok(self.token(Kind::Number, "the grid's side, such as 9")?.parse().unwrap_or(usize::MAX))
    }

    fn size(&mut self) -> Parsed<Size> {
        let (height, width) = self
            .token(Kind::Size, "a size, such as 2x3")?
            .split_once(['x', 'X'])
            .unwrap_or_default();
        Ok((height.parse().unwrap_or(usize::MAX), width.parse().unwrap_or(usize::MAX)))
    }

    fn text(&mut self) -> Parsed<String> {
        let quoted = self.token(Kind::Text, "text in double quotes")?;
        let pieces =
            quoted[1..quoted.len() - 1].split("\\\\").map(|piece| piece.replace("\\\"", "\""));
        Ok(pieces.collect::<Vec<String>>().join("\\"))
    }

    fn separated<T>(
        &mut self,
        separator: &str,
        mut item: impl FnMut(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        let mut items = vec![item(self)?];
        while self.take(separator) {
            items.push(item(self)?);
        }
        Ok(items)
    }

    /// Adds items, separated by commas, up to a closing bracket.
    fn until<T>(
        &mut self,
        closer: &str,
        mut items: Vec<T>,
        item: fn(&mut Self) -> Parsed<T>,
    ) -> Parsed<Vec<T>> {
        while !self.take(closer) {
            if !items.is_empty() && !self.take(",") {
                return Err(self.expected(&format!("`,` or `{closer}`")));
            }
            if items.is_empty() || !self.sees(closer) {
                items.push(item(self)?);
            }
        }
        Ok(items)
    }

    fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        limits::NESTING.check(self.depth).at(self.last)?;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }
}

/// Statements.
impl<'s> Parser<'s> {
    /// Reads a statement, and moves to the line after it.
    fn statement(&mut self, is_outermost: bool) -> Parsed<Statement<'s>> {
        let (Token { span: start, .. }, first) =
            self.ahead(0).ok_or_else(|| self.expected("a statement"))?;
        let line = self.line;
        // These words are free for use as names, wherever an operator follows them.
        let operand_follows = self.ahead(1).is_none_or(|(token, text)| {
            (token.kind != Kind::Symbol && !RESERVED.contains(&text))
                || (text == "-" && self.sees("values"))
        });
        let keyword = DECLARATIONS.into_iter().find(|word| operand_follows && self.sees(word));
        if keyword.is_some_and(|word| word != "let") && !is_outermost {
            return Err(start.fault(format!("`{first}` cannot stand within a loop or a rule")));
        }
        let action = if let Some(keyword) = keyword {
            self.advance();
            self.declaration(keyword)?
        } else if self.take("for") {
            Action::For(self.loop_head()?, self.body()?)
        } else if self.take("if") {
            Action::If(self.expr()?, self.body()?)
        } else {
            Action::Holds(self.expr()?)
        };
        if self.line == line {
            match (&action, self.ahead(0)) {
                (_, None) => (self.line, self.at) = (line + 1, 0),
                (Action::Holds(Expr { form: Form::Name(_), .. }), Some((token, _)))
                    if token.kind != Kind::Symbol =>
                {
                    let known = DECLARATIONS.into_iter().chain(["for", "if"]);
                    return Err(start
                        .fault(format!("unknown statement `{first:.30}`"))
                        .nearest(first, known));
                }
                _ => return Err(self.expected("the end of the line")),
            }
        }
        Ok(Statement { span: start.to(self.last), action })
    }

    fn declaration(&mut self, keyword: &str) -> Parsed<Action<'s>> {
        Ok(match keyword {
            "title" => Action::Title(self.text()?),
            "sudoku" => Action::Sudoku(self.side()?, self.boxes()?),
            "latin" => Action::Latin(self.side()?),
            "grid" => Action::Grid(self.size()?, self.boxes()?),
            "values" => Action::Values(self.separated(",", Self::expr)?),
            "givens" => Action::Givens(self.rows()?),
            "regions" => Action::Regions(self.rows()?),
            "var" => self.loop_head().map(|Loop { names, sources }| Action::Var(names, sources))?,
            "rule" => {
                let name = self.name()?;
                self.expect("(")?;
                Action::Rule(name, self.until(")", Vec::new(), Self::name)?, self.body()?)
            }
            _ => Action::Let(self.name()?, self.expect("=").and_then(|()| self.expr())?),
        })
    }

    fn boxes(&mut self) -> Parsed<Option<Size>> {
        self.take("boxes").then(|| self.size()).transpose()
    }

    fn rows(&mut self) -> Parsed<Vec<Span>> {
        let mut rows = Vec::new();
        while rows.is_empty() || self.ahead(0).is_some() {
            self.token(Kind::Row, "indented rows below")?;
            rows.push(self.last);
        }
        Ok(rows)
    }

    fn loop_head(&mut self) -> Parsed<Loop<'s>> {
        let names = self.separated(",", Self::name)?;
        self.expect("in")?;
        Ok(Loop { names, sources: self.separated(",", Self::expr)? })
    }

    /// After a colon: one statement on the same line, or an indented block.
    fn body(&mut self) -> Parsed<Vec<Statement<'s>>> {
        self.expect(":")?;
        self.nested(|parser| {
            if parser.ahead(0).is_some() {
                return Ok(vec![parser.statement(false)?]);
            }
            let missing = parser.expected("a statement, here or indented below");
            let outer = parser.lines[parser.line].indent;
            (parser.line, parser.at) = (parser.line + 1, 0);
            let (mut block, mut inner) = (Vec::new(), None);
            while let Some(line) = parser.lines.get(parser.line).filter(|line| line.indent > outer)
            {
                if *inner.get_or_insert(line.indent) != line.indent {
                    return Err(line.tokens[0]
                        .span
                        .fault("expected the same indent as the rest of its block"));
                }
                block.push(parser.statement(false)?);
            }
            if block.is_empty() { Err(missing) } else { Ok(block) }
        })
    }
}

/// Expressions, from the loosest to the tightest.
impl<'s> Parser<'s> {
    fn since(&self, start: Span, form: Form<'s>) -> Expr<'s> {
        Expr { span: start.to(self.last), form }
    }

    fn expr(&mut self) -> Parsed<Expr<'s>> {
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

    fn range(&mut self) -> Parsed<Expr<'s>> {
        let first = self.sum()?;
        if !self.take("..") {
            return Ok(first);
        }
        let (start, last) = (first.span, self.sum()?);
        Ok(self.since(start, Form::Range(Box::new([first, last]))))
    }

    fn sum(&mut self) -> Parsed<Expr<'s>> {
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
