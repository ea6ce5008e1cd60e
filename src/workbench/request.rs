//! A request's fields, its time limit, and the way to send it news.

use super::refusal::Refusal;
use crate::csp::{Headway, Limits, Solver, Value, Watcher};
use crate::grid::{Cell, Puzzle, cell};
use serde_json::{Value as Json, json};
use std::panic::RefUnwindSafe;
use std::sync::{Arc, Mutex, PoisonError};
use web_time::{Duration, Instant};

pub(super) type Tell = Arc<dyn Fn(&str) + Send + Sync + RefUnwindSafe>;

pub(super) struct Request {
    fields: Json,
    tell: Tell,
    pub limits: Limits,
}

impl Request {
    pub fn new(text: &str, tell: &Tell) -> Result<Request, Refusal> {
        let fields: Json = serde_json::from_str(text).map_err(|error| error.to_string())?;
        let time = fields["seconds"].as_f64().and_then(|own| Duration::try_from_secs_f64(own).ok());
        let limits = Limits {
            deadline: time.and_then(|time| Instant::now().checked_add(time)),
            watcher: Some(watcher(tell.clone())),
            ..Limits::default()
        };
        Ok(Request { fields, tell: tell.clone(), limits })
    }

    pub fn solver<'p>(&self, puzzle: &'p Puzzle) -> Solver<'p> {
        puzzle.solver().limits(self.limits.clone())
    }

    /// Sends an answer that a better one may follow.
    pub fn tell_so_far(&self, answer: &Json) {
        (self.tell)(&json!({ "soFar": answer }).to_string());
    }

    pub fn text(&self, name: &str) -> Result<&str, Refusal> {
        self[name].as_str().ok_or_else(|| format!("expected text as `{name}`").into())
    }

    /// `cells`: rows and columns from 1, in the order that they were chosen.
    pub fn cells(&self) -> Vec<Cell> {
        let index = |number: &Json| number.as_u64().and_then(|own| usize::try_from(own).ok());
        items(&self["cells"])
            .filter_map(|own| Some(cell(index(&own[0])?, index(&own[1])?)))
            .collect()
    }
}

impl std::ops::Index<&str> for Request {
    type Output = Json;

    fn index(&self, name: &str) -> &Json {
        &self.fields[name]
    }
}

pub(super) fn items(list: &Json) -> impl Iterator<Item = &Json> {
    list.as_array().into_iter().flatten()
}

pub(super) fn value(number: &Json) -> Option<Value> {
    number.as_i64()?.try_into().ok()
}

/// The one of `all` that a field names, unless the field is absent or empty.
pub(super) fn named<T: Copy>(
    field: &Json,
    all: &[T],
    name: fn(T) -> &'static str,
) -> Result<Option<T>, Refusal> {
    let Some(wanted) = field.as_str().filter(|own| !own.is_empty()) else { return Ok(None) };
    let found = all.iter().copied().find(|&own| name(own) == wanted);
    found.map(Some).ok_or_else(|| format!("unknown setting `{wanted:.40}`").into())
}

/// Gathers a search's headway, and passes it on no faster than people read.
fn watcher(tell: Tell) -> Watcher {
    const INTERVAL: Duration = Duration::from_millis(100);
    let state = Mutex::new((Instant::now(), 0, 0, None));
    Watcher(Arc::new(move |headway| {
        let (told, work, solutions, settled) =
            &mut *state.lock().unwrap_or_else(PoisonError::into_inner);
        match headway {
            Headway::Work(more) => *work += more,
            Headway::Solutions(least) => *solutions = least.max(*solutions),
            Headway::Settled { done, all } => *settled = Some(done as f64 / all as f64),
        }
        if told.elapsed() >= INTERVAL {
            *told = Instant::now();
            let progress =
                json!({ "work": work, "solutions": solutions.to_string(), "settled": settled });
            tell(&json!({ "progress": progress }).to_string());
        }
    }))
}
