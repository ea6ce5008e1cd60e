//! Python and JSON lists of lists.

use super::cells::{MISSING, exported, unquote, without_comment};

/// The text from its `=` on, if a type such as `grid: list[list[int]]` stands before that.
fn without_type(text: &str) -> &str {
    let is_typed_name = |start: &str| {
        start.split_once(':').is_some_and(|(name, kind)| {
            name.trim().chars().all(|c| c.is_alphanumeric() || c == '_')
                && kind.trim_start().starts_with(char::is_alphabetic)
                && !kind.contains('\n')
        })
    };
    text.find('=').filter(|&at| is_typed_name(&text[..at])).map_or(text, |at| &text[at..])
}

/// Whether a list starts here, perhaps after `grid =`.
pub(super) fn opens(text: &str) -> bool {
    without_type(text).split_once('[').is_some_and(|(before, list)| {
        let words = MISSING.iter().fold(list.to_string(), |list, word| list.replace(word, ""));
        let is_code = before.trim().is_empty() || before.trim_end().ends_with(['=', '(']);
        is_code
            && (list.trim().is_empty()
                || list.contains([',', '[', '"'])
                || list.matches(' ').count() >= 3)
            && (text.contains(['"', '\''])
                || (list.starts_with('[') && list.contains(','))
                || !words.contains(char::is_alphabetic))
    })
}

/// NumPy prints 5.0 as `5.`.
fn cell(entry: &str) -> &str {
    let whole =
        entry.strip_suffix('.').filter(|whole| whole.len() < 3 && whole.parse::<u8>().is_ok());
    exported(entry).or(whole).unwrap_or(if entry.is_empty() { "." } else { entry })
}

/// The innermost lists, each as a line of its own.
pub(super) fn rows(text: &str) -> Result<Vec<String>, String> {
    if text.matches('[').count() != text.matches(']').count() {
        return Err("this list is not closed".into());
    }
    let text: Vec<&str> = without_type(text).lines().map(without_comment).collect();
    let text = text.join(" ");
    let mut rows = Vec::new();
    for (list, after) in text.split('[').skip(1).filter_map(|piece| piece.split_once(']')) {
        let entries: Vec<&str> = if list.contains(',') {
            list.trim_end().trim_end_matches(',').split(',').collect()
        } else {
            list.split_whitespace().filter(|entry| !matches!(*entry, "'" | "\"")).collect()
        };
        let cells = entries.iter().map(|entry| cell(unquote(entry)));
        if cells.clone().all(|cell| cell.len() >= 4) {
            rows.extend(cells.map(String::from));
        } else {
            rows.push(cells.collect::<Vec<&str>>().join(" "));
        }
        // A list of rows ends a grid, so that one grid can never borrow a row from the next.
        rows.extend(after.contains(']').then(|| "end of list".to_string()));
    }
    Ok(rows)
}
