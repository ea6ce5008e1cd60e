//! From the text of each cell to a puzzle: blanks, alphabets and candidates.

use super::cells::BLANKS;
use super::{Plain, side_of};
use crate::csp::Value;
use crate::grid::{Alphabet, Puzzle, cell};
use crate::sudoku::variants;

const SETTLE: &str = "give --alphabet from-0 if 0 is a value, or --alphabet from-1 if it is not";

fn is_plain_blank(text: &str) -> bool {
    text.chars().all(|c| BLANKS.contains(&c))
}

/// Enough of a cell's value to tell whether it is too high for a grid of this side.
pub(super) fn rough_value(text: &str, side: usize) -> Option<usize> {
    let is_list = side <= 9
        && text.len() > 1
        && text.chars().is_sorted_by(|a, b| a < b)
        && !text.starts_with('0');
    match text.chars().next_back()? {
        'x' | 'X' => None,
        // A letter is at least this, in any alphabet.
        letter if letter.is_ascii_alphabetic() => letter
            .to_digit(36)
            .map(|digit| if side > 9 { digit as usize - 9 } else { digit as usize }),
        last if is_list => last.to_digit(10).map(|digit| digit as usize),
        _ => text.rsplit(',').next()?.parse().ok(),
    }
}

impl Plain {
    pub(super) fn blank(
        &mut self,
        side: usize,
        alphabet: Alphabet,
        lower_case: bool,
    ) -> Result<Puzzle, String> {
        const KEPT: usize = 8;
        let fits = |blank: &&Puzzle| {
            (blank.board().height(), blank.layout.alphabet, blank.layout.lower_case)
                == (side, alphabet, lower_case)
        };
        if let Some(blank) = self.blanks.iter().find(fits) {
            return Ok(blank.clone());
        }
        let mut blank = match self.boxes {
            Some((height, width)) if height.checked_mul(width) == Some(side) => {
                Puzzle::sudoku_with_boxes(height, width)?
            }
            Some((height, width)) => {
                return Err(format!("boxes of {height}x{width} do not fit a grid of side {side}"));
            }
            None => Puzzle::sudoku(side)?,
        };
        (blank.edit().alphabet, blank.edit().lower_case) = (alphabet, lower_case);
        self.blanks.truncate(KEPT);
        self.blanks.insert(0, blank.clone());
        Ok(blank)
    }

    pub(super) fn build(&mut self, cells: &[&str], is_packed: bool) -> Result<Puzzle, String> {
        let side = side_of(cells.len()).ok_or("the grid is not square")?;
        let alphabet = match self.alphabet {
            _ if side <= 9 => Alphabet::Numbers,
            Some(alphabet) => alphabet,
            None => detect_alphabet(cells, side, is_packed)?,
        };
        let is_blank = |text: &str| match text {
            "x" | "X" => alphabet == Alphabet::Numbers || alphabet.value('x') > Some(side as Value),
            _ => {
                is_plain_blank(text)
                    || (alphabet != Alphabet::FromZero && text.bytes().all(|byte| byte == b'0'))
            }
        };
        let has_blanks = cells.iter().any(|text| is_blank(text));
        let lower_case = cells
            .iter()
            .any(|text| !is_blank(text) && text.contains(|c: char| c.is_ascii_lowercase()));
        let mut puzzle = self.blank(side, alphabet, lower_case)?;
        for (at, &text) in cells.iter().enumerate().filter(|(_, text)| !is_blank(text)) {
            // Only a grid with no blanks lists candidates, so elsewhere `12` is a value too large.
            let values: Option<Vec<Value>> = match alphabet {
                Alphabet::Numbers if side > 9 || has_blanks || text.contains(',') => {
                    text.split(',').map(|n| n.parse().ok()).collect()
                }
                _ => text.chars().map(|symbol| alphabet.value(symbol)).collect(),
            };
            let is_valid = |values: &Vec<Value>| {
                values.is_sorted_by(|a, b| a < b)
                    && values.iter().all(|&value| (1..=side as Value).contains(&value))
            };
            let here = cell(at / side + 1, at % side + 1);
            match values.filter(is_valid).as_deref() {
                Some(&[value]) => puzzle.givens[at] = value,
                Some(values) if !has_blanks => {
                    _ = (values.len() < side)
                        .then(|| puzzle.add(variants::one_of(values, [here])).map(drop))
                        .transpose()?
                }
                _ if text.bytes().all(|byte| byte.is_ascii_digit()) => {
                    return Err(format!(
                        "{here} holds {text:.20}, which is too large for a grid of side {side}"
                    ));
                }
                _ => {
                    return Err(format!(
                        "{here} holds `{text:.20}`, which is neither a blank nor a value of a grid of side {side}"
                    ));
                }
            }
        }
        Ok(puzzle)
    }

    /// Nine characters a cell: each digit in its own place, or a blank there.
    pub(super) fn pencil_marks(&mut self, text: &str) -> Result<Puzzle, String> {
        let mut puzzle = self.blank(9, Alphabet::Numbers, false)?;
        for (at, marks) in text.as_bytes().chunks(9).enumerate() {
            let here = cell(at / 9 + 1, at % 9 + 1);
            let marked = marks.iter().zip(1..).filter(|(mark, _)| (b'1'..=b'9').contains(mark));
            let values: Option<Vec<Value>> = marked
                .map(|(mark, value)| (Value::from(mark - b'0') == value).then_some(value))
                .collect();
            match values.ok_or_else(|| format!("a pencil mark of {here} is out of its place"))?[..]
            {
                [value] => puzzle.givens[at] = value,
                ref values if values.len() < 9 => {
                    _ = puzzle.add(variants::one_of(values, [here]))?
                }
                _ => {}
            }
        }
        Ok(puzzle)
    }
}

fn detect_alphabet(cells: &[&str], side: usize, is_packed: bool) -> Result<Alphabet, String> {
    let symbols = || {
        cells
            .iter()
            .flat_map(|text| text.chars())
            .filter_map(|c| c.to_digit(36))
            .map(|digit| digit as usize)
    };
    const X: usize = 33;
    let has_digits = symbols().any(|digit| (1..=9).contains(&digit));
    let has_letters = symbols().any(|digit| digit > 9 && digit != X);
    let has_numbers =
        !has_letters && cells.iter().any(|text| text.len() > 1 && !is_plain_blank(text));
    if side > 35 || has_numbers || (!has_letters && !is_packed) {
        return Ok(Alphabet::Numbers);
    }
    if has_letters && !has_digits {
        return Ok(Alphabet::Letters);
    }
    let zeros = symbols().filter(|&digit| digit == 0).count();
    let has_last = symbols().any(|digit| digit == side);
    let has_other_blanks = cells
        .iter()
        .any(|text| is_plain_blank(text) || (side < X && text.eq_ignore_ascii_case("x")));
    let zero_in_each_row = cells.chunks(side).all(|row| row.iter().any(|text| text.contains('0')));
    let lists_candidates = cells.iter().any(|text| text.len() > 1);
    let last = char::from_digit(side as u32, 36).unwrap_or('?').to_ascii_uppercase();
    match (zeros > 0, has_last) {
        (true, true) if has_other_blanks => {
            Err(format!("the grid holds both 0 and {last}, and blanks as well; {SETTLE}"))
        }
        (_, true) => Ok(Alphabet::FromOne),
        (true, false)
            if has_other_blanks || (zero_in_each_row && (zeros == side || lists_candidates)) =>
        {
            Ok(Alphabet::FromZero)
        }
        (true, false) => Err(format!("0 could be a blank or a value here; {SETTLE}")),
        (false, false) if !has_digits => Ok(Alphabet::FromOne),
        (false, false) => Err(format!(
            "the grid holds neither 0 nor {last}, so its alphabet is unclear; {SETTLE}"
        )),
    }
}
