//! Data as programs write it: the lists, arrays and objects of JSON, Python, C, Java and the like.

use super::lines::Lines;
use crate::grid::limits;
use serde_json::Value as Json;

pub struct Item {
    pub line: usize,
    pub data: Data,
    /// Whether it stood in curly brackets, which tells an empty object from an empty list.
    pub is_curly: bool,
}

impl Item {
    pub fn to_json(&self) -> Json {
        match &self.data {
            Data::Word(word) => serde_json::from_str(word).unwrap_or_else(|_| word.clone().into()),
            Data::Text(text) => text.clone().into(),
            Data::List(fields) if self.is_curly => {
                let key = |key: &Option<String>| key.clone().unwrap_or_default();
                Json::Object(
                    fields.iter().map(|field| (key(&field.0), field.1.to_json())).collect(),
                )
            }
            Data::List(fields) => fields.iter().map(|field| field.1.to_json()).collect(),
        }
    }
}

pub enum Data {
    /// A number or a name.
    Word(String),
    /// What stood in quotes.
    Text(String),
    /// Its items, each with its key if it is an object's.
    List(Vec<(Option<String>, Item)>),
}

/// What some lines hold, outside brackets and in them.
pub struct Literal {
    pub items: Vec<(Option<String>, Item)>,
    /// How many lines it takes.
    pub length: usize,
    pub is_closed: bool,
}

/// Looks at the data that starts on the next line. There is none if code or prose follows within
/// its brackets.
pub fn peek(lines: &mut Lines) -> Result<Option<Literal>, String> {
    let (mut scanner, mut length, mut bytes) = (Scanner::default(), 0, 0);
    while let Some(line) = lines.peek(length).filter(|line| !line.is_end()) {
        let text = line.text.trim_start();
        if length > 0 && !scanner.goes_on_with(text) {
            return Ok(scanner.open.is_empty().then(|| scanner.finish(length)));
        }
        bytes += text.len();
        limits::TEXT.check(bytes)?;
        scanner.scan(line.number, text)?;
        length += 1;
        if scanner.open.is_empty() && !scanner.may_be_row() {
            break;
        }
    }
    Ok(Some(scanner.finish(length)))
}

/// Looks at a string that a program spreads over the next lines, with `+` or nothing between the
/// pieces. Gives the pieces, one a line.
pub fn peek_pieces(lines: &mut Lines) -> Option<Vec<String>> {
    const LONGEST_PIECE: usize = 50;
    const MOST_PIECES: usize = 64;
    let (mut pieces, mut is_code) = (Vec::new(), false);
    while pieces.len() < MOST_PIECES
        && let Some(line) = lines.peek(pieces.len())
        && let Some(start) = line.text.find(['"', '\''])
        && let Some((length, Data::Text(piece))) = quoted(&line.text[start..])
    {
        let (before, after) = (line.text[..start].trim(), line.text[start + length..].trim());
        let goes_on = matches!(after, "" | "+" | "\\");
        let is_last = after.starts_with([';', ')']);
        let follows = matches!(before, "" | "+") || (pieces.is_empty() && before.contains('='));
        if !follows || !(goes_on || is_last) || piece.len() > LONGEST_PIECE {
            break;
        }
        is_code |= !before.is_empty() || !after.is_empty();
        pieces.push(piece);
        if is_last {
            break;
        }
    }
    (is_code && pieces.len() > 1).then_some(pieces)
}

/// Reads a whole text as data.
pub fn parse(text: &str, first_line: usize) -> Result<Literal, String> {
    let mut scanner = Scanner::default();
    text.lines().zip(first_line..).try_for_each(|(text, line)| scanner.scan(line, text))?;
    Ok(scanner.finish(0))
}

/// A bracket that is still open, or the level outside them all.
#[derive(Default)]
struct Level {
    bracket: char,
    line: usize,
    items: Vec<(Option<String>, Item)>,
    key: Option<String>,
    /// How many items it had at its last comma.
    settled: usize,
}

#[derive(Default)]
struct Scanner {
    outside: Level,
    open: Vec<Level>,
    in_comment: bool,
    /// The last character of the last token, and the first of the first.
    last: char,
    first: Option<char>,
    tokens: usize,
}

impl Scanner {
    fn level(&mut self) -> &mut Level {
        self.open.last_mut().unwrap_or(&mut self.outside)
    }

    /// Whether it has just closed a list that may be one row, with the others on the lines below.
    fn may_be_row(&self) -> bool {
        let is_row = |items: &[(Option<String>, Item)]| {
            items.len() < 36 && items.iter().all(|item| !matches!(item.1.data, Data::List(_)))
        };
        self.first.is_some_and(|first| "[{(".contains(first))
            && matches!(self.outside.items.last(), Some((_, Item { data: Data::List(items), .. })) if is_row(items))
    }

    /// Data breaks its lines only beside punctuation, but for NumPy, which wraps long rows.
    fn goes_on_with(&self, next: &str) -> bool {
        match self.open.last() {
            None => self.first.is_some_and(|first| next.starts_with(first)),
            Some(level) => {
                self.in_comment
                    || "[{(]}),:\"'".contains(self.last)
                    || next.is_empty()
                    || next.starts_with([']', '}', ')', ','])
                    || (self.open.len() > 1 && level.bracket == '[')
            }
        }
    }

    fn scan(&mut self, line: usize, mut text: &str) -> Result<(), String> {
        loop {
            if self.in_comment {
                let Some((_, rest)) = text.split_once("*/") else { return Ok(()) };
                (text, self.in_comment) = (rest, false);
            }
            text = text.trim_start();
            let Some(next) = text.chars().next().filter(|&c| c != '#' && !text.starts_with("//"))
            else {
                return Ok(());
            };
            if let Some(rest) = text.strip_prefix("/*") {
                (text, self.in_comment) = (rest, true);
                continue;
            }
            let length = self.token(line, next, text)?;
            self.first.get_or_insert(next);
            self.last = text[..length].chars().next_back().unwrap_or(next);
            self.tokens += usize::from(!",:".contains(next));
            limits::TOKENS.check(self.tokens)?;
            text = &text[length..];
        }
    }

    /// Takes the token that the text starts with, and returns its length.
    fn token(&mut self, line: usize, next: char, text: &str) -> Result<usize, String> {
        match next {
            '[' | '{' | '(' => {
                limits::NESTING.check(self.open.len() + 1)?;
                // What stands right before it is a type or a function, as in `new int[]{`.
                if let Some(level) = self.open.last_mut() {
                    let is_type = |item: &mut (Option<String>, Item)| match &item.1.data {
                        Data::Word(word) => word.contains(char::is_alphabetic),
                        Data::List(items) => items.is_empty(),
                        Data::Text(_) => false,
                    };
                    while level.items.len() > level.settled
                        && let Some((key, _)) = level.items.pop_if(is_type)
                    {
                        level.key = key;
                    }
                }
                self.open.push(Level { bracket: next, line, ..Level::default() });
            }
            ']' | '}' | ')' => self.close(),
            ',' | ';' => {
                let level = self.level();
                if next == ',' && level.bracket == '[' && level.items.len() == level.settled {
                    level.items.push((
                        None,
                        Item { line, data: Data::Word(String::new()), is_curly: false },
                    ));
                }
                level.settled = level.items.len();
            }
            ':' | '=' => self.take_key(),
            _ => {
                let (length, data) = quoted(text).unwrap_or_else(|| word(text));
                self.push(Item { line, data, is_curly: false });
                return Ok(length);
            }
        }
        Ok(1)
    }

    fn push(&mut self, item: Item) {
        let level = self.level();
        level.items.push((level.key.take(), item));
    }

    /// Outside brackets, the words before an `=` stay as they are, for the name that they give.
    fn take_key(&mut self) {
        let Some(level) = self.open.last_mut().filter(|level| level.items.len() > level.settled)
        else {
            return;
        };
        let is_name = |item: &mut (Option<String>, Item)| !matches!(item.1.data, Data::List(_));
        if let Some((_, Item { data: Data::Word(key) | Data::Text(key), .. })) =
            level.items.pop_if(is_name)
        {
            level.key = Some(key);
        }
    }

    fn close(&mut self) {
        let Some(Level { bracket, line, mut items, .. }) = self.open.pop() else { return };
        // Round brackets around one thing only wrap it, as in `Some(5)`.
        let is_wrapper = bracket == '(' && items.len() == 1 && !self.open.is_empty();
        match items.pop_if(|_| is_wrapper) {
            Some((_, only)) => self.push(only),
            None => self.push(Item { line, data: Data::List(items), is_curly: bracket == '{' }),
        }
    }

    fn finish(mut self, length: usize) -> Literal {
        let is_closed = self.open.is_empty();
        while !self.open.is_empty() {
            self.close();
        }
        Literal { items: self.outside.items, length, is_closed }
    }
}

fn quoted(text: &str) -> Option<(usize, Data)> {
    let quote = *text.as_bytes().first().filter(|byte| b"\"'`".contains(byte))?;
    let mut is_escaped = false;
    let end = 1 + text.bytes().skip(1).position(|byte| {
        let closes = byte == quote && !is_escaped;
        is_escaped = byte == b'\\' && !is_escaped;
        closes
    })?;
    let inner = serde_json::from_str(&text[..=end]).unwrap_or_else(|_| text[1..end].to_string());
    Some((end + 1, Data::Text(inner)))
}

/// It takes at least one character, so a quote that is not closed starts a word.
fn word(text: &str) -> (usize, Data) {
    let ends =
        |&(at, c): &(usize, char)| at > 0 && (c.is_whitespace() || "[]{}(),;:=\"".contains(c));
    let length = text.char_indices().find(ends).map_or(text.len(), |(at, _)| at);
    (length, Data::Word(text[..length].into()))
}
