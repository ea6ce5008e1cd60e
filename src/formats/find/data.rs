//! The puzzles in a program's data. Each is written out as plain lines, to be found again.

use super::cells::{self, Sort, exported};
use super::{iss, language, line};
use crate::formats::error::ReadError;
use crate::formats::symbols::variant_named;
use crate::formats::unwrap::literal::{Data, Item, Literal};
use crate::formats::unwrap::{Line, link};

type Field = (Option<String>, Item);
type Found = Vec<Result<Line, ReadError>>;

/// Beside a puzzle, a field with one of these in its name holds no other. Alone, it may be one.
const ASIDES: [&str; 20] = [
    "solution",
    "solved",
    "answer",
    "expected",
    "state",
    "current",
    "progress",
    "user",
    "player",
    "note",
    "candidate",
    "pencil",
    "mask",
    "source",
    "url",
    "link",
    "step",
    "move",
    "hint",
    "history",
];
/// These never hold one, however many digits they have.
const SERIALS: [&str; 7] = ["id", "uuid", "seed", "hash", "time", "timestamp", "date"];

/// The puzzles in a literal. `follows_puzzle` lets a variable named `solution` be passed over.
pub(super) fn puzzles(literal: &Literal, follows_puzzle: bool) -> Option<Found> {
    let (mut found, mut name, mut rows, mut is_data) =
        (Vec::new(), String::new(), Vec::new(), false);
    for (_, item) in &literal.items {
        match &item.data {
            // The line is a puzzle with something in brackets beside it.
            Data::Word(word) if line::could_be_puzzle(word) => return None,
            Data::Word(word) if name.len() < 200 => name += word,
            Data::List(fields) if as_row(fields).is_some_and(|row| row.len() > 3) => {
                rows.push(item)
            }
            _ => {
                let before = found.len();
                add(item, &mut found);
                is_data |= matches!(item.data, Data::List(_)) && found.len() > before;
            }
        }
    }
    // Rows with no list around them. In a statement, a short one is some other list.
    rows.retain(|row| name.is_empty() || numbers_in(row) >= 16);
    if let Some(last) = rows.last() {
        rows.iter().for_each(|row| add_row(row, &mut found));
        found.push(Ok(Line::end(last.line)));
    }
    let first = literal.items.first()?.1.line;
    let size: usize = literal.items.iter().map(|field| numbers_in(&field.1)).sum();
    if let Some(word) = variant_named(&name).filter(|_| size > 8) {
        return Some(vec![Err(other_rules(first, word))]);
    } else if !is_data && rows.is_empty() {
        return None;
    } else if !literal.is_closed {
        return Some(vec![Err(ReadError::new(first, "this list is not closed"))]);
    }
    let name = name.to_lowercase();
    let is_solution = ASIDES[..4].iter().any(|word| name.contains(word))
        && found.iter().flatten().all(|line| !line.text.contains(['.', '0']));
    Some(if is_solution && follows_puzzle { Vec::new() } else { found })
}

/// The puzzle in a string that is written in pieces, from line `first` on.
pub(super) fn in_pieces(pieces: &[String], first: usize) -> Option<Found> {
    // Rows with spaces in them would run together.
    let are_rows = pieces.iter().any(|piece| piece.trim().contains(' '));
    let text = if are_rows { pieces.join("\n") } else { pieces.concat() };
    let mut found = Vec::new();
    add_lines(text.lines().map(|text| (first, text)), &mut found);
    holds_puzzle(&text).then_some(found)
}

fn other_rules(line: usize, name: &str) -> ReadError {
    let message = format!("`{name:.40}` may hold rules, and the grid alone would leave them out");
    ReadError::new(line, message)
}

fn numbers_in(item: &Item) -> usize {
    match &item.data {
        Data::List(fields) => fields.iter().map(|field| numbers_in(&field.1)).sum(),
        Data::Word(text) | Data::Text(text) => usize::from(cell(text).len() <= 3),
    }
}

/// NumPy prints 5.0 as `5.`.
fn cell(entry: &str) -> &str {
    let entry = entry.trim();
    let whole =
        entry.strip_suffix('.').filter(|whole| whole.len() < 3 && whole.parse::<u8>().is_ok());
    exported(entry).or(whole).unwrap_or(if entry.is_empty() { "." } else { entry })
}

/// The cells of a list that is a row, or a whole grid: mostly short, and not mostly names.
fn as_row(fields: &[Field]) -> Option<Vec<&str>> {
    let mut cells = Vec::new();
    for (key, item) in fields {
        match (key, &item.data) {
            (None, Data::Word(text) | Data::Text(text)) => cells.push(cell(text)),
            _ => return None,
        }
    }
    let is_name = |field: &&Field| matches!(&field.1.data, Data::Word(word) if cell(word).contains(char::is_alphabetic) && !word.eq_ignore_ascii_case("x"));
    let has_value =
        cells.iter().any(|cell| cell.len() < 4 && !cell.chars().all(char::is_lowercase));
    (has_value && 2 * fields.iter().filter(is_name).count() < cells.len()).then_some(cells)
}

fn add_row(item: &Item, found: &mut Found) {
    if let Data::List(fields) = &item.data
        && let Some(cells) = as_row(fields)
    {
        found.push(Ok(Line { number: item.line, text: cells.join("\t") }));
    }
}

fn add_lines<'t>(texts: impl Iterator<Item = (usize, &'t str)>, found: &mut Found) {
    let mut last = 0;
    for (number, text) in texts {
        found.push(Ok(Line { number, text: text.into() }));
        last = number;
    }
    found.push(Ok(Line::end(last)));
}

fn add(item: &Item, found: &mut Found) {
    let fields = match &item.data {
        Data::Text(text) if holds_puzzle(text) => {
            return add_lines(text.lines().map(|text| (item.line, text)), found);
        }
        Data::Text(_) | Data::Word(_) => return,
        Data::List(fields) => fields,
    };
    let is_row = |item: &Item| matches!(&item.data, Data::List(row) if as_row(row).is_some_and(|row| row.len() > 3));
    let rows = fields.iter().filter(|field| field.0.is_none() && is_row(&field.1)).count();
    if is_board(item) {
        add_lines([(item.line, &item.to_json().to_string()[..])].into_iter(), found);
    } else if fields.iter().any(|field| field.0.is_some()) {
        add_object(item.line, fields, found);
    } else if as_row(fields).is_some_and(|cells| cells.len() >= 16) {
        add_row(item, found);
        found.push(Ok(Line::end(item.line)));
    } else if rows >= 3 || fields.iter().any(|field| is_row(&field.1) && numbers_in(&field.1) > 8) {
        // A row of another kind leaves the grid short, which is then reported.
        fields.iter().for_each(|field| add_row(&field.1, found));
        found.push(Ok(Line::end(item.line)));
    } else if let Some(rows) = rows_of_text(fields) {
        add_lines(rows.into_iter(), found);
    } else {
        fields.iter().for_each(|field| add(&field.1, found));
    }
}

/// Strings that are each a row: as many as each is long, or nearly.
fn rows_of_text(fields: &[Field]) -> Option<Vec<(usize, &str)>> {
    let mut rows = Vec::new();
    for (_, item) in fields {
        let Data::Text(text) = &item.data else { return None };
        rows.push((item.line, text.as_str()));
    }
    let is_row = |row: &&(usize, &str)| matches!(Sort::of(row.1), Sort::Row(row) if row.cells.len().abs_diff(rows.len()) <= 1);
    let is_one_line = rows.iter().all(|row| !row.1.contains('\n'));
    (rows.len() >= 4 && is_one_line && 2 * rows.iter().filter(is_row).count() > rows.len())
        .then_some(rows)
}

fn holds_puzzle(text: &str) -> bool {
    let is_row = |text: &&str| matches!(Sort::of(text), Sort::Row(_));
    names_own_rules(text)
        || (!link::starts_link(text) && cells::fields(text).any(line::could_be_puzzle))
        || text.lines().filter(is_row).count() >= 4
        || line::cells_among_words(text) >= 36
}

/// Whether the text is a puzzle in a format that has its own way to state rules.
fn names_own_rules(text: &str) -> bool {
    let has_data = || !matches!(link::open(text), link::Payload::Nothing { is_puzzle_site: false });
    iss::is_string(text)
        || iss::is_killer(text)
        || (link::starts_link(text) && has_data())
        || (text.contains('\n') && text.lines().any(language::is_declaration))
}

fn add_object(line: usize, fields: &[Field], found: &mut Found) {
    let (mut own, mut asides, mut rules) = (Vec::new(), Vec::new(), None);
    for (key, item) in fields {
        let key = key.as_deref().unwrap_or_default();
        let (lower, mut inner) = (key.to_lowercase(), Vec::new());
        let last_word = lower.rsplit(['_', '-']).next().unwrap_or_default();
        if !SERIALS.contains(&last_word) && !key.ends_with("Id") {
            add(item, &mut inner);
        }
        if ASIDES.iter().any(|word| lower.contains(word)) {
            asides.extend(asides.is_empty().then_some(inner).into_iter().flatten());
        } else if may_hold_rules(&lower, item, inner.is_empty()) {
            rules.get_or_insert(key);
        } else {
            own.extend(inner);
        }
    }
    let held = if own.is_empty() { asides } else { own };
    let is_plain = |first: &Line| !names_own_rules(&first.text) && !first.text.starts_with('{');
    match (rules, held.first()) {
        (Some(key), Some(Ok(first))) if is_plain(first) => found.push(Err(other_rules(line, key))),
        (Some(key), None)
            if variant_named(key).is_some() && fields.iter().any(|f| numbers_in(&f.1) >= 16) =>
        {
            found.push(Err(other_rules(line, key)))
        }
        _ => found.extend(held),
    }
}

/// Plain fields are passed over, as titles are. One that names a variant, or that holds a table, is
/// too likely to change the verdict.
fn may_hold_rules(key: &str, item: &Item, holds_no_puzzle: bool) -> bool {
    match &item.data {
        Data::Word(value) | Data::Text(value) => {
            let is_on = !["", "0", "false", "null", "none"].contains(&&value.to_lowercase()[..]);
            let is_kind =
                ["type", "variant", "kind", "mode", "rule"].iter().any(|k| key.contains(k));
            let is_odd_box = key.contains("box") && !key.contains("size") && value != "3";
            (is_on && variant_named(key).is_some())
                || (is_kind && variant_named(value).is_some())
                || is_odd_box
        }
        Data::List(fields) => {
            let is_table = |(own, item): &Field| match own {
                Some(own) => may_hold_rules(&own.to_lowercase(), item, true),
                None => matches!(item.data, Data::List(_)) || may_hold_rules(key, item, true),
            };
            !fields.is_empty()
                && (variant_named(key).is_some()
                    || (holds_no_puzzle && fields.iter().any(is_table)))
        }
    }
}

/// An f-puzzles board, or SudokuMaker's, within other data.
pub(super) fn is_board(item: &Item) -> bool {
    fn first(item: &Item) -> Option<&Field> {
        if let Data::List(fields) = &item.data { fields.first() } else { None }
    }
    let Data::List(fields) = &item.data else { return false };
    fields.iter().any(|(key, value)| {
        match key.as_deref() {
        Some("grid") => first(value).and_then(|row| first(&row.1)).is_some_and(|cell| {
            matches!(&cell.1.data, Data::List(own) if own.iter().all(|field| field.0.is_some()))
        }),
        key => key == Some("formatVersion"),
    }
    })
}
