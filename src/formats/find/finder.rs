//! Looks at the next line, and takes whatever starts there.

use super::cells::{self, Sort};
use super::documents::{open, recognise_json, text_of_answer};
use super::plain::Plain;
use super::{data, iss, language, line, saved};
use crate::flatzinc;
use crate::formats::error::ReadError;
use crate::formats::format::Format;
use crate::formats::record::{Body, Gap, Moves, Record};
use crate::formats::symbols::is_graph_header;
use crate::formats::unwrap::link::{self, Payload};
use crate::formats::unwrap::{Line, Lines, json, literal, markup, xml};
use std::collections::VecDeque;
use std::io::Read;

const MOST_TITLES: usize = 100;

pub struct Finder<'r> {
    pub lines: Lines<'r>,
    pub format: Option<Format>,
    pub plain: Plain,
    found: VecDeque<Record>,
    has_found: bool,
    /// What has been passed since the last record.
    gap: Gap,
    /// The titles among that, which may turn out to start a `.puzzle` text.
    titles: Vec<Line>,
    /// Whether the last line passed was the top of Simple Sudoku's frame.
    is_framed: bool,
    in_program: bool,
    /// Before this line, what looks like a DIMACS comment is known to lead to no graph.
    no_graph_until: usize,
}

impl<'r> Finder<'r> {
    pub fn new(source: impl Read + Send + 'r) -> Finder<'r> {
        Finder {
            lines: Lines::new(source),
            format: None,
            plain: Plain::default(),
            found: VecDeque::new(),
            has_found: false,
            gap: Gap::Break,
            titles: Vec::new(),
            is_framed: false,
            in_program: false,
            no_graph_until: 0,
        }
    }

    pub fn is_ready(&self) -> bool {
        !self.found.is_empty() || self.lines.is_ready()
    }

    /// Whether the next line follows the last record directly, and may be taken from `lines`.
    pub fn is_at_next_line(&self) -> bool {
        self.found.is_empty() && self.gap == Gap::Nothing
    }

    pub fn next(&mut self) -> Option<Record> {
        while self.found.is_empty() && self.step() {}
        if self.found.is_empty() && !self.has_found {
            let is_empty = self.lines.number() == 0;
            let why = if is_empty { "the input is empty" } else { "found no puzzle in the input" };
            self.push(1, Err(why.into()));
        }
        self.found.pop_front()
    }

    /// The next record, unless a break comes first, or it has yet to arrive and there is no `waiting`.
    pub fn next_without_break(&mut self, waiting: bool) -> Option<Record> {
        while self.found.is_empty() && self.gap != Gap::Break {
            if !waiting && !self.lines.is_ready() {
                return None;
            }
            while self.lines.peek(0).is_some_and(|line| line.text.is_empty()) {
                self.step();
            }
            if !self.step() {
                return None;
            }
        }
        let is_joined = self.found.front()?.gap != Gap::Break;
        is_joined.then(|| self.found.pop_front())?
    }

    /// Takes at least one line, or unwraps some. It fails at the end of the input.
    fn step(&mut self) -> bool {
        let failure = match self.lines.peek(0).cloned() {
            Some(line) => self.take(line).err(),
            None => match self.lines.next() {
                Some(failed) => failed.err(),
                None => return false,
            },
        };
        if let Some(error) = failure {
            self.push_record(error.line(), Err(error));
        }
        true
    }

    fn push(&mut self, line: usize, body: Result<Body, String>) {
        self.push_record(line, body.map_err(|message| ReadError::new(line, message)));
    }

    fn push_record(&mut self, line: usize, body: Result<Body, ReadError>) {
        let gap = std::mem::replace(&mut self.gap, Gap::Nothing);
        self.found.push_back(Record { line, gap, body, warning: None });
        self.titles.clear();
        self.has_found = true;
    }

    fn pass(&mut self, gap: Gap) {
        self.lines.skip(1);
        self.gap = self.gap.max(gap);
    }

    fn take(&mut self, line: Line) -> Result<(), ReadError> {
        let (number, text) = (line.number, line.text.trim());
        let is_comment = text.starts_with("//")
            || (text.starts_with('#') && cells::without_comment(text).is_empty());
        if line.is_end() {
            self.titles.clear();
            self.pass(Gap::Break);
        } else if self.format == Some(Format::Puzzle) {
            self.take_language(number)?;
        } else if self.format == Some(Format::FlatZinc) || self.opens_flatzinc(text) {
            self.take_as(Some(Format::FlatZinc), &line)?;
        } else if is_comment {
            self.in_program |= language::is_program(text);
            self.pass(Gap::Nothing);
        } else if text.is_empty() && !line.text.contains('\t') {
            self.pass(Gap::BlankLine);
        } else {
            let is_rule =
                self.format.is_none() && !markup::opens_block(text) && language::is_statement(text);
            if is_rule || !markup::unwrap(&mut self.lines) {
                let format = self.format.or_else(|| self.recognise(text));
                return self.take_as(format, &line);
            }
        }
        Ok(())
    }

    /// The formats that a first line gives away. The rest are plain text, data and links.
    fn recognise(&mut self, text: &str) -> Option<Format> {
        if line::is_classic(text) {
            return None;
        }
        self.in_program |= language::is_program(text);
        if text.starts_with("<?xml") || text.starts_with("<opensudoku") {
            Some(Format::OpenSudoku)
        } else if iss::is_string(text) {
            Some(Format::Iss)
        } else if iss::is_killer(text) {
            Some(Format::Killer)
        } else if self.opens_graph(text) {
            Some(Format::Dimacs)
        } else if link::starts_link(text) || text.starts_with('{') {
            None
        } else {
            language::opens(&mut self.lines, text, self.in_program).then_some(Format::Puzzle)
        }
    }

    /// Whether the input starts as FlatZinc does, after any comments.
    fn opens_flatzinc(&mut self, text: &str) -> bool {
        let is_comment = |text: &str| text.is_empty() || text.starts_with('%');
        let is_at_start = self.format.is_none() && !self.has_found && self.titles.is_empty();
        is_at_start
            && !text.is_empty()
            && self
                .lines
                .first_after(0, is_comment)
                .is_some_and(|line| flatzinc::opens(line.text.trim()))
    }

    /// Whether a DIMACS header comes next, after any comments.
    fn opens_graph(&mut self, text: &str) -> bool {
        let is_known = self.lines.peek(0).is_none_or(|line| line.number < self.no_graph_until);
        if is_known || !text.starts_with(['c', 'p']) {
            return false;
        }
        let is_comment = |text: &str| text.is_empty() || text.starts_with(['c', '#', '%']);
        let next = self.lines.first_after(0, is_comment);
        match next.map(|line| (line.number, is_graph_header(&line.text))) {
            Some((_, true)) => return true,
            Some((number, false)) => self.no_graph_until = number,
            None => self.no_graph_until = self.lines.number(),
        }
        false
    }

    fn take_as(&mut self, format: Option<Format>, line: &Line) -> Result<(), ReadError> {
        let (number, text) = (line.number, line.text.trim());
        match format {
            Some(Format::Puzzle) => self.take_language(number)?,
            Some(Format::Dimacs) => {
                let graph = self.lines.document(|_| false)?;
                self.push(number, Ok(Body::Dimacs(graph)));
            }
            Some(Format::FlatZinc) => {
                let model = self.lines.document(|_| false)?;
                self.push(number, Ok(Body::FlatZinc(model)));
            }
            Some(Format::OpenSudoku) => {
                for (line, data) in xml::games(&self.lines.document(|_| false)?, number)? {
                    self.push(line, Ok(Body::OpenSudoku(data)));
                }
            }
            Some(Format::Killer) => {
                self.lines.skip(1);
                self.push(number, Ok(Body::Killer(text.into())));
            }
            Some(Format::Iss) if iss::is_string(text) => {
                let string = iss::take(&mut self.lines);
                self.push(number, string.map(Body::Iss));
            }
            Some(Format::Iss) if iss::is_killer(text) => {
                self.take_as(Some(Format::Killer), line)?
            }
            Some(Format::Line | Format::Grid) => {
                if !self.take_data(line)? {
                    self.take_plain(line, format)?;
                }
            }
            None | Some(Format::Iss | Format::FPuzzles | Format::SudokuMaker) => {
                if self.take_json(line)? || self.take_data(line)? || self.take_links(line) {
                } else if matches!(format, None | Some(Format::Iss)) {
                    self.take_plain(line, None)?;
                } else {
                    self.lines.skip(1);
                    self.push(number, Err("this is neither a link nor JSON".into()));
                }
            }
        }
        Ok(())
    }

    fn take_language(&mut self, number: usize) -> Result<(), ReadError> {
        let (first, text) = language::take(&mut self.lines, number, &self.titles)?;
        if !text.trim().is_empty() {
            self.push(first, Ok(Body::Language(text)));
        }
        self.gap = Gap::Break;
        Ok(())
    }

    /// A JSON object is a board or an answer, or else data that may hold puzzles.
    fn take_json(&mut self, line: &Line) -> Result<bool, ReadError> {
        if !json::opens_object(&mut self.lines) {
            return Ok(false);
        }
        let located = |message: String| ReadError::new(line.number, message);
        let text = self.lines.document(json::closes_brackets())?;
        let parsed = json::parse(&text);
        // An answer of our own may hold a whole puzzle, in any form that `convert` writes.
        if let Some(own) = parsed.as_ref().ok().and_then(text_of_answer) {
            let lines = own.lines().map(|text| Line { number: line.number, text: text.into() });
            self.lines.put_back(lines.chain([Line::end(line.number)]).map(Ok));
            self.gap = Gap::Break;
            return Ok(true);
        }
        let failure = match parsed.map(recognise_json) {
            Ok(Some(body)) => {
                self.push(line.number, Ok(body));
                return Ok(true);
            }
            Ok(None) => "this JSON holds no grid, and is not from f-puzzles or SudokuMaker".into(),
            Err(invalid) => invalid,
        };
        let data = literal::parse(&text, line.number).map_err(located)?;
        // A board that is not valid JSON would come back here for ever, or be mended by guesswork.
        let is_board = data.items.first().is_some_and(|field| data::is_board(&field.1));
        let found = data::puzzles(&data, false).filter(|_| data.is_closed && !is_board);
        self.lines.put_back(found.ok_or_else(|| located(failure))?.into_iter());
        Ok(true)
    }

    /// The lists and objects of a program, which are put back as plain lines.
    fn take_data(&mut self, line: &Line) -> Result<bool, ReadError> {
        if let Some(pieces) = literal::peek_pieces(&mut self.lines)
            && let Some(found) = data::in_pieces(&pieces, line.number)
        {
            self.lines.skip(pieces.len());
            self.lines.put_back(found.into_iter());
            return Ok(true);
        } else if !line.text.contains(['[', '{', '(']) {
            return Ok(false);
        }
        let peeked = literal::peek(&mut self.lines).map_err(|limit| {
            // The rest of it would each be refused in the same way.
            _ = self.lines.document(json::closes_brackets());
            ReadError::new(line.number, limit)
        })?;
        let Some((literal, found)) =
            peeked.and_then(|l| data::puzzles(&l, self.has_found).map(|found| (l, found)))
        else {
            return Ok(false);
        };
        self.in_program |= line.text.contains('=');
        self.lines.skip(literal.length);
        self.lines.put_back(found.into_iter());
        self.gap = Gap::Break;
        Ok(true)
    }

    /// A link beside a plain puzzle is a note on it. So is a short one beside any puzzle, and a
    /// sentence with a link to some other site is a title.
    fn take_links(&mut self, line: &Line) -> bool {
        let (number, links) = (line.number, link::links_in(&line.text));
        let Some(first) = links.first() else { return false };
        let before = &line.text[..line.text.len() - links.iter().map(|l| l.len()).sum::<usize>()];
        let mut payloads: Vec<Payload> = links.iter().map(|link| link::open(link)).collect();
        payloads.dedup();
        let is_empty = |payload: &Payload| matches!(payload, Payload::Nothing { .. });
        let after = &first[link::address(first).len()..];
        let beside =
            if payloads.iter().all(is_empty) { format!("{before} {after}") } else { before.into() };
        self.lines.skip(1);
        if cells::fields(&beside).any(|field| line::side_of_field(field).is_some()) {
            self.lines.put_back([Ok(Line { number, text: beside })].into_iter());
        } else if !payloads.iter().all(is_empty) {
            for payload in payloads.into_iter().filter(|payload| !is_empty(payload)) {
                self.gap = Gap::Break;
                self.push(number, open(payload));
            }
        } else if !beside.contains(char::is_alphanumeric)
            || (payloads.contains(&Payload::Nothing { is_puzzle_site: true }) && !self.is_caption())
        {
            self.push(number, Err(link::why_nothing()));
        }
        self.gap = Gap::Break;
        true
    }

    /// Whether the line just taken stands right below a puzzle with no link, or above one.
    fn is_caption(&mut self) -> bool {
        let is_puzzle = |next: &Line| {
            let text = next.text.trim();
            let is_plain = !matches!(Sort::of(text), Sort::Prose) || markup::opens_block(text);
            is_plain
                || iss::is_string(text)
                || iss::is_killer(text)
                || language::is_declaration(text)
        };
        (self.has_found && self.gap != Gap::Break)
            || self.lines.first_after(0, str::is_empty).is_some_and(is_puzzle)
    }

    fn take_plain(&mut self, line: &Line, format: Option<Format>) -> Result<(), ReadError> {
        let (number, text) = (line.number, line.text.trim());
        let is_framed = std::mem::replace(&mut self.is_framed, saved::is_star_frame(text));
        if self.has_found && saved::heads_progress(text) {
            self.lines.skip(1);
            let section = saved::section(&mut self.lines, text, &mut Moves::default());
            return section.map_err(|message| ReadError::new(number, message));
        }
        let library_line = saved::library_line(text).inspect(|_| self.lines.skip(1));
        if let Some(game) = library_line.or_else(|| saved::sudocue(&mut self.lines)) {
            self.push(number, Ok(Body::Sudoku(game)));
            return Ok(());
        }
        let is_below_grid = self.plain.is_below_grid(line);
        let mut found = self.plain.take(&mut self.lines, line, format)?;
        // Within a list of one puzzle a line, there is no saved game to look for.
        if let [Ok(Body::Sudoku(sketch))] = &mut found[..]
            && (self.gap == Gap::Break || self.plain.took_grid())
            && sketch.texts().len() == 81
            && let Err(message) = saved::take_moves(&mut self.lines, sketch, is_framed)
        {
            found = vec![Err(message)];
        }
        if found.is_empty() {
            let is_title = matches!(Sort::of(text), Sort::Prose);
            if is_title || !is_below_grid || text == "---" {
                self.gap = Gap::Break;
            }
            if is_title && self.titles.len() < MOST_TITLES {
                self.titles.push(line.clone());
            }
        }
        found.into_iter().for_each(|body| self.push(number, body));
        Ok(())
    }
}
