//! The puzzles of all the arguments, in order.

use crate::args::Options;
use crate::patience::Patience;
use arcwise::{Format, Puzzle, Reader, printable};
use std::ffi::{OsStr, OsString};
use std::fs::File;
use std::io::{self, Cursor, Read};
use std::path::Path;
use std::sync::Arc;
use std::sync::atomic::{AtomicU64, Ordering::Relaxed};

/// One puzzle to answer, or the reason that there is none in its place.
pub struct Job<'a> {
    /// Its position among all the puzzles, from 1.
    pub number: u64,
    pub source: &'a str,
    pub line: usize,
    pub puzzle: Result<Puzzle, String>,
}

/// Where jobs come from.
pub trait Jobs<'a>: Iterator<Item = Job<'a>> + Send {
    /// Whether another can be had with no wait.
    fn is_ready(&self) -> bool;
}

/// An argument, and its name in messages.
pub struct Source {
    argument: OsString,
    name: String,
    is_text: bool,
}

impl Source {
    pub fn all(arguments: &[OsString]) -> Vec<Source> {
        let standard = [OsString::from("-")];
        let source = |(argument, number): (&OsString, usize)| {
            let is_text =
                argument != "-" && !Path::new(argument).exists() && !looks_like_path(argument);
            let name = match argument.to_string_lossy() {
                _ if is_text => format!("argument {number}"),
                path if path == "-" => "standard input".into(),
                path => format!("{:.200}", printable(&path)),
            };
            Source { argument: argument.clone(), name, is_text }
        };
        (if arguments.is_empty() { &standard } else { arguments })
            .iter()
            .zip(1..)
            .map(source)
            .collect()
    }

    fn open(&self, options: &Options, found: &Arc<AtomicU64>) -> io::Result<Reader<'static>> {
        let path = Path::new(&self.argument);
        let bytes: Box<dyn Read + Send> = match self.argument.as_encoded_bytes() {
            b"-" => Box::new(io::stdin()),
            text if self.is_text => Box::new(Cursor::new(text.to_vec())),
            _ => Box::new(File::open(path)?),
        };
        let reader = match options.timeout {
            Some(timeout) => Reader::new(Patience::new(bytes, timeout, found.clone())),
            None => Reader::new(bytes),
        };
        let reader =
            reader.folder(path.parent().filter(|_| !self.is_text).unwrap_or(Path::new("")));
        let by_name = match path.extension().and_then(OsStr::to_str).filter(|_| !self.is_text) {
            Some("puzzle") => Some(Format::Puzzle),
            Some("fzn") => Some(Format::FlatZinc),
            _ => None,
        };
        let reader = options.from.or(by_name).into_iter().fold(reader, Reader::format);
        let reader = options
            .boxes
            .into_iter()
            .fold(reader, |reader, (height, width)| reader.boxes(height, width));
        let reader = options.iss_lines.into_iter().fold(reader, Reader::iss_lines);
        let reader =
            options.set.iter().fold(reader, |reader, (name, value)| reader.set(name, value));
        let reader = options.alphabet.into_iter().fold(reader, Reader::alphabet);
        Ok(options.colors.into_iter().fold(reader, Reader::colours))
    }
}

/// So that a mistyped file name is reported as one.
fn looks_like_path(argument: &OsStr) -> bool {
    let (text, extension) =
        (argument.to_string_lossy(), Path::new(argument).extension().and_then(OsStr::to_str));
    let has_extension = extension.is_some_and(|end| {
        (2..=10).contains(&end.len()) && end.bytes().all(|byte| byte.is_ascii_lowercase())
    });
    let is_other = text.contains(['~', '\n', '?', '{', '='])
        || text.contains("://")
        || text.len() > 200
        || text.matches('.').count() > 6;
    (has_extension || text.starts_with('/') || text.starts_with("./") || text.starts_with("../"))
        && !is_other
}

pub struct Puzzles<'a> {
    sources: std::slice::Iter<'a, Source>,
    options: &'a Options,
    current: Option<(&'a str, Reader<'static>)>,
    found: Arc<AtomicU64>,
}

impl<'a> Puzzles<'a> {
    pub fn new(sources: &'a [Source], options: &'a Options) -> Puzzles<'a> {
        Puzzles { sources: sources.iter(), options, current: None, found: Arc::default() }
    }
}

impl<'a> Iterator for Puzzles<'a> {
    type Item = Job<'a>;

    fn next(&mut self) -> Option<Job<'a>> {
        let (source, line, puzzle) = loop {
            if let Some((name, reader)) = &mut self.current
                && let Some(puzzle) = reader.next()
            {
                break (*name, reader.line(), puzzle.map_err(|error| format!("{name}, {error}")));
            }
            let source = self.sources.next()?;
            match source.open(self.options, &self.found) {
                Ok(reader) => self.current = Some((&source.name, reader)),
                Err(error) => break (&source.name, 0, Err(format!("{}: {error}", source.name))),
            }
        };
        let number = self.found.load(Relaxed) + 1;
        self.found.store(number, Relaxed);
        Some(Job { number, source, line, puzzle })
    }
}

impl<'a> Jobs<'a> for Puzzles<'a> {
    fn is_ready(&self) -> bool {
        self.sources.len() > 0 || self.current.as_ref().is_some_and(|(_, reader)| reader.is_ready())
    }
}
