//! Saved games: a 9x9 with a player's moves, as SadMan Sudoku, SudoCue, Simple Sudoku and HoDoKu
//! write them. The moves are kept apart from the givens.

use super::cells::{self, Sort};
use crate::formats::record::{Moves, Sketch};
use crate::formats::symbols::is_digits;
use crate::formats::unwrap::Lines;

/// HoDoKu's library line, `:technique:digits:puzzle:struck:…`, where `+` marks an entered digit.
pub(super) fn library_line(text: &str) -> Option<Sketch> {
    let parts: Vec<&str> =
        text.strip_prefix(':').map_or(Vec::new(), |r| r.splitn(5, ':').collect());
    let (field, struck) = match parts[..] {
        [_, _, puzzle, struck, _] => (puzzle, struck),
        _ if text.contains('+') => (cells::fields(text).find(|field| field.len() > 81)?, ""),
        _ => return None,
    };
    let (mut givens, mut moves, mut symbols) = (String::new(), Moves::default(), field.chars());
    while let Some(symbol) = symbols.next().filter(|_| givens.len() <= 81) {
        if symbol == '+' {
            moves.entered.push((givens.len(), digit(symbols.next()?)?));
        }
        givens.push(if symbol == '+' { '.' } else { symbol });
    }
    for word in struck.split_whitespace() {
        let digits: Vec<u32> = word.chars().map(digit).collect::<Option<_>>()?;
        let [value, row, column] = digits[..] else { return None };
        moves.struck.push((9 * (row as usize - 1) + column as usize - 1, value));
    }
    super::line::is_classic(&givens).then(|| Sketch { moves, ..Sketch::line(givens) })
}

fn digit(symbol: char) -> Option<u32> {
    symbol.to_digit(10).filter(|&digit| digit > 0)
}

/// SudoCue's `.sdx`: each cell is a given, `u` and an entered digit, or the candidates left. With no
/// `u` in it, it is a grid of candidates like any other.
pub(super) fn sudocue(lines: &mut Lines) -> Option<Sketch> {
    let is_cell = |word: &str| {
        let digits = word.strip_prefix('u').filter(|rest| rest.len() == 1).unwrap_or(word);
        digits.len() <= 9 && digits.chars().all(|symbol| digit(symbol).is_some())
    };
    let mut words: Vec<String> = Vec::new();
    for at in 0..9 {
        let text = &lines.peek(at)?.text;
        if !text.split_whitespace().all(is_cell) || text.split_whitespace().count() != 9 {
            return None;
        }
        words.extend(text.split_whitespace().map(String::from));
    }
    words.iter().find(|word| word.starts_with('u'))?;
    lines.skip(9);
    let given = |word: &String| if word.len() == 1 { word.clone() } else { ".".into() };
    let mut sketch = Sketch::line(words.iter().map(given).collect::<String>());
    for (at, word) in words.iter().enumerate() {
        match word.strip_prefix('u') {
            Some(entered) => sketch.moves.entered.extend(entered.parse().map(|value| (at, value))),
            None => strike_all_but(word, at, &mut sketch.moves),
        }
    }
    Some(sketch)
}

fn strike_all_but(candidates: &str, at: usize, moves: &mut Moves) {
    let absent = ('1'..='9').filter(|&symbol| !candidates.contains(symbol));
    moves.struck.extend(absent.filter_map(digit).map(|value| (at, value)));
}

/// Simple Sudoku draws this above and below its grids.
pub(super) fn is_star_frame(text: &str) -> bool {
    let dashes = text.trim().strip_prefix('*').and_then(|rest| rest.strip_suffix('*'));
    dashes.is_some_and(|dashes| dashes.len() > 8 && dashes.bytes().all(|byte| byte == b'-'))
}

/// Whether the line heads a section of SadMan's `.sdk` that holds progress.
pub(super) fn heads_progress(text: &str) -> bool {
    let heads = ["[State]", "[PencilMarks]", "[Colours]", "[Colors]"];
    heads.iter().any(|head| text.trim().eq_ignore_ascii_case(head))
}

/// Takes what a saved game has below its 9x9, as far as that has arrived.
pub(super) fn take_moves(
    lines: &mut Lines,
    sketch: &mut Sketch,
    is_framed: bool,
) -> Result<(), String> {
    if is_framed {
        later_grids(lines, sketch);
    }
    while let Some(at) = next_filled(lines, 0) {
        let text = lines.peek(at).map_or(String::new(), |line| line.text.trim().to_string());
        if heads_progress(&text) {
            lines.skip(at + 1);
            section(lines, &text, &mut sketch.moves)?;
        } else if move_record(&text, &mut sketch.moves).is_some() {
            lines.skip(at + 1);
        } else {
            break;
        }
    }
    Ok(())
}

/// The position of the first line from `start` on that is not blank or a border, if it is near.
fn next_filled(lines: &mut Lines, start: usize) -> Option<usize> {
    const FURTHEST: usize = 6;
    for at in start..start + FURTHEST {
        let line = lines.peek_if_ready(at).filter(|line| !line.is_end())?;
        if line.text.contains(char::is_alphanumeric) || matches!(Sort::of(&line.text), Sort::Row(_))
        {
            return Some(at);
        }
    }
    None
}

/// Simple Sudoku's `I`, a cell from 00 and its digit; or `E`, a cell and a candidate from 001.
fn move_record(text: &str, moves: &mut Moves) -> Option<()> {
    let (kind, numbers) = text.split_at_checked(1).filter(|(_, numbers)| is_digits(numbers))?;
    let (at, value) = numbers.split_at_checked(2)?;
    let list = match (kind, value.len()) {
        ("I", 1) => &mut moves.entered,
        ("E", 3) => &mut moves.struck,
        _ => return None,
    };
    let at = at.parse().ok().filter(|&at| at < 81)?;
    list.push((at, value.parse().ok().filter(|value| (1..=9).contains(value))?));
    Some(())
}

/// Takes a section's lines. `[State]` is the grid as the player left it; the others are notes.
pub(super) fn section(lines: &mut Lines, head: &str, moves: &mut Moves) -> Result<(), String> {
    let is_state = head.eq_ignore_ascii_case("[State]");
    let (mut symbols, mut taken) = (String::new(), 0);
    while (!is_state || symbols.len() < 81)
        && taken < 81
        && let Some(line) = lines.peek(0)
        && !(line.text.trim().is_empty() || line.text.trim_start().starts_with('['))
        && (is_state || !super::line::is_classic(&line.text))
    {
        symbols.extend(line.text.chars().filter(|c| c.is_ascii_digit() || ".xX_".contains(*c)));
        lines.skip(1);
        taken += 1;
    }
    if is_state && symbols.len() != 81 {
        return Err(format!("the [State] of this saved game has {} cells", symbols.len()));
    } else if is_state {
        moves
            .entered
            .extend(symbols.chars().enumerate().filter_map(|(at, c)| Some((at, digit(c)?))));
    }
    Ok(())
}

/// Simple Sudoku copies a game as its givens, perhaps its digits so far, and then its candidates.
fn later_grids(lines: &mut Lines, sketch: &mut Sketch) -> Option<()> {
    let (mut at, mut moves) = (0, Moves::default());
    for _ in 0..2 {
        let mut texts: Vec<String> = Vec::new();
        for row in 0..9 {
            at = next_filled(lines, at)? + 1;
            if row == 0 && !is_star_frame(&lines.peek(at.checked_sub(2)?)?.text) {
                return None;
            }
            texts.extend(
                cells::split(&lines.peek(at - 1)?.text).cells.into_iter().map(String::from),
            );
        }
        let is_given = |text: &str| text.starts_with(|symbol| digit(symbol).is_some());
        let keeps = |(given, text): (&str, &String)| !is_given(given) || given == text;
        if texts.len() != 81 || !sketch.texts().into_iter().zip(&texts).all(keeps) {
            return None;
        } else if texts.iter().any(|text| text.len() > 1) {
            texts.iter().enumerate().for_each(|(at, text)| strike_all_but(text, at, &mut moves));
            sketch.moves = moves;
            lines.skip(at);
            return Some(());
        }
        let entered = |(at, text): (usize, &String)| Some((at, digit(text.chars().next()?)?));
        moves.entered.extend(texts.iter().enumerate().filter_map(entered));
    }
    None
}
