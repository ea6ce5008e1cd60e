//! The strings that ISS reads: where one starts, and over how many lines it goes on.

use crate::formats::iss::GROUPS;
use crate::formats::unwrap::Lines;
use crate::grid::limits;

pub(super) fn is_string(text: &str) -> bool {
    let text = text.trim_start_matches(['"', '\'']);
    // A line of sudoku may start with a dot and a letter too, but keeps to one case.
    let is_named = matches!(text.as_bytes(), [b'.', b'A'..=b'Z', rest @ ..] if rest.iter().take(3).any(|c| c.is_ascii_lowercase() && *c != b'x') || rest.starts_with(b"ex"));
    let is_entry = |(name, args): (&str, &str)| {
        name.chars().all(|c| c == '.' || c.is_ascii_alphabetic())
            && (name.contains(|c: char| c.is_ascii_uppercase() && c != 'X')
                || args.starts_with(['R', 'r', 'V']))
    };
    is_named || (text.starts_with('.') && text.split_once('~').is_some_and(is_entry))
}

pub(super) fn is_killer(text: &str) -> bool {
    let word = text.split_whitespace().next().unwrap_or_default();
    let arrows = word.matches(['<', '>', '^']).count();
    (text.starts_with("3x3:") && text.matches(':').count() > 3)
        || (word.len() >= 40 && arrows >= 4 && !word.contains(['=', '(', '~', '/', '"']))
}

/// How many more groups the text opens than it ends.
fn groups_opened(text: &str) -> isize {
    let names = text.split('.').filter_map(|entry| entry.split('~').next()).map(str::trim);
    names.map(|name| isize::from(GROUPS.contains(&name)) - isize::from(name == "End")).sum()
}

/// Takes a string. It goes on over the next line if a group is still open, or if that line is
/// indented or is the rest of a rule, as where mail has wrapped it.
pub(super) fn take(lines: &mut Lines) -> Result<String, String> {
    let (mut text, mut open) = (String::new(), 0);
    while let Some(line) = lines.peek(0).filter(|line| !line.is_end()) {
        let (own, is_indented) = (line.text.trim(), line.text.starts_with([' ', '\t']));
        let is_rest = !is_string(own) && own.contains('~') && !own.contains([' ', '/']);
        let goes_on = open > 0 || is_rest || (is_indented && own.starts_with(['.', '~']));
        if !text.is_empty() && !goes_on && !own.starts_with('~') {
            break;
        } else if !own.starts_with('#') {
            open += groups_opened(own);
            text += own;
        }
        limits::TEXT.check(text.len())?;
        lines.skip(1);
    }
    if lines.fails_next() {
        return Err("the line below could not be read, and may hold more of these rules".into());
    }
    Ok(text.trim_matches(['"', '\'']).into())
}
