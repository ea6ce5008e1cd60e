//! Bytes to numbered lines, whatever their encoding and line ends.

use super::error::ReadError;
use crate::grid::limits;
use encoding_rs::{UTF_16BE, UTF_16LE, WINDOWS_1252};
use encoding_rs_io::DecodeReaderBytesBuilder;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Cursor, Read};

#[derive(Clone)]
pub(super) struct Line {
    pub number: usize,
    pub text: String,
}

type Source<'r> = Box<dyn Read + Send + 'r>;

pub(super) struct Lines<'r> {
    source: BufReader<Source<'r>>,
    /// Whether the encoding has been found.
    started: bool,
    ended: bool,
    /// Whether the last line ended in CR, so that an LF now belongs to it.
    after_return: bool,
    number: usize,
    ahead: VecDeque<Result<Line, ReadError>>,
}

const BUFFER: usize = 1 << 16;

impl<'r> Lines<'r> {
    pub fn new(source: impl Read + Send + 'r) -> Lines<'r> {
        let source = BufReader::with_capacity(0, Box::new(source) as Source);
        Lines {
            source,
            started: false,
            ended: false,
            after_return: false,
            number: 0,
            ahead: VecDeque::new(),
        }
    }

    /// The number of the last line read.
    pub fn number(&self) -> usize {
        self.number
    }

    /// Whether a line with something on it can be had with no wait for the source.
    pub fn is_ready(&self) -> bool {
        let filled = |byte: &u8| !byte.is_ascii_whitespace();
        self.source.buffer().iter().any(filled)
            || self.ahead.iter().any(|line| line.as_ref().map_or(true, |l| !l.text.is_empty()))
    }

    pub fn next(&mut self) -> Option<Result<Line, ReadError>> {
        self.ahead.pop_front().or_else(|| self.read())
    }

    /// A line still to come, unless the input ends or fails there.
    pub fn peek(&mut self, skip: usize) -> Option<&Line> {
        while self.ahead.len() <= skip {
            let line = self.read()?;
            self.ahead.push_back(line);
        }
        self.ahead[skip].as_ref().ok()
    }

    /// Whether the next line, once peeked at, is one that could not be read.
    pub fn fails_next(&self) -> bool {
        self.ahead.front().is_some_and(Result::is_err)
    }

    pub fn skip(&mut self, count: usize) {
        self.ahead.drain(..count);
    }

    /// Takes out a line that has been peeked at.
    pub fn remove(&mut self, at: usize) {
        self.ahead.remove(at);
    }

    pub fn put_back(&mut self, lines: impl DoubleEndedIterator<Item = Line>) {
        lines.rev().for_each(|line| self.ahead.push_front(Ok(line)));
    }

    /// The fast path for large files: takes the next line if it has `N` bytes that `read` accepts.
    #[inline]
    pub fn take_exact<const N: usize, T>(
        &mut self,
        read: impl FnOnce(&[u8; N]) -> Option<T>,
    ) -> Option<T> {
        let (line, rest) =
            self.source.buffer().split_first_chunk::<N>().filter(|_| self.ahead.is_empty())?;
        let ending = [&b"\n"[..], b"\r\n"].into_iter().find(|ending| rest.starts_with(ending))?;
        let taken = read(line)?;
        self.source.consume(N + ending.len());
        self.number += 1;
        self.after_return = false;
        Some(taken)
    }

    /// Joins lines, up to the end or to one that `is_last` accepts.
    pub fn document(&mut self, mut is_last: impl FnMut(&str) -> bool) -> Result<String, ReadError> {
        let (mut text, mut failure) = (String::new(), None);
        while let Some(line) = self.next() {
            match line {
                Ok(line) if failure.is_none() => {
                    text.extend([&line.text, "\n"]);
                    if let Err(limit) = limits::TEXT.check(text.len()) {
                        self.stop();
                        return Err(ReadError::new(line.number, limit));
                    } else if is_last(&line.text) {
                        break;
                    }
                }
                Ok(line) if is_last(&line.text) => break,
                line => failure = failure.or(line.err()),
            }
        }
        failure.map_or(Ok(text), Err)
    }

    fn stop(&mut self) {
        self.ended = true;
        self.ahead.clear();
        self.source = BufReader::with_capacity(0, Box::new(io::empty()));
    }

    fn read(&mut self) -> Option<Result<Line, ReadError>> {
        let bytes = if self.ended { Ok(None) } else { self.read_bytes() };
        let number = self.number + 1;
        let line = match bytes.transpose() {
            None => {
                self.ended = true;
                return None;
            }
            Some(Err(error)) => {
                self.ended = true;
                Err(ReadError::new(number, error.to_string()))
            }
            Some(Ok(bytes)) if bytes.len() > limits::LINE.most => {
                Err(ReadError::new(number, limits::LINE.exceeded()))
            }
            Some(Ok(bytes)) => Ok(Line { number, text: decode(bytes) }),
        };
        self.number = number;
        Some(line)
    }

    fn read_bytes(&mut self) -> io::Result<Option<Vec<u8>>> {
        /// A line that is still going on after this much is not skipped: it may never end.
        const ENDLESS: usize = 64 * limits::LINE.most;
        if !std::mem::replace(&mut self.started, true) {
            self.detect_encoding()?;
        }
        let (mut line, mut length) = (Vec::new(), 0);
        loop {
            let buffer = match self.source.fill_buf() {
                Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
                buffer => buffer?,
            };
            if buffer.is_empty() {
                return Ok((length > 0).then_some(line));
            }
            if std::mem::take(&mut self.after_return) && buffer[0] == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = memchr::memchr2(b'\n', b'\r', buffer);
            let piece = &buffer[..end.unwrap_or(buffer.len())];
            if length <= limits::LINE.most {
                line.extend_from_slice(piece);
            }
            length += piece.len();
            let ending =
                end.map_or(0, |end| if buffer[end..].starts_with(b"\r\n") { 2 } else { 1 });
            self.after_return = ending == 1 && buffer[piece.len()] == b'\r';
            let used = piece.len() + ending;
            self.source.consume(used);
            if end.is_some() {
                return Ok(Some(line));
            } else if length > ENDLESS {
                return Err(io::Error::other(limits::LINE.exceeded()));
            }
        }
    }

    /// UTF-16 shows by its mark, or by the zero byte in its first character.
    fn detect_encoding(&mut self) -> io::Result<()> {
        let mut source = std::mem::replace(self.source.get_mut(), Box::new(io::empty()));
        let mut start = Vec::new();
        source.by_ref().take(2).read_to_end(&mut start)?;
        let encoding = match start[..] {
            [0xff, 0xfe] | [1..=255, 0] => Some(UTF_16LE),
            [0xfe, 0xff] | [0, 1..=255] => Some(UTF_16BE),
            _ => None,
        };
        let source = Cursor::new(start).chain(source);
        let source: Source = match encoding {
            Some(_) => Box::new(DecodeReaderBytesBuilder::new().encoding(encoding).build(source)),
            None => Box::new(source),
        };
        self.source = BufReader::with_capacity(BUFFER, source);
        Ok(())
    }
}

/// UTF-8, or else Windows-1252; with wide and unbreakable characters as their plain forms.
fn decode(bytes: Vec<u8>) -> String {
    let text = String::from_utf8(bytes).unwrap_or_else(|error| {
        WINDOWS_1252.decode_without_bom_handling(error.as_bytes()).0.into()
    });
    if text.is_ascii() {
        return if text == "\x1a" { String::new() } else { text };
    }
    let mut quoted = false;
    let plain = |c: char| {
        quoted ^= c == '"';
        match c {
            '\u{feff}' | '\u{200b}' => None,
            '\u{ff01}'..='\u{ff5e}' if !quoted || c.is_numeric() => {
                char::from_u32(c as u32 - 0xfee0)
            }
            _ if c.is_whitespace() && c != '\t' => Some(' '),
            _ => Some(c),
        }
    };
    text.chars().filter_map(plain).collect()
}
