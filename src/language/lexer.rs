//! Splits the text into logical lines of tokens. A line goes on while a bracket is open.

use super::error::{At, Fault, Span};
use crate::grid::limits;
use std::ops::Range;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Word,
    Number,
    /// Such as `3x3`.
    Size,
    Text,
    Symbol,
    /// A whole row of a `givens`, `regions` or `clues` table.
    Row,
}

#[derive(Clone, Copy, Debug)]
pub(super) struct Token {
    pub kind: Kind,
    pub span: Span,
}

pub(super) struct Line {
    pub indent: usize,
    /// Never empty.
    pub tokens: Vec<Token>,
}

const SYMBOLS: [&str; 20] = [
    "->", "==", "!=", "<=", ">=", "..", "<", ">", "+", "-", "*", "/", "%", "(", ")", "[", "]", ",",
    ":", "=",
];

pub(super) const RESERVED: [&str; 6] = ["and", "or", "not", "in", "for", "if"];

/// Whether a line is this word, then a name or a text. No expression starts so.
pub(super) fn declares(content: &str, keyword: &str) -> bool {
    let mut words = content.split_whitespace();
    words.next().is_some_and(|first| first.eq_ignore_ascii_case(keyword))
        && words.next().is_some_and(|next| {
            let name =
                next.split(|c: char| !c.is_alphanumeric() && c != '_').next().unwrap_or_default();
            next.starts_with(|c: char| c.is_alphabetic() || "_\"".contains(c))
                && !RESERVED.iter().any(|word| name.eq_ignore_ascii_case(word))
        })
}

/// The lines of one file, which is `part` of the source.
pub(super) fn lines(source: &str, part: Range<usize>) -> Result<Vec<Line>, Fault> {
    let mut lines: Vec<Line> = Vec::new();
    let mut brackets: Vec<Span> = Vec::new();
    let (mut start, mut tokens, mut table_indent) = (part.start, 0, None);
    // A file with no kind of clue may have `clues` as a name of its own.
    let has_clues = || {
        source[part.clone()].lines().any(|line| declares(line, "genre") || declares(line, "clue"))
    };
    let has_clues = std::cell::LazyCell::new(has_clues);
    for text in source[part.clone()].split('\n') {
        let (at, end) = (start + text.len() - text.trim_start().len(), start + text.len());
        let indent = source[start..at].chars().map(|c| if c == '\t' { 4 } else { 1 }).sum();
        start = end + 1;
        let content = source[at..end].split('#').next().unwrap_or_default().trim_end();
        if content.is_empty() {
            continue;
        }
        table_indent = table_indent.filter(|&keyword| indent > keyword);
        if table_indent.is_none() && brackets.is_empty() {
            lines.push(Line { indent, tokens: Vec::new() });
        }
        let Some(line) = lines.last_mut() else { continue };
        if table_indent.is_some() {
            line.tokens.push(Token { kind: Kind::Row, span: Span(at, at + content.len()) });
            continue;
        }
        let is_clues = content.eq_ignore_ascii_case("clues") || declares(content, "clues");
        if brackets.is_empty()
            && (["givens", "regions"].iter().any(|word| content.eq_ignore_ascii_case(word))
                || (is_clues && *has_clues))
        {
            table_indent = Some(indent);
        }
        let mut at = at;
        while let Some(token) = next_token(source, at, end)? {
            match &source[token.span.range()] {
                "(" | "[" => brackets.push(token.span),
                ")" | "]" => _ = brackets.pop(),
                _ => {}
            }
            tokens += 1;
            limits::NESTING
                .check(brackets.len())
                .and(limits::TOKENS.check(tokens))
                .at(token.span)?;
            line.tokens.push(token);
            at = token.span.1;
        }
    }
    match brackets.pop() {
        Some(open) => {
            let closer = if &source[open.range()] == "(" { ')' } else { ']' };
            Err(open.fault(format!("expected `{closer}` to close this bracket")))
        }
        None => Ok(lines),
    }
}

fn next_token(source: &str, from: usize, end: usize) -> Result<Option<Token>, Fault> {
    let rest = source[from..end].trim_start();
    let start = end - rest.len();
    let Some(first) = rest.chars().next().filter(|&first| first != '#') else { return Ok(None) };
    let word = &rest[..rest.find(|c: char| !c.is_alphanumeric() && c != '_').unwrap_or(rest.len())];
    let is_number = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte.is_ascii_digit());
    let (kind, length) = if is_number(word) {
        (Kind::Number, word.len())
    } else if word.split_once(['x', 'X']).is_some_and(|(a, b)| is_number(a) && is_number(b)) {
        (Kind::Size, word.len())
    } else if first.is_ascii_digit() {
        return Err(Span(start, start + word.len()).fault("expected a number or a name").hint(
            if word.contains('x') {
                "to multiply, write `*`; for a size, `1 x n`"
            } else {
                "to multiply, write `*`"
            },
        ));
    } else if !word.is_empty() {
        (Kind::Word, word.len())
    } else if first == '"' {
        let mut escaped = true;
        let close = rest.find(|c: char| {
            let closes = c == '"' && !escaped;
            escaped = c == '\\' && !escaped;
            closes
        });
        (
            Kind::Text,
            1 + close.ok_or_else(|| Span(start, end).fault("expected `\"` to end this text"))?,
        )
    } else if let Some(symbol) = SYMBOLS.iter().find(|symbol| rest.starts_with(**symbol)) {
        (Kind::Symbol, symbol.len())
    } else {
        let fault = Span(start, start + first.len_utf8())
            .fault(format!("unexpected character `{}`", first.escape_debug()));
        return Err(match first {
            '&' => fault.hint("write `and`"),
            '|' => fault.hint("write `or`"),
            '!' => fault.hint("write `not`, or `!=`"),
            '.' => fault.hint("a range is `1..9`, and the rows of a table are indented"),
            _ => fault,
        });
    };
    Ok(Some(Token { kind, span: Span(start, start + length) }))
}
