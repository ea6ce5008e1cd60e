//! All that the web page does to a puzzle, as questions and answers in JSON.
//!
//! It is for `web/` alone, and may change in any release. `web/page/protocol.ts` has the types.

mod by_hand;
mod catalogue;
mod count;
mod document;
mod edit;
mod explain;
mod export;
mod reading;
mod refusal;
mod regions;
mod request;
mod tools;
mod verdict;
mod view;

use crate::formats::text_of_file;
use document::Document;
use refusal::Refusal;
use request::{Request, Tell};
use serde_json::{Value as Json, json};
use std::panic::RefUnwindSafe;
use std::sync::Arc;

/// Answers one request after another.
pub struct Workbench {
    tell: Tell,
    /// The last text that was read, since several requests in a row are about the same one.
    last: Option<(Json, Document)>,
}

impl Workbench {
    /// `tell` is given the news of a request before its answer: progress, and answers so far.
    pub fn new(tell: impl Fn(&str) + Send + Sync + RefUnwindSafe + 'static) -> Workbench {
        Workbench { tell: Arc::new(tell), last: None }
    }

    /// An object with either `answer` or `refusal`.
    pub fn answer(&mut self, request: &str) -> String {
        reply(Request::new(request, &self.tell).and_then(|request| self.dispatch(&request)))
    }

    /// The text of a file, in the same form.
    pub fn open(&self, file: &[u8]) -> String {
        reply(text_of_file(file).map(Json::from).map_err(|error| error.to_string().into()))
    }

    fn dispatch(&mut self, request: &Request) -> Result<Json, Refusal> {
        let question = match request.text("ask")? {
            "catalogue" => return catalogue::list(),
            "read" => reading::describe,
            "solve" => verdict::solve,
            "spare" => verdict::spare_clues,
            "count" => count::count,
            "edit" => edit::edit,
            "generate" => edit::generate,
            "explain" => explain::explain,
            "step" => explain::draw_step,
            "byHand" => by_hand::play,
            "replay" => export::replay,
            "write" => export::write,
            other => return Err(format!("unknown question `{other:.40}`").into()),
        };
        let source = &request["source"];
        let known = match self.last.take().filter(|last| last.0 == *source) {
            Some(known) => known,
            None => (source.clone(), Document::read(source)?),
        };
        question(&self.last.insert(known).1, request)
    }
}

fn reply(outcome: Result<Json, Refusal>) -> String {
    match outcome {
        Ok(answer) => json!({ "answer": answer }),
        Err(refusal) => json!({ "refusal": refusal.to_json() }),
    }
    .to_string()
}
