//! Numbered lines, whatever their line ends, with room to look ahead and to put lines back.

use super::encoding::{self, Source, decode};
use crate::formats::error::ReadError;
use crate::grid::limits;
use std::collections::VecDeque;
use std::io::{self, BufRead, BufReader, Read};

#[derive(Clone)]
pub struct Line {
    pub number: usize,
    pub text: String,
}

impl Line {
    /// The text of the line that follows what a wrapper held, so that no puzzle runs on past it.
    /// No line of the input can hold a line end.
    pub const END: &str = "\n";

    pub fn end(number: usize) -> Line {
        Line { number, text: Line::END.into() }
    }

    pub fn is_end(&self) -> bool {
        self.text == Line::END
    }
}

pub struct Lines<'r> {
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
        let is_filled = |line: &Line| !line.text.trim().is_empty();
        self.ahead.iter().any(|line| line.as_ref().map_or(true, is_filled))
            || self.source.buffer().iter().any(|byte| !byte.is_ascii_whitespace())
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

    /// The same, unless that would mean a wait for the source.
    pub fn peek_if_ready(&mut self, skip: usize) -> Option<&Line> {
        let is_there = skip < self.ahead.len() || !self.source.buffer().is_empty();
        if is_there { self.peek(skip) } else { None }
    }

    /// The first line, from `start` on, that is not `skipped`, if it is near.
    pub fn first_after(&mut self, start: usize, skipped: impl Fn(&str) -> bool) -> Option<&Line> {
        const FURTHEST: usize = 1000;
        let (mut bytes, skipped) = (0, |line: &Line| !line.is_end() && skipped(line.text.trim()));
        let at = (start..FURTHEST).find(|&at| {
            self.peek(at).is_none_or(|line| {
                bytes += line.text.len();
                bytes > 100 * FURTHEST || !skipped(line)
            })
        })?;
        self.peek(at).filter(|line| !skipped(line))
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

    /// Makes these the next to come.
    pub fn put_back(&mut self, lines: impl DoubleEndedIterator<Item = Result<Line, ReadError>>) {
        lines.rev().for_each(|line| self.ahead.push_front(line));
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
                Ok(line) if line.is_end() => {
                    self.ahead.push_front(Ok(line));
                    break;
                }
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
            let source = std::mem::replace(self.source.get_mut(), Box::new(io::empty()));
            self.source = BufReader::with_capacity(BUFFER, encoding::open(source)?);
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
}
