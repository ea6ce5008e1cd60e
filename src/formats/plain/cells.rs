//! Splits one line into cells, and tells rows from borders and titles.

/// What stands for an empty cell, apart from `0` and `x`, which an alphabet may claim.
pub(super) const BLANKS: [char; 6] = ['.', '_', '*', '-', '·', '–'];
const BARS: [char; 7] = ['|', '│', '┃', '║', '┆', '╎', '¦'];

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
        let is_stray = |cell: &&&str| !cell.chars().all(|c| c == ',' || can_be_cell(c, side));
        let is_word = |cell: &&str| {
            cell.chars().filter(|c| c.is_alphabetic()).count() > 2 && !cell.chars().is_sorted()
        };
        let has_word = row.cells.iter().any(is_word)
            || row.is_packed && side < 16 && text.chars().all(|c| c.is_alphabetic() && c != 'x');
        if has_word || 4 * row.cells.iter().filter(is_stray).count() > side {
            Sort::Prose
        } else {
            Sort::Row(row)
        }
    }
}

pub(in crate::formats) fn is_prose(text: &str) -> bool {
    matches!(Sort::of(text), Sort::Prose) && !opens_list(text)
}

pub(super) fn without_comment(text: &str) -> &str {
    text.split('#').next().unwrap_or_default()
}

pub(super) fn can_be_cell(c: char, side: usize) -> bool {
    let is_symbol = |digit: u32| digit < 10 || (side > 9 && (digit as usize) < side + 10);
    BLANKS.contains(&c) || matches!(c, 'x' | 'X') || c.to_digit(36).is_some_and(is_symbol)
}

pub(super) fn characters(text: &str) -> Vec<&str> {
    text.matches(|c: char| !c.is_whitespace() && !BARS.contains(&c)).collect()
}

fn unquote(cell: &str) -> &str {
    cell.trim().trim_matches(['"', '\'']).trim()
}

fn split(text: &str) -> Row<'_> {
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
        let cells: Vec<&str> = text.split(separator).map(unquote).collect();
        // A spreadsheet may write 5 as 5.0.
        let cells = cells
            .into_iter()
            .map(|cell| cell.strip_suffix(".0").filter(|whole| !whole.is_empty()).unwrap_or(cell));
        return Row { cells: cells.collect(), is_packed: false };
    }
    let inner =
        text.trim().strip_prefix(BARS).and_then(|text| text.strip_suffix(BARS)).unwrap_or(text);
    let mut boxed: Vec<&str> = inner.split(BARS).collect();
    if boxed.iter().any(|cell| cell.contains(' ')) {
        boxed.retain(|cell| !cell.is_empty());
    }
    let is_one = |cell: &&str| {
        cell.trim().chars().count() <= 1
            || (cell.trim().len() <= 3 && cell.trim().bytes().all(|c| c.is_ascii_digit()))
    };
    if boxed.len() >= 4 && boxed.iter().all(is_one) {
        return Row { cells: boxed.into_iter().map(str::trim).collect(), is_packed: false };
    }
    let words: Vec<&str> = words.into_iter().map(unquote).collect();
    let length = words.first().map_or(0, |word| word.chars().count());
    let is_list = |word: &&str| word.chars().is_sorted_by(|a, b| a < b) && !word.contains(BLANKS);
    let is_number = |word: &&str| word.len() <= 3 && word.bytes().all(|c| c.is_ascii_digit());
    let is_grouped = length > 1
        && words.iter().all(|word| word.chars().count() == length && !word.contains(','));
    let has_run_of_blanks =
        words.iter().any(|word| word.chars().count() > 1 && word.contains(['.', '_']))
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
    text.split(|c: char| c.is_whitespace() || ",;:|\"'#=`".contains(c))
        .filter(|field| !field.is_empty())
}

/// Too much like a puzzle to be passed over as a title.
pub(super) fn is_long_run(field: &str) -> bool {
    let (length, is_cell) = (field.chars().count(), |c: &char| can_be_cell(*c, 9));
    let plain = field.chars().filter(is_cell).count();
    let is_rule = field.chars().all(|c| !c.is_alphanumeric() && c != '.');
    !is_rule
        && ((length >= 14 && plain == length)
            || (length >= 50 && 4 * plain >= 3 * length)
            || (length >= 200 && field.chars().all(|c| can_be_cell(c, 35))))
}

/// Such as `4.3E+80`, or what is left of it after a split at a decimal comma.
pub(super) fn is_rounded_number(field: &str) -> bool {
    let is_number =
        |text: &str| !text.is_empty() && text.chars().all(|c| c.is_ascii_digit() || c == '.');
    field.len() < 30
        && field
            .to_ascii_uppercase()
            .split_once("E+")
            .is_some_and(|(digits, power)| is_number(digits) && is_number(power))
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
        ((1..=4).contains(&group.len()) || is_packed_date(group))
            && group.bytes().all(|c| c.is_ascii_digit())
    };
    groups.iter().all(is_short) && (groups.len() <= 3 || (groups.len() <= 6 && text.contains(':')))
}

/// Whether a Python or JSON list starts here, perhaps after `grid =`.
pub(super) fn opens_list(text: &str) -> bool {
    text.split_once('[').is_some_and(|(before, list)| {
        let words =
            ["None", "null"].iter().fold(list.to_string(), |list, word| list.replace(word, ""));
        let is_code = before.trim().is_empty() || before.trim_end().ends_with(['=', '(']);
        is_code
            && (list.trim().is_empty()
                || list.contains([',', '[', '"'])
                || list.matches(' ').count() >= 3)
            && words.chars().all(|c| !c.is_alphabetic() || text.contains(['"', '\'']))
    })
}

/// The innermost lists, each as a line of its own.
pub(super) fn list_rows(text: &str) -> Result<Vec<String>, String> {
    if text.matches('[').count() != text.matches(']').count() {
        return Err("this list is not closed".into());
    }
    let text: Vec<&str> = text.lines().map(without_comment).collect();
    let text = text.join(" ");
    let mut rows = Vec::new();
    for (list, after) in text.split('[').skip(1).filter_map(|piece| piece.split_once(']')) {
        let entries = list
            .split([',', ' ', '\t'])
            .filter(|entry| !entry.is_empty() && !matches!(*entry, "'" | "\""));
        let entries: Vec<&str> = match list.contains(',') {
            true => list.trim_end().trim_end_matches(',').split(',').map(unquote).collect(),
            false => entries.map(unquote).collect(),
        };
        if entries.iter().all(|entry| entry.len() >= 4 && !matches!(*entry, "None" | "null")) {
            rows.extend(entries.into_iter().map(String::from));
        } else {
            rows.push(
                entries
                    .into_iter()
                    .map(|entry| if matches!(entry, "" | "None" | "null") { "." } else { entry })
                    .collect::<Vec<&str>>()
                    .join(" "),
            );
        }
        // A list of rows ends a grid, so that one grid can never borrow a row from the next.
        rows.extend(after.contains(']').then(|| "end of list".to_string()));
    }
    Ok(rows)
}
