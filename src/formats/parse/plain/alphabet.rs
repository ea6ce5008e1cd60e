//! Which symbols a grid of side over 9 is written in.

use crate::formats::symbols::is_blank_symbol;
use crate::grid::Alphabet;

const SETTLE: &str = "give --alphabet from-0 if 0 is a value, or --alphabet from-1 if it is not";

pub(super) fn is_plain_blank(text: &str) -> bool {
    text.chars().all(is_blank_symbol) || text == "-1"
}

pub(super) fn detect(cells: &[&str], side: usize, is_packed: bool) -> Result<Alphabet, String> {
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
