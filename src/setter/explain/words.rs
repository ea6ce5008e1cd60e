//! Pieces of sentences.

/// "a, b and c", cut short if it is very long.
pub(super) fn listed(items: impl Iterator<Item = String>, conjunction: &str) -> String {
    const MOST: usize = 24;
    let mut items: Vec<String> = items.collect();
    if items.len() > MOST {
        items.splice(MOST - 1.., [format!("{} more", items.len() - MOST + 1)]);
    }
    let last = items.pop().unwrap_or_default();
    if items.is_empty() { last } else { format!("{} {conjunction} {last}", items.join(", ")) }
}

pub(super) fn capitalised(text: &str) -> String {
    let mut letters = text.chars();
    letters.next().into_iter().flat_map(char::to_uppercase).chain(letters).collect()
}
