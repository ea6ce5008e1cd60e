//! The parser's place among the tokens.

use crate::grid::{Cell, limits};
use crate::language::error::{At, Fault, Span};
use crate::language::lexer::{Kind, Line, RESERVED, Token};
use crate::language::syntax::Name;

pub(in crate::language) fn is_name(text: &str) -> bool {
    text.starts_with(|c: char| c.is_alphabetic() || c == '_')
        && text.chars().all(|c| c.is_alphanumeric() || c == '_')
        && !RESERVED.iter().any(|word| text.eq_ignore_ascii_case(word))
        && text.parse::<Cell>().is_err()
}

pub(super) struct Parser<'s> {
    pub source: &'s str,
    pub lines: Vec<Line>,
    pub line: usize,
    pub at: usize,
    pub depth: usize,
    /// The token last taken.
    pub last: Span,
}

pub(super) type Parsed<T> = Result<T, Fault>;

impl<'s> Parser<'s> {
    pub fn ahead(&self, by: usize) -> Option<(Token, &'s str)> {
        let token = *self.lines.get(self.line)?.tokens.get(self.at + by)?;
        Some((token, &self.source[token.span.range()]))
    }

    pub fn sees(&self, text: &str) -> bool {
        self.ahead(0).is_some_and(|(_, next)| next.eq_ignore_ascii_case(text))
    }

    pub fn advance(&mut self) {
        self.last = self.ahead(0).map_or(self.last, |(token, _)| token.span);
        self.at += 1;
    }

    pub fn take(&mut self, text: &str) -> bool {
        self.sees(text).then(|| self.advance()).is_some()
    }

    pub fn expected(&self, what: &str) -> Fault {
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

    pub fn expect(&mut self, text: &str) -> Parsed<()> {
        if self.take(text) { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn token(&mut self, kind: Kind, what: &str) -> Parsed<&'s str> {
        let (_, text) = self
            .ahead(0)
            .filter(|(token, _)| token.kind == kind)
            .ok_or_else(|| self.expected(what))?;
        self.advance();
        Ok(text)
    }

    pub fn name(&mut self) -> Parsed<Name<'s>> {
        let (token, text) = self
            .ahead(0)
            .filter(|&(_, text)| is_name(text))
            .ok_or_else(|| self.expected("a name"))?;
        self.advance();
        Ok(Name { text, span: token.span })
    }

    pub fn text(&mut self) -> Parsed<String> {
        let quoted = self.token(Kind::Text, "text in double quotes")?;
        let pieces =
            quoted[1..quoted.len() - 1].split("\\\\").map(|piece| piece.replace("\\\"", "\""));
        Ok(pieces.collect::<Vec<String>>().join("\\"))
    }

    pub fn separated<T>(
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
    pub fn until<T>(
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

    pub fn nested<T>(&mut self, parse: impl FnOnce(&mut Self) -> Parsed<T>) -> Parsed<T> {
        self.depth += 1;
        limits::NESTING.check(self.depth).at(self.last)?;
        let parsed = parse(self);
        self.depth -= 1;
        parsed
    }
}
