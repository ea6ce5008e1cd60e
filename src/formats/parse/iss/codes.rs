//! What ISS packs into base 64: sets of bits, patterns and state machines.

use crate::csp::Value;
use crate::formats::iss;
use crate::formats::unwrap::link::unescape;
use crate::grid::limits;
use crate::sudoku::variants::Machine;
use base64::Engine;
use base64::alphabet::URL_SAFE;
use base64::engine::{DecodePaddingMode, GeneralPurpose, GeneralPurposeConfig};

const DAMAGED: &str = "its code is damaged";

fn bytes(code: &str) -> Result<Vec<u8>, String> {
    let lenient = GeneralPurposeConfig::new()
        .with_decode_padding_mode(DecodePaddingMode::Indifferent)
        .with_decode_allow_trailing_bits(true);
    GeneralPurpose::new(&URL_SAFE, lenient).decode(code).map_err(|_| DAMAGED.into())
}

/// The positions of the set bits. Each character holds six, the lowest first.
pub(super) fn bit_set(code: &str) -> Result<Vec<usize>, String> {
    limits::TABLE.check(code.len())?;
    let sextets = code
        .chars()
        .map(|c| URL_SAFE.as_str().find(c))
        .collect::<Option<Vec<usize>>>()
        .ok_or(DAMAGED)?;
    Ok((0..6 * sextets.len()).filter(|bit| sextets[bit / 6] >> (bit % 6) & 1 == 1).collect())
}

pub(super) fn pattern(code: &str) -> Result<String, String> {
    let pattern = if code.contains('%') {
        unescape(code)
    } else {
        String::from_utf8_lossy(&bytes(code)?).into()
    };
    let pattern: String = pattern.split_whitespace().collect();
    iss::check_pattern(&pattern).map(|()| pattern)
}

/// Reads numbers, the highest bit first.
struct Bits {
    bytes: Vec<u8>,
    at: usize,
}

impl Bits {
    fn left(&self) -> usize {
        8 * self.bytes.len() - self.at
    }

    fn take(&mut self, width: u32) -> Result<u32, String> {
        if self.left() < width as usize {
            return Err(DAMAGED.into());
        }
        let bits = self.at..self.at + width as usize;
        self.at = bits.end;
        Ok(bits.fold(0, |number, bit| {
            number << 1 | u32::from(self.bytes[bit / 8] >> (7 - bit % 8) & 1)
        }))
    }
}

/// Symbol 0 is the value `least`. The start states come first, then the other accepting ones.
pub(super) fn machine(code: &str, least: Value) -> Result<Machine, String> {
    if code.is_empty() {
        return Ok(Machine::new(Vec::new(), Vec::new(), Vec::new())?);
    }
    let mut bits = Bits { bytes: bytes(code)?, at: 0 };
    let (layout, state_width, symbols) = (bits.take(2)?, bits.take(4)? + 1, bits.take(4)? + 1);
    let (starts, others) = (bits.take(state_width)?, bits.take(state_width)?);
    let mut accepting: Vec<u32> = (starts..starts + others).collect();
    for start in (0..starts).rev() {
        accepting.extend((bits.take(1)? == 1).then_some(start));
    }
    // Each state opens with the number of its moves, or else with a bit for each symbol.
    let head_width = match layout {
        0 => bits.take(4)?,
        1 => symbols,
        _ => return Err(DAMAGED.into()),
    };
    let (mut moves, mut state) = (Vec::new(), 0);
    while head_width > 0 && bits.left() >= head_width as usize {
        let head = bits.take(head_width)?;
        let mut flagged = (0..symbols).filter(|symbol| head >> symbol & 1 == 1);
        for _ in 0..if layout == 0 { head } else { head.count_ones() } {
            let symbol = if layout == 0 {
                bits.take(symbols.next_power_of_two().ilog2())?
            } else {
                flagged.next().unwrap_or(0)
            };
            moves.push((state, least + symbol as Value, bits.take(state_width)?));
        }
        state += 1;
        limits::AUTOMATON.check(moves.len().max(state as usize))?;
    }
    Ok(Machine::new((0..starts).collect(), accepting, moves)?)
}
