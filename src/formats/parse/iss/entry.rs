//! Splits an ISS string into its entries.

use crate::formats::iss::GROUPS;
use crate::grid::limits;

/// One rule as it is written, with the rules within it.
pub(super) struct Entry<'t> {
    pub name: &'t str,
    pub args: Vec<&'t str>,
    pub inner: Vec<Entry<'t>>,
}

pub(super) fn parse(text: &str) -> Result<Vec<Entry<'_>>, String> {
    let text = text.strip_prefix('.').ok_or("an ISS string starts with `.`")?;
    limits::TOKENS.check(text.matches(['.', '~']).count())?;
    let mut open = vec![Entry { name: "", args: Vec::new(), inner: Vec::new() }];
    for piece in text.split('.').filter(|piece| !piece.is_empty()) {
        let mut words = piece.split('~');
        let name = words.next().filter(|name| !name.is_empty()).unwrap_or("Given");
        let mut entry = Entry { name, args: words.collect(), inner: Vec::new() };
        if GROUPS.contains(&name) {
            limits::NESTING.check(2 * open.len())?;
            open.push(entry);
            continue;
        } else if name == "End" {
            entry =
                open.pop().filter(|_| !open.is_empty()).ok_or("an `.End` has no group to end")?;
        }
        if let Some(group) = open.last_mut() {
            group.inner.push(entry);
        }
    }
    match open.pop() {
        Some(root) if open.is_empty() => Ok(root.inner),
        group => Err(format!("`.{}` has no `.End`", group.map_or("", |group| group.name))),
    }
}
