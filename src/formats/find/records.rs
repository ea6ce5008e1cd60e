//! The records of an input, with the parts of each puzzle joined.

use super::finder::Finder;
use super::parts::{Kind, Piece, Reading, Run};
use crate::formats::error::ReadError;
use crate::formats::format::{Format, IssLines};
use crate::formats::record::{Body, Gap, Record};
use crate::grid::limits;
use std::collections::VecDeque;
use std::io::Read;

const SETTLE: &str =
    "give `--iss-lines parts` if they make one puzzle, or `--iss-lines whole` if each is one";

pub struct Records<'r> {
    pub finder: Finder<'r>,
    pub iss_lines: Option<IssLines>,
    settled: VecDeque<Record>,
    /// The record that was found to start the next run.
    held: Option<Record>,
    /// The kind of the last record, if it was a whole puzzle by itself.
    last_whole: Option<Kind>,
}

impl<'r> Records<'r> {
    pub fn new(source: impl Read + Send + 'r) -> Records<'r> {
        let (finder, settled) = (Finder::new(source), VecDeque::new());
        Records { finder, iss_lines: None, settled, held: None, last_whole: None }
    }

    pub fn is_ready(&self) -> bool {
        !self.settled.is_empty() || self.held.is_some() || self.finder.is_ready()
    }

    /// The fast path for large files: within a list of plain puzzles, takes the next line and its
    /// number if it has 81 bytes that `read` accepts.
    #[inline]
    pub fn next_in_list<T>(
        &mut self,
        read: impl FnOnce(&[u8; 81]) -> Option<T>,
    ) -> Option<(usize, T)> {
        let is_next = self.last_whole == Some(Kind::Givens)
            && (self.settled.is_empty() && self.held.is_none() && self.finder.is_at_next_line())
            && matches!(self.finder.format, None | Some(Format::Line));
        let taken = is_next.then(|| self.finder.lines.take_exact(read))??;
        Some((self.finder.lines.number(), taken))
    }

    pub fn next(&mut self) -> Option<Record> {
        if self.settled.is_empty() {
            let record = self.held.take().or_else(|| self.finder.next())?;
            match Kind::of(&record) {
                Some(kind) if self.iss_lines != Some(IssLines::Whole) => {
                    self.settle_from(Piece::new(record, kind))
                }
                kind => {
                    self.last_whole = kind;
                    return Some(record);
                }
            }
        }
        self.settled.pop_front()
    }

    fn settle_from(&mut self, first: Piece) {
        let before = self.last_whole.filter(|_| first.record.gap != Gap::Break);
        let is_forced = self.iss_lines == Some(IssLines::Parts);
        let in_plain_list =
            before == Some(Kind::Givens) && first.kind == Kind::Givens && !is_forced;
        let (mut run, mut size) = (Run::default(), 0);
        run.in_list = before.is_some() && !is_forced;
        run.push(first);
        while !in_plain_list && (is_forced || !run.is_long_list()) && size <= limits::TEXT.most {
            let Some(record) = self.finder.next_without_break(is_forced || run.is_open()) else {
                break;
            };
            size += size_of::<Piece>()
                + if let Ok(Body::Iss(text)) = &record.body { text.len() } else { 0 };
            match Kind::of(&record) {
                Some(kind) if !run.ends_before(&record, kind) => run.push(Piece::new(record, kind)),
                _ => {
                    self.held = Some(record);
                    break;
                }
            }
        }
        let reading = match run.pieces.len() {
            _ if !is_forced => run.reading(before == Some(Kind::Givens)),
            1 => Reading::Each,
            _ => Reading::One,
        };
        if reading == Reading::Each && run.could_be_one() {
            let warning = format!("this line and those below are each read as a puzzle; {SETTLE}");
            run.pieces[0].record.warning = Some(warning);
        }
        // Rules above a list of grids may be meant for the first, or for all.
        let heads_list = run.pieces[0].kind == Kind::Rules
            && matches!(&self.held, Some(Record { body: Ok(Body::Sudoku(_)), .. }));
        match reading {
            Reading::One if size > limits::TEXT.most => {
                self.refuse(run.pieces, &String::from(limits::TEXT.exceeded()))
            }
            Reading::One if !heads_list || is_forced => self.join(run.pieces),
            Reading::One | Reading::Unclear => self.refuse_as_unclear(run.pieces),
            Reading::Each => run.pieces.into_iter().for_each(|piece| self.keep(piece)),
            Reading::EachBut(parts) => self.keep_all_but(run.pieces, &parts),
        }
    }

    fn keep(&mut self, piece: Piece) {
        self.last_whole = Some(piece.kind);
        self.settled.push_back(piece.record);
    }

    fn keep_all_but(&mut self, pieces: Vec<Piece>, parts: &[bool]) {
        let mut strays = Vec::new();
        for (at, mut piece) in pieces.into_iter().enumerate() {
            let is_above_part = parts.get(at + 1) == Some(&true);
            if parts[at] {
                strays.push(piece);
                if !is_above_part {
                    self.refuse_as_unclear(std::mem::take(&mut strays));
                }
            } else {
                let warning =
                    "the line below may hold more of this puzzle's rules, and is left out";
                piece.record.warning = is_above_part.then(|| warning.into());
                self.keep(piece);
            }
        }
    }

    fn join(&mut self, pieces: Vec<Piece>) {
        let (line, gap) = (pieces[0].record.line, pieces[0].record.gap);
        // One puzzle is no list, so what follows it starts afresh.
        self.last_whole = None;
        let bodies = pieces.into_iter().filter_map(|piece| piece.record.body.ok()).collect();
        self.settled.push_back(Record { line, gap, body: Ok(Body::Parts(bodies)), warning: None });
    }

    fn refuse_as_unclear(&mut self, pieces: Vec<Piece>) {
        let what = match &pieces[..] {
            [_] => "this line and the one above are".into(),
            _ => format!("this line and the next {} are", pieces.len() - 1),
        };
        self.refuse(pieces, &format!("it is unclear whether {what} parts of one puzzle; {SETTLE}"));
    }

    fn refuse(&mut self, pieces: Vec<Piece>, why: &str) {
        let Record { line, gap, .. } = pieces[0].record;
        let body = Err(ReadError::new(line, why));
        self.settled.push_back(Record { line, gap, body, warning: None });
    }
}
