//! JSON text: where an object starts and ends, and its value.

use super::lines::Lines;
use crate::grid::limits;
use serde_json::Value as Json;

/// Whether an object starts the next line. A C array opens with `{` too, but has no key after it.
pub fn opens_object(lines: &mut Lines) -> bool {
    let Some(rest) = lines.peek(0).and_then(|line| line.text.trim().strip_prefix('{')) else {
        return false;
    };
    let has_key = |text: &str| text.contains("\":") || text.contains("\" :");
    if rest.is_empty() {
        let next = lines.first_after(1, str::is_empty);
        return next
            .is_some_and(|line| line.text.trim_start().starts_with('"') && has_key(&line.text));
    }
    has_key(rest)
}

/// A test that is true of the line on which the brackets opened so far are closed.
pub fn closes_brackets() -> impl FnMut(&str) -> bool {
    let mut depth = 0isize;
    move |line| {
        let (mut quoted, mut escaped) = (false, false);
        for byte in line.bytes() {
            match byte {
                b'"' if !escaped => quoted = !quoted,
                b'{' | b'[' if !quoted => depth += 1,
                b'}' | b']' if !quoted => depth -= 1,
                _ => {}
            }
            escaped = byte == b'\\' && !escaped;
        }
        depth <= 0
    }
}

pub fn parse(text: &str) -> Result<Json, String> {
    limits::TOKENS.check(text.bytes().filter(|byte| b",[{".contains(byte)).count())?;
    serde_json::from_str(text).map_err(|error| match error.to_string() {
        message if message.starts_with("recursion limit") => limits::NESTING.exceeded().into(),
        message => format!("this is not valid JSON: {message}"),
    })
}
