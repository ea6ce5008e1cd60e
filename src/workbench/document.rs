//! The page's text, and the one of its puzzles that is shown.

use super::refusal::Refusal;
use super::request::named;
use crate::formats::{Format, IssLines, Reader};
use crate::grid::{Alphabet, Puzzle};
use serde_json::{Value as Json, json};
use std::ops::Range;
use web_time::{Duration, Instant};

/// How long to go on reading, only to say how many puzzles there are.
const COUNTING_TIME: Duration = Duration::from_millis(30);

pub(super) struct Document {
    source: Json,
    /// Its position, from 0.
    pub position: usize,
    puzzle: Result<Puzzle, Refusal>,
    /// Its own text, if that is in the puzzle language, and the line on which it starts.
    script: Option<String>,
    pub line: usize,
    /// How many puzzles the text has: at least, or exactly.
    pub count: usize,
    pub is_counted: bool,
}

/// A text in which the shown puzzle is `.puzzle` text, and the part that it takes.
pub(super) struct Editable {
    pub text: String,
    pub part: Range<usize>,
    /// Whether it is another text than the page's.
    pub is_converted: bool,
}

fn reader(source: &Json) -> Result<Reader<'_>, Refusal> {
    let (text, options) = (source["text"].as_str().unwrap_or_default(), &source["options"]);
    let given = |name: &str| options[name].as_str().map(str::trim).filter(|own| !own.is_empty());
    let mut reader = Reader::new(text.as_bytes());
    if let Some(format) = named(&options["from"], Format::ALL, Format::name)? {
        reader = reader.format(format);
    }
    if let Some(alphabet) = named(&options["alphabet"], Alphabet::ALL, Alphabet::name)? {
        reader = reader.alphabet(alphabet);
    }
    if let Some(lines) = named(&options["iss-lines"], IssLines::ALL, IssLines::name)? {
        reader = reader.iss_lines(lines);
    }
    if let Some(colours) = given("colors") {
        reader = reader.colours(colours.parse().map_err(|_| "expected a number of colours")?);
    }
    if let Some(boxes) = given("boxes") {
        let sides =
            boxes.split_once('x').and_then(|own| own.0.parse().ok().zip(own.1.parse().ok()));
        let (height, width) = sides.ok_or("expected boxes such as 2x3")?;
        reader = reader.boxes(height, width);
    }
    Ok(reader)
}

impl Document {
    /// A position past the last puzzle stands for the last.
    pub fn read(source: &Json) -> Result<Document, Refusal> {
        let wanted = source["position"].as_u64().unwrap_or(0);
        let (mut reader, text) = (reader(source)?, source["text"].as_str().unwrap_or_default());
        let mut document = Document {
            source: source.clone(),
            position: 0,
            puzzle: Err("there is no puzzle in this text".into()),
            script: None,
            line: 1,
            count: 0,
            is_counted: false,
        };
        while document.count as u64 <= wanted
            && let Some(puzzle) = reader.next()
        {
            document.puzzle = puzzle.map_err(|error| Refusal::of_text(&error, text));
            (document.script, document.line) = (reader.take_source(), reader.line());
            (document.position, document.count) = (document.count, document.count + 1);
        }
        let start = Instant::now();
        while !document.is_counted && start.elapsed() < COUNTING_TIME {
            document.is_counted = reader.next().is_none();
            document.count += usize::from(!document.is_counted);
        }
        Ok(document)
    }

    pub fn puzzle(&self) -> Result<&Puzzle, Refusal> {
        self.puzzle.as_ref().map_err(Refusal::clone)
    }

    fn text(&self) -> &str {
        self.source["text"].as_str().unwrap_or_default()
    }

    /// The puzzle in the puzzle language: in its author's own words, if it has them.
    pub fn script(&self) -> Result<String, Refusal> {
        let puzzle = self.puzzle()?;
        self.script.clone().map_or_else(|| Ok(puzzle.to_text()?), Ok)
    }

    /// Where the puzzle stands in the page's text, if it is there word for word.
    pub fn own_part(&self) -> Option<Range<usize>> {
        let (script, text) = (self.script.as_deref()?.trim_end(), self.text());
        let start: usize = text.split_inclusive('\n').take(self.line - 1).map(str::len).sum();
        let rest = text[start..].strip_prefix(script)?;
        let line_end = rest.find('\n').map_or(rest.len(), |at| at + 1);
        rest[..line_end].trim().is_empty().then(|| start..start + script.len() + line_end)
    }

    /// Where the puzzle must be converted, so must all the others, or they would be lost.
    pub fn editable(&self) -> Result<Editable, Refusal> {
        const MOST_CONVERTED: usize = 200;
        if let Some(part) = self.own_part() {
            return Ok(Editable { text: self.text().into(), part, is_converted: false });
        }
        let (mut reader, mut text, mut part) = (reader(&self.source)?, String::new(), 0..0);
        for position in 0.. {
            let Some(puzzle) = reader.next() else { break };
            let advice = "so take this one out first, with “Edit as .puzzle text”";
            if position == MOST_CONVERTED {
                return Err(format!("the text has over {MOST_CONVERTED} puzzles, {advice}").into());
            }
            let puzzle =
                puzzle.map_err(|_| format!("puzzle {} cannot be read, {advice}", position + 1))?;
            let script = reader.take_source().map_or_else(|| puzzle.to_text(), Ok)?;
            text += if position > 0 { "---\n" } else { "" };
            if position == self.position {
                part = text.len()..text.len() + script.len();
            }
            text += &script;
        }
        Ok(Editable { text, part, is_converted: true })
    }

    /// The source that the page will have once the puzzle's part is this script.
    pub fn with_script(&self, editable: &Editable, script: &str) -> Json {
        let Editable { text, part, is_converted } = editable;
        json!({
            "text": format!("{}{script}{}", &text[..part.start], &text[part.end..]),
            "position": self.position,
            "options": if *is_converted { json!({}) } else { self.source["options"].clone() },
        })
    }
}
