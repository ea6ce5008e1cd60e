//! Unpacks lz-string's base-64 form. The crates for it have no cap on their output, which grows
//! with the square of the input.

use crate::grid::limits;
use std::ops::Range;

const DAMAGED: &str = "the link's data is damaged or cut short";

/// The data says where it ends, so anything may follow it.
pub(super) fn unpack(data: &str) -> Result<String, String> {
    let sextet = |c: char| match c {
        'A'..='Z' => Some(c as u8 - b'A'),
        'a'..='z' => Some(c as u8 - b'a' + 26),
        '0'..='9' => Some(c as u8 - b'0' + 52),
        '+' | ' ' => Some(62),
        '/' | '-' => Some(63),
        '=' | '$' => Some(0),
        _ => None,
    };
    let mut bits = data
        .chars()
        .map_while(sextet)
        .flat_map(|sextet| (0..6).rev().map(move |bit| usize::from(sextet >> bit & 1)));
    let mut read = |width: u32| {
        (0..width).map(|place| Some(bits.next()? << place)).sum::<Option<usize>>().ok_or(DAMAGED)
    };

    // Codes 0 and 1 bring a new character, 2 ends the data, and the others repeat earlier output.
    let mut output: Vec<u16> = Vec::new();
    let mut phrases: Vec<Range<usize>> = vec![0..0; 3];
    let mut previous: Option<Range<usize>> = None;
    loop {
        let start = output.len();
        let pending = previous.map(|previous| previous.start..previous.end + 1);
        match read(phrases.len().ilog2() + 1)? {
            2 => return Ok(String::from_utf16_lossy(&output)),
            code @ (0 | 1) => {
                output.push(read(8 << code)? as u16);
                phrases.push(start..start + 1);
            }
            code => {
                let phrase = phrases
                    .get(code)
                    .or(pending.as_ref().filter(|_| code == phrases.len()))
                    .ok_or(DAMAGED)?;
                limits::UNPACKED.check(start + phrase.len())?;
                phrase.clone().for_each(|at| output.push(output[at]));
            }
        }
        phrases.extend(pending);
        previous = Some(start..output.len());
    }
}
