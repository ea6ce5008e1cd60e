//! Where a `.puzzle` text starts and ends, among titles and other programs' code.

use super::cells::{self, Sort};
use super::{grid, line};
use crate::formats::error::ReadError;
use crate::formats::symbols::MISSING;
use crate::formats::unwrap::{Line, Lines, markup};
use crate::genres::Genre;
use crate::grid::Cell;
use crate::language;

/// Stands between two texts.
const SEPARATOR: &str = "---";

/// Whether one starts at the next line, which is `text`. Within a program's source, most calls and
/// loops are that program's own.
pub(super) fn opens(lines: &mut Lines, text: &str, in_program: bool) -> bool {
    let is_rule = is_statement(text) && (!in_program || names_cell(text));
    is_rule || (is_declaration(text) && !is_title(lines))
}

/// Takes the text, and gives the number of its first line. What looked like titles above it is part
/// of it, and may be its mistyped first line.
pub(super) fn take(
    lines: &mut Lines,
    number: usize,
    titles: &[Line],
) -> Result<(usize, String), ReadError> {
    const FURTHEST: usize = 1000;
    let is_separator = |line: &str| line.trim_end() == SEPARATOR;
    let mut text = lines.document(is_separator)?;
    if text.lines().next_back().is_some_and(is_separator) {
        text.truncate(text.trim_end().len() - SEPARATOR.len());
    }
    let first = titles.first().map_or(number, |title| title.number);
    let mut lead = vec![""; number.saturating_sub(first).min(FURTHEST)];
    for (title, nth) in titles.iter().zip(0..lead.len()) {
        let at = title.number.saturating_sub(first).min(lead.len() - 1).max(nth);
        lead[at] = &title.text;
    }
    Ok((number - lead.len(), lead.iter().flat_map(|line| [line, "\n"]).collect::<String>() + &text))
}

/// "Sudoku 9" may also be the title of a plain grid.
fn is_title(lines: &mut Lines) -> bool {
    let is_heading = |text: &str| {
        (text.contains([',', ';', '|']) || grid::is_column_labels(text))
            && !is_cells(text)
            && !text.contains(['(', '=', '<', '>', ':'])
    };
    // A rule's list of numbers can look like a row of cells.
    let is_code = |text: &str| is_statement(text) || text.starts_with("let ");
    let skipped = |text: &str| {
        cells::without_comment(text).is_empty() || (is_heading(text) && !is_code(text))
    };
    lines.first_after(1, skipped).is_some_and(|next| {
        let text = next.text.trim();
        !next.is_end()
            && text != SEPARATOR
            && (is_cells(text) || markup::opens_block(text))
            && !is_code(text)
    })
}

/// Whether a line holds a puzzle, a row or a border, or starts a list of them.
fn is_cells(text: &str) -> bool {
    !matches!(Sort::of(text), Sort::Prose)
        || opens_list(text)
        || cells::fields(text).any(line::could_be_puzzle)
}

/// Whether a list of cells starts here, perhaps after `grid =`. The language has no curly brackets.
fn opens_list(text: &str) -> bool {
    let text = cells::without_comment(text);
    let value = text.split_once(" = ").map_or(text, |(_, value)| value);
    text.contains('{')
        || value.split_once('[').is_some_and(|(before, list)| {
            let words = MISSING.iter().fold(list.to_string(), |list, word| list.replace(word, ""));
            (before.trim().is_empty() || before.trim_end().ends_with(['=', '(']))
                && (list.contains(['"', '\'']) || !words.contains(char::is_alphabetic))
                && !list.contains("==")
        })
}

/// Whether the line is plainly from the source of a program.
pub(super) fn is_program(text: &str) -> bool {
    let starts = ["#include", "import ", "def ", "class ", "package ", "func ", "fn ", "function "];
    let is_punctuated = text.ends_with([';', '{']) && text.contains(['(', '=']);
    (starts.iter().any(|start| text.starts_with(start)) && !text.contains(" in ")) || is_punctuated
}

/// A line that opens a `.puzzle` text, though a title could read the same.
pub(super) fn is_declaration(text: &str) -> bool {
    let words: Vec<String> = text
        .split('#')
        .next()
        .unwrap_or_default()
        .split_whitespace()
        .take(5)
        .map(str::to_lowercase)
        .collect();
    let is_size = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_digit())
            && word.chars().all(|c| c.is_ascii_digit() || c == 'x')
    };
    match words.iter().map(String::as_str).collect::<Vec<&str>>()[..] {
        ["sudoku" | "latin", size, ..] => is_size(size),
        ["grid", size, ..] => is_size(size) && size.contains('x'),
        ["title", title, ..] => title.starts_with('"'),
        ["genre", name] if Genre::named(name).is_some() => true,
        ["genre", name, ..] => name.starts_with('"'),
        ["values", ..] => text.contains(".."),
        _ => false,
    }
}

/// A line that can only be in the language. Taking it for a title would drop a rule.
pub(super) fn is_statement(text: &str) -> bool {
    let code = text.split('#').next().unwrap_or_default().trim_end();
    let has = |part: &str| code.contains(part);
    let is_call = code.split_once('(').is_some_and(|(name, _)| {
        name.chars().all(|c| c.is_ascii_lowercase() || c == '_') && !name.is_empty()
    });
    match code.split(' ').next().unwrap_or_default().to_lowercase().as_str() {
        "givens" | "regions" => !has(" "),
        "var" => has(" in "),
        "hidden" if has(" var ") && has(" in ") => true,
        "genre" => is_declaration(code),
        "draw"
            if ["lines", "borders", "fences"]
                .contains(&code.split_whitespace().nth(1).unwrap_or_default())
                && (has(" in ") || code.split_whitespace().count() == 2) =>
        {
            true
        }
        "clue" if has(" = ") && ["number", "direction", "\""].into_iter().any(has) => true,
        "enum" if has(" = ") && !has("{") => true,
        "for" if has(" in ") && has(":") => true,
        "rule" if has("(") && has(":") => true,
        // Other languages have `let` too.
        "let" if has("'") || code.ends_with([';', '+']) => false,
        "let" if has("=") && !has("[") => !cells::fields(code).any(line::is_classic),
        _ => {
            language::starts_with_call(code)
                || (is_call && code.ends_with(')') && !has("[["))
                || (code.contains(['<', '>', '=']) && names_cell(code) && !is_remark(code))
        }
    }
}

fn names_cell(code: &str) -> bool {
    code.split(|c: char| !c.is_alphanumeric())
        .any(|word| word.len() >= 4 && word.starts_with(['r', 'R']) && word.parse::<Cell>().is_ok())
}

/// What a solver writes about cells in a post: a sentence, or the forums' notation for chains.
fn is_remark(code: &str) -> bool {
    let is_plain = |word: &str| {
        word.chars().all(char::is_alphabetic)
            && !["and", "or", "not", "in", "for", "if", "let", "var", "rule"].contains(&word)
    };
    let words: Vec<String> = code.split_whitespace().map(str::to_lowercase).collect();
    code.contains("<>")
        || code.contains("=>")
        || (!code.contains("==") && words.windows(2).any(|pair| pair.iter().all(|w| is_plain(w))))
}
