//! Splits one line into cells, and tells rows from borders and titles.

use crate::formats::symbols::{BLANKS, MISSING, can_be_cell, is_digits};
use crate::formats::unwrap::Line;

pub(super) const BARS: [char; 7] = ['|', '│', '┃', '║', '┆', '╎', '¦'];

pub(super) struct Row<'t> {
    pub cells: Vec<&'t str>,
    /// Whether it has a character a cell, with nothing between.
    pub is_packed: bool,
}

pub(super) enum Sort<'t> {
    Empty,
    Prose,
    Border,
    /// A border, or a row of blanks: `---------`, or a spreadsheet's `,,,,,,,,`.
    Ruling(Row<'t>),
    Row(Row<'t>),
}

impl Sort<'_> {
    pub fn of(line: &str) -> Sort<'_> {
        if line == Line::END {
            return Sort::Prose;
        }
        let text = without_comment(line);
        if text.trim().is_empty() && text.matches('\t').count() < 3 {
            return Sort::Empty;
        }
        if !text.contains(char::is_alphanumeric) {
            let is_joint = |c: char| {
                "+=:'~".contains(c)
                    || (('\u{2500}'..='\u{257f}').contains(&c) && !BARS.contains(&c))
            };
            let kinds = BLANKS.iter().filter(|&&blank| text.contains(blank)).count();
            if text.contains(is_joint) && !text.contains("'.'") || kinds > 1 {
                return Sort::Border;
            }
            return if text.contains(['.', '·']) {
                Sort::Row(split(text))
            } else {
                Sort::Ruling(split(text))
            };
        }
        let row = split(text);
        // A stray character in a row is an error to report, where a word makes a title.
        let side = row.cells.len();
        let strays = row.cells.iter().filter(|cell| is_stray(cell, side)).count();
        let is_word = |cell: &&str| {
            cell.chars().filter(|c| c.is_alphabetic()).count() > 2 && !cell.chars().is_sorted()
        };
        let is_letters = text.chars().all(|c| c.is_alphabetic() && !matches!(c, 'x' | 'X'));
        let is_call = text.contains('(') && text.contains(')') && text.contains(char::is_lowercase);
        let has_word = row.cells.iter().any(is_word)
            || (row.is_packed && ((side < 16 && is_letters) || (side > 12 && is_call)));
        if has_word || 4 * strays > side || is_rating(text) { Sort::Prose } else { Sort::Row(row) }
    }
}

/// Such as `4/5`, or Sudoku Explainer's `ED=7.2/1.2/1.2`.
fn is_rating(text: &str) -> bool {
    let figures = text.trim().trim_start_matches(char::is_alphabetic).trim_start_matches('=');
    let is_short = |digits: &str| (1..=2).contains(&digits.len()) && is_digits(digits);
    (2..=3).contains(&figures.split('/').count())
        && figures.split('/').all(|figure| figure.splitn(2, '.').all(is_short))
}

/// Whether a cell could stand in no row of this side.
pub(super) fn is_stray(cell: &str, side: usize) -> bool {
    !cell.chars().all(|c| c == ',' || can_be_cell(c, side))
}

/// A cell as a spreadsheet or a program may write it: 5 as `5.0` or `5E+00`, and a blank as `nan`.
pub(super) fn exported(cell: &str) -> Option<&str> {
    let is_missing = MISSING.iter().any(|word| cell.eq_ignore_ascii_case(word));
    let number = cell.strip_suffix("E+00").or(cell.strip_suffix("e+00")).unwrap_or(cell);
    let is_zeros = |text: &str| !text.is_empty() && text.bytes().all(|byte| byte == b'0');
    let parts = number.split_once('.').filter(|(_, fraction)| is_zeros(fraction));
    let whole = parts.map_or(number, |(whole, _)| whole);
    let is_spelled_out = whole != cell && !whole.is_empty() && is_digits(whole);
    is_spelled_out.then_some(whole).or(is_missing.then_some("."))
}

/// A spreadsheet's failed formula starts with `#` too, but is a cell.
pub(super) fn without_comment(text: &str) -> &str {
    if !text.contains('#') || has_hashes_for_blanks(text) {
        return text;
    }
    const FAILED: [&str; 7] = ["#N/A", "#DIV/0!", "#VALUE!", "#REF!", "#NAME?", "#NUM!", "#NULL!"];
    let is_comment = |&at: &usize| !FAILED.iter().any(|word| text[at..].starts_with(word));
    &text[..text.match_indices('#').map(|(at, _)| at).find(is_comment).unwrap_or(text.len())]
}

/// Such as `#3###7###`: a row or a puzzle of nothing but digits and hashes, a character a cell.
fn has_hashes_for_blanks(text: &str) -> bool {
    let words = || text.split([' ', ',', ';', '|', '\t']).filter(|word| !word.is_empty());
    let length = words().next().map_or(0, str::len);
    let cells = words().map(str::len).sum::<usize>();
    words().all(|word| word.len() == length && word.bytes().all(|c| b"#123456789".contains(&c)))
        && (cells == 9 || cells >= 16)
        && text.matches('#').count() > 1
        && text.contains(|c: char| c.is_ascii_digit())
}

pub(super) fn characters(text: &str) -> Vec<&str> {
    text.matches(|c: char| !c.is_whitespace() && !BARS.contains(&c)).collect()
}

pub(super) fn unquote(cell: &str) -> &str {
    cell.trim().trim_matches(['"', '\'']).trim()
}

pub(super) fn split(text: &str) -> Row<'_> {
    let apart = |cells: Vec<&'_ str>| cells.len() >= 4;
    let words: Vec<&str> = text
        .split(|c: char| c.is_whitespace() || BARS.contains(&c))
        .filter(|word| !word.is_empty())
        .collect();
    // Commas within words list one cell's candidates.
    let has_lists = words.len() >= 4
        && words.iter().all(|word| !word.starts_with(',') && !word.ends_with(','))
        && !text.contains(['\t', ';']);
    if let Some(separator) = ['\t', ';', ',']
        .into_iter()
        .find(|&separator| !has_lists && apart(text.trim_matches(' ').split(separator).collect()))
    {
        let cells = text.split(separator).map(unquote).map(|cell| exported(cell).unwrap_or(cell));
        return Row { cells: cells.collect(), is_packed: false };
    }
    let inner =
        text.trim().strip_prefix(BARS).and_then(|text| text.strip_suffix(BARS)).unwrap_or(text);
    let mut boxed: Vec<&str> = inner.split(BARS).collect();
    if boxed.iter().any(|cell| cell.contains(' ')) {
        boxed.retain(|cell| !cell.is_empty());
    }
    let is_one = |cell: &&str| {
        cell.trim().chars().count() <= 1 || (cell.trim().len() <= 3 && is_digits(cell.trim()))
    };
    if boxed.len() >= 4 && boxed.iter().all(is_one) {
        return Row { cells: boxed.into_iter().map(str::trim).collect(), is_packed: false };
    }
    let words: Vec<&str> = words.into_iter().map(unquote).collect();
    if let Some(cells) = words.iter().map(|word| exported(word)).collect::<Option<Vec<&str>>>()
        && cells.len() >= 4
    {
        return Row { cells, is_packed: false };
    }
    let length = words.first().map_or(0, |word| word.chars().count());
    let is_list = |word: &&str| word.chars().is_sorted_by(|a, b| a < b) && !word.contains(BLANKS);
    let is_number = |word: &&str| word.len() <= 3 && is_digits(word);
    let is_grouped = length > 1
        && words.iter().all(|word| word.chars().count() == length && !word.contains(','));
    let has_run_of_blanks =
        words.iter().any(|word| word.chars().count() > 1 && word.contains(['.', '_', '?']))
            && words.len() <= 5
            && length < 6;
    if has_run_of_blanks
        || is_grouped
            && (words.len() <= 3 || !(words.iter().all(is_list) || words.iter().all(is_number)))
    {
        return Row { cells: words.into_iter().flat_map(characters).collect(), is_packed: true };
    }
    Row { cells: words, is_packed: false }
}

/// The parts of a line that may each be a puzzle, a rating or a name.
pub(super) fn fields(text: &str) -> impl Iterator<Item = &str> {
    text.split(|c: char| c.is_whitespace() || ",;:|\"'=`()[]{}".contains(c))
        .filter(|field| !field.is_empty())
}

/// A date, a count or a rating on a line of its own.
pub(super) fn is_date_or_number(text: &str) -> bool {
    let groups: Vec<&str> = text
        .trim()
        .trim_end_matches([',', ';', '\t', '.'])
        .split(['-', '/', '.', ':', ' ', 'T'])
        .collect();
    let is_packed_date =
        |group: &str| group.len() == 8 && (group.starts_with("19") || group.starts_with("20"));
    let is_short = |group: &&str| {
        ((1..=4).contains(&group.len()) || is_packed_date(group)) && is_digits(group)
    };
    groups.iter().all(is_short) && (groups.len() <= 3 || (groups.len() <= 6 && text.contains(':')))
}
