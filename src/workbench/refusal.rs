//! Why a request has no answer.

use crate::csp::Stopped;
use crate::formats::ReadError;
use crate::grid::PuzzleError;
use crate::language::Fault;
use serde_json::{Value as Json, json};
use std::ops::Range;

#[derive(Clone, Default)]
pub(super) struct Refusal {
    pub message: String,
    hint: Option<String>,
    /// The line at fault, from 1, and the characters in it, from 0.
    place: Option<(usize, Range<usize>)>,
    is_stopped: bool,
}

impl Refusal {
    /// Outside the puzzle language, an error has only a line. What it quotes narrows that down.
    pub fn of_text(error: &ReadError, text: &str) -> Refusal {
        let line = text.lines().nth(error.line().saturating_sub(1)).unwrap_or_default();
        let length = |text: &str| text.chars().count();
        let quoted = error.message().split('`').skip(1).step_by(2).find_map(|quoted| {
            let mut places = line.match_indices(quoted);
            let (start, _) = places.next().filter(|_| places.next().is_none())?;
            Some(length(&line[..start])..length(&line[..start + quoted.len()]))
        });
        let columns = error.columns.clone().or(quoted).unwrap_or(0..length(line));
        Refusal {
            message: error.message().into(),
            hint: error.hint.as_deref().map(String::from),
            place: Some((error.line(), columns)),
            is_stopped: false,
        }
    }

    /// For a text that is not the one on the page.
    pub fn without_place(self) -> Refusal {
        Refusal { place: None, ..self }
    }

    pub fn to_json(&self) -> Json {
        let place = |(line, columns): &(usize, Range<usize>)| json!({ "line": line, "start": columns.start, "end": columns.end });
        json!({
            "status": if self.is_stopped { "stopped" } else { "error" },
            "message": self.message,
            "hint": self.hint,
            "place": self.place.as_ref().map(place),
        })
    }
}

impl From<String> for Refusal {
    fn from(message: String) -> Refusal {
        Refusal { message, ..Refusal::default() }
    }
}

impl From<&str> for Refusal {
    fn from(message: &str) -> Refusal {
        message.to_string().into()
    }
}

impl From<PuzzleError> for Refusal {
    fn from(error: PuzzleError) -> Refusal {
        error.to_string().into()
    }
}

impl From<Fault> for Refusal {
    fn from(fault: Fault) -> Refusal {
        Refusal { hint: fault.hint.clone(), ..fault.message.clone().into() }
    }
}

impl From<Stopped> for Refusal {
    fn from(stopped: Stopped) -> Refusal {
        Refusal { is_stopped: true, ..stopped.to_string().into() }
    }
}
