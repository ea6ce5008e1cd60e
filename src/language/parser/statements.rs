//! Statements.

use super::cursor::{Parsed, Parser};
use crate::language::error::{Fault, Span};
use crate::language::lexer::{self, Kind, Line, RESERVED, Token, declares};
use crate::language::syntax::{Action, Declared, Expr, Form, Size, Statement};
use std::ops::Range;

const DECLARATIONS: [&str; 10] =
    ["title", "sudoku", "latin", "grid", "values", "givens", "regions", "var", "rule", "let"];
/// These came later, so a file may have them as its own names in any position.
const LATER_DECLARATIONS: [&str; 12] = [
    "hidden", "enum", "minimize", "maximize", "genre", "draw", "layer", "outside", "show", "clue",
    "clues", "usually",
];

pub(in crate::language) fn parse(
    source: &str,
    lines: Vec<Line>,
) -> Result<Vec<Statement<'_>>, Fault> {
    let mut parser = Parser { source, lines, line: 0, at: 0, depth: 0, last: Span(0, 0) };
    let mut statements = Vec::new();
    while parser.line < parser.lines.len() {
        statements.push(parser.statement(true)?);
    }
    Ok(statements)
}

/// The first `genre` statement in one part of the source.
pub(in crate::language) fn genre_of(
    source: &str,
    part: Range<usize>,
) -> Result<Option<Statement<'_>>, Fault> {
    if !source[part.clone()].lines().any(|line| declares(line, "genre")) {
        return Ok(None);
    }
    let mut parser = Parser {
        source,
        lines: lexer::lines(source, part)?,
        line: 0,
        at: 0,
        depth: 0,
        last: Span(0, 0),
    };
    let start = |line: &Line| line.tokens[0].span.0;
    let line = parser.lines.iter().position(|line| {
        declares(source[start(line)..].lines().next().unwrap_or_default(), "genre")
    });
    parser.line = line.unwrap_or_default();
    line.map(|_| parser.statement(true)).transpose()
}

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
        let keyword = keyword.or_else(|| self.later_keyword(operand_follows));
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
                    let known =
                        DECLARATIONS.into_iter().chain(LATER_DECLARATIONS).chain(["for", "if"]);
                    return Err(start
                        .fault(format!("unknown statement `{first:.30}`"))
                        .nearest(first, known));
                }
                _ => return Err(self.expected("the end of the line")),
            }
        }
        Ok(Statement { span: start.to(self.last), action })
    }

    fn later_keyword(&self, operand_follows: bool) -> Option<&'static str> {
        let keyword = LATER_DECLARATIONS.into_iter().find(|word| self.sees(word))?;
        let ((token, own), (_, next)) = (self.ahead(0)?, self.ahead(1)?);
        let is_operator = RESERVED.iter().any(|word| next.eq_ignore_ascii_case(word));
        // `minimize -x` and `minimize (x)` could also start a condition on a name of the file's own.
        let may_be_number = ["minimize", "maximize", "outside", "show"].contains(&keyword)
            && ["-", "(", "["].contains(&next);
        // The loader finds a genre by its line alone, and none may slip past it.
        if keyword == "genre" {
            return declares(self.source[token.span.0..].lines().next()?, keyword)
                .then_some(keyword);
        }
        ((operand_follows && !is_operator)
            || (keyword == "usually" && next == ":")
            || (may_be_number && self.depth == 0 && !self.defines(own)))
        .then_some(keyword)
    }

    /// Whether some statement gives the name a meaning.
    fn defines(&self, name: &str) -> bool {
        self.lines.iter().any(|line| {
            let mut words = line.tokens.iter().map(|token| &self.source[token.span.range()]);
            let first = words.next().unwrap_or_default().to_lowercase();
            ["var", "let", "rule", "hidden", "enum"].contains(&first.as_str())
                && words
                    .take_while(|word| first == "enum" || !["in", "=", "("].contains(word))
                    .any(|word| word == name)
        })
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
            "var" => self.variables(false)?,
            "hidden" if self.take("var") => self.variables(true)?,
            "hidden" if self.take("layer") => self.layers(true)?,
            "hidden" => self.edges(true)?,
            "genre" => self.genre()?,
            "draw" => self.edges(false)?,
            "layer" => self.layers(false)?,
            "outside" => Action::Outside(self.expr()?),
            "show" => self.show()?,
            "clue" => Action::Clue(self.clue_kind()?),
            "clues" => Action::Clues(self.clue_table()?),
            "usually" => Action::Usually(self.body()?),
            "enum" => {
                let name = self.name()?;
                self.expect("=")?;
                Action::Enum(name, self.separated(",", Self::name)?)
            }
            "minimize" | "maximize" => {
                Action::Objective { value: self.expr()?, maximizes: keyword == "maximize" }
            }
            "rule" => {
                let name = self.name()?;
                self.expect("(")?;
                Action::Rule(name, self.until(")", Vec::new(), Self::name)?, self.body()?)
            }
            _ => Action::Let(self.name()?, self.expect("=").and_then(|()| self.expr())?),
        })
    }

    fn variables(&mut self, is_hidden: bool) -> Parsed<Action<'s>> {
        let names = self.separated(",", Self::declared)?;
        self.expect("in")?;
        Ok(Action::Var { names, sources: self.separated(",", Self::expr)?, is_hidden })
    }

    fn declared(&mut self) -> Parsed<Declared<'s>> {
        let (name, mut lengths) = (self.name()?, Vec::new());
        while self.take("[") {
            lengths.extend(self.separated(",", Self::expr)?);
            self.expect("]")?;
        }
        Ok((name, lengths))
    }

    /// A number too large to read is past the limit on the side, and is refused as that.
    fn length(&self, digits: &str) -> Expr<'s> {
        Expr { span: self.last, form: Form::Number(digits.parse().unwrap_or(i64::MAX)) }
    }

    fn side(&mut self) -> Parsed<Expr<'s>> {
        match self.ahead(0) {
            Some((_, digits))
                if digits.len() > 18 && digits.bytes().all(|byte| byte.is_ascii_digit()) =>
            {
                self.advance();
                Ok(self.length(digits))
            }
            Some((token, text)) if token.kind != Kind::Size && text != "x" => self.sum(),
            _ => Err(self.expected("the grid's side, such as 9")),
        }
    }

    /// `2x3`, or `n x 3`.
    fn size(&mut self) -> Parsed<Size<'s>> {
        const WHAT: &str = "a size, such as `2x3` or `n x 3`";
        if self.ahead(0).is_none_or(|(token, _)| token.kind == Kind::Size) {
            let (height, width) =
                self.token(Kind::Size, WHAT)?.split_once(['x', 'X']).unwrap_or_default();
            return Ok([self.length(height), self.length(width)]);
        }
        let (fault, height) = (self.expected(WHAT), self.sum()?);
        if self.take("x") { Ok([height, self.sum()?]) } else { Err(fault) }
    }

    fn boxes(&mut self) -> Parsed<Option<Size<'s>>> {
        self.take("boxes").then(|| self.size()).transpose()
    }

    pub fn rows(&mut self) -> Parsed<Vec<Span>> {
        let mut rows = Vec::new();
        while rows.is_empty() || self.ahead(0).is_some() {
            self.token(Kind::Row, "indented rows below")?;
            rows.push(self.last);
        }
        Ok(rows)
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
