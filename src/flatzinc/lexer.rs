//! Words, numbers and symbols, one at a time.

use super::error::out_of_range;
use std::fmt;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Token<'t> {
    Word(&'t str),
    Int(i64),
    Float,
    Text,
    /// One of `::`, `..` and the symbols of one character.
    Symbol(&'t str),
    End,
}

impl fmt::Display for Token<'_> {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Token::Word(text) | Token::Symbol(text) => write!(f, "`{text:.40}`"),
            Token::Int(number) => write!(f, "`{number}`"),
            Token::Float => f.write_str("a float"),
            Token::Text => f.write_str("a string"),
            Token::End => f.write_str("the end of the input"),
        }
    }
}

pub(super) struct Lexer<'t> {
    text: &'t str,
    at: usize,
    /// The line of the next token, and that token.
    pub line: usize,
    pub next: Token<'t>,
}

impl<'t> Lexer<'t> {
    /// Its first token is a stand-in, to be taken.
    pub fn new(text: &'t str) -> Lexer<'t> {
        Lexer { text: text.trim_start_matches('\u{feff}'), at: 0, line: 1, next: Token::End }
    }

    pub fn length(&self) -> usize {
        self.text.len()
    }

    #[inline]
    pub fn take(&mut self) -> Result<Token<'t>, String> {
        let next = self.scan()?;
        Ok(std::mem::replace(&mut self.next, next))
    }

    /// Takes a word or a symbol, if it is next.
    #[inline]
    pub fn accept(&mut self, text: &str) -> Result<bool, String> {
        let is_next = matches!(self.next, Token::Word(own) | Token::Symbol(own) if own == text);
        if is_next { self.take().map(|_| true) } else { Ok(false) }
    }

    #[inline]
    pub fn expect(&mut self, text: &str) -> Result<(), String> {
        if self.accept(text)? { Ok(()) } else { Err(self.expected(&format!("`{text}`"))) }
    }

    pub fn word(&mut self) -> Result<&'t str, String> {
        let Token::Word(word) = self.next else { return Err(self.expected("a name")) };
        self.take().map(|_| word)
    }

    pub fn int(&mut self) -> Result<i64, String> {
        let Token::Int(number) = self.next else { return Err(self.expected("an integer")) };
        self.take().map(|_| number)
    }

    pub fn expected(&self, what: &str) -> String {
        format!("expected {what}, found {}", self.next)
    }

    #[inline]
    fn byte(&self, ahead: usize) -> u8 {
        self.text.as_bytes().get(self.at + ahead).copied().unwrap_or(0)
    }

    #[inline]
    fn skip(&mut self, is_skipped: impl Fn(u8) -> bool) -> &'t str {
        let (start, rest) = (self.at, &self.text.as_bytes()[self.at..]);
        self.at += rest.iter().position(|&byte| !is_skipped(byte)).unwrap_or(rest.len());
        &self.text[start..self.at]
    }

    fn scan(&mut self) -> Result<Token<'t>, String> {
        loop {
            let length = match (self.byte(0), self.byte(1)) {
                (b'a'..=b'z' | b'A'..=b'Z' | b'_', _) => {
                    return Ok(Token::Word(self.skip(is_in_word)));
                }
                (b'0'..=b'9', _) | (b'-' | b'+', b'0'..=b'9') => return self.number(),
                (b':', b':') | (b'.', b'.') => 2,
                (b',' | b';' | b':' | b'=' | b'(' | b')' | b'[' | b']' | b'{' | b'}', _) => 1,
                (b' ' | b'\t' | 0x0c, _) | (b'\r', b'\n') => {
                    self.at += 1;
                    continue;
                }
                (b'\n' | b'\r', _) => {
                    self.at += 1;
                    self.line += usize::from(self.at < self.text.len());
                    continue;
                }
                (b'%', _) => {
                    self.skip(|byte| byte != b'\n' && byte != b'\r');
                    continue;
                }
                (b'"', _) => return self.string(),
                _ => {
                    let stray = self.text[self.at..].chars().next();
                    return stray.map_or(Ok(Token::End), |own| Err(format!("unexpected {own:?}")));
                }
            };
            self.at += length;
            return Ok(Token::Symbol(&self.text[self.at - length..self.at]));
        }
    }

    fn number(&mut self) -> Result<Token<'t>, String> {
        let (start, is_negative) = (self.at, self.byte(0) == b'-');
        self.at += usize::from(!self.byte(0).is_ascii_digit());
        let word = self.skip(is_in_word);
        let (radix, digits) = match word.split_at_checked(2) {
            Some(("0x", digits)) => (16, digits),
            Some(("0o", digits)) => (8, digits),
            _ => (10, word),
        };
        let has_fraction = self.byte(0) == b'.' && self.byte(1).is_ascii_digit();
        if radix == 10 && (has_fraction || word.contains(['e', 'E'])) {
            self.at += usize::from(has_fraction);
            self.skip(is_in_word);
            if matches!(self.byte(0), b'-' | b'+') {
                self.at += 1;
                self.skip(is_in_word);
            }
            if self.text[start..self.at].parse::<f64>().is_ok() {
                return Ok(Token::Float);
            }
        }
        let text = &self.text[start..self.at];
        match i64::from_str_radix(digits, radix) {
            Ok(number) => Ok(Token::Int(if is_negative { -number } else { number })),
            Err(error) if *error.kind() == std::num::IntErrorKind::PosOverflow => {
                Err(out_of_range(format_args!("{text:.40}")))
            }
            Err(_) => Err(format!("`{text:.40}` is not a number")),
        }
    }

    fn string(&mut self) -> Result<Token<'t>, String> {
        let mut bytes = self.text[self.at + 1..].bytes().zip(self.at + 1..);
        while let Some((byte, at)) = bytes.next().filter(|own| own.0 != b'\n') {
            if byte == b'"' {
                self.at = at + 1;
                return Ok(Token::Text);
            } else if byte == b'\\' {
                bytes.next();
            }
        }
        Err("this string is not closed".into())
    }
}

#[inline]
fn is_in_word(byte: u8) -> bool {
    byte.is_ascii_alphanumeric() || byte == b'_'
}

/// Whether a line is an item that FlatZinc may start with, and that no other language would.
pub(crate) fn opens(line: &str) -> bool {
    let mut lexer = Lexer::new(line);
    let tokens = std::iter::from_fn(|| lexer.take().ok().map(|_| lexer.next));
    let tokens: Vec<Token> = tokens.take_while(|&token| token != Token::End).take(40).collect();
    let has_colon = |rest: &[Token]| {
        let head = rest.iter().take_while(|&&token| token != Token::Symbol(":"));
        let is_in_type = |token: &Token| match token {
            Token::Word(word) => ["var", "int", "bool", "float", "set", "of"].contains(word),
            own => *own != Token::Symbol("="),
        };
        head.clone().count() < rest.len() && head.clone().all(is_in_type)
    };
    match tokens[..] {
        [Token::Word("var" | "array" | "int" | "bool" | "float" | "set"), ..] => has_colon(&tokens),
        [Token::Word("predicate" | "constraint"), Token::Word(_), Token::Symbol("("), ..] => true,
        [Token::Word("solve"), Token::Word("satisfy"), Token::Symbol(";")] => true,
        _ => false,
    }
}
