//! Packs sets of bits, patterns and state machines as ISS does.

use crate::csp::Value;
use crate::formats::iss::{LARGEST, check_pattern};
use crate::formats::write::leaves::numbers_in;
use crate::grid::Arg;
use base64::Engine;
use base64::alphabet::URL_SAFE;
use base64::engine::general_purpose::URL_SAFE_NO_PAD;
use std::collections::{BTreeMap, BTreeSet};

const MOST_STATES: usize = 1 << 12;

/// Six bits a character, the lowest first.
pub(super) fn bit_set(bits: &[bool]) -> String {
    let sextet = |bits: &[bool]| bits.iter().rev().fold(0, |n, &bit| 2 * n + usize::from(bit));
    bits.chunks(6).map(|bits| char::from(URL_SAFE.as_str().as_bytes()[sextet(bits)])).collect()
}

pub(super) fn pattern(pattern: &str) -> Option<String> {
    let pattern: String = pattern.split_whitespace().collect();
    let bare = pattern.strip_prefix('^').unwrap_or(&pattern);
    let bare = bare.strip_suffix('$').unwrap_or(bare);
    check_pattern(bare).ok().map(|()| URL_SAFE_NO_PAD.encode(bare.to_uppercase()))
}

/// Numbers of given widths, the highest bit first.
#[derive(Default)]
struct Bits(Vec<bool>);

impl Bits {
    fn put(&mut self, number: usize, width: u32) {
        self.0.extend((0..width).rev().map(|bit| number >> bit & 1 == 1));
    }

    fn code(self) -> String {
        let byte =
            |bits: &[bool]| (0..8).fold(0, |n, at| 2 * n + u8::from(bits.get(at) == Some(&true)));
        URL_SAFE_NO_PAD.encode(self.0.chunks(8).map(byte).collect::<Vec<u8>>())
    }
}

fn width_of(number: usize) -> u32 {
    (usize::BITS - number.leading_zeros()).max(1)
}

/// A machine, from its starts, accepting states and moves. It reads the values from `least` to
/// `most`. ISS numbers the start states first, then the other accepting ones.
pub(super) fn machine(parts: &[Arg], least: Value, most: Value) -> Option<String> {
    let [starts, accepting, moves] = <&[Arg; 3]>::try_from(parts).ok()?.each_ref().map(numbers_in);
    let (starts, accepting): (BTreeSet<i64>, BTreeSet<i64>) =
        (starts.into_iter().collect(), accepting.into_iter().collect());
    let moves: Vec<&[i64]> =
        moves.chunks(3).filter(|m| (least.into()..=most.into()).contains(&m[1])).collect();
    let others = moves.iter().flat_map(|step| [step[0], step[2]]);
    let mut numbers: BTreeMap<i64, usize> = BTreeMap::new();
    for state in starts.iter().chain(&accepting).copied().chain(others) {
        let next = numbers.len();
        numbers.entry(state).or_insert(next);
    }
    let mut rows = vec![Vec::new(); numbers.len()];
    for step in moves {
        rows[numbers[&step[0]]].push(((step[1] - i64::from(least)) as usize, numbers[&step[2]]));
    }
    let symbols = rows.iter().flatten().map(|step| step.0 + 1).max().unwrap_or(0).max(2);
    let (state_width, count_width) =
        (width_of(rows.len()), width_of(rows.iter().map(Vec::len).max()?));
    if symbols > LARGEST
        || rows.len() > MOST_STATES
        || !(1..31).contains(&starts.len())
        || count_width > 15
    {
        return None;
    }
    let mut bits = Bits::default();
    bits.put(0, 2);
    bits.put(state_width as usize - 1, 4);
    bits.put(symbols - 1, 4);
    bits.put(starts.len(), state_width);
    bits.put(accepting.difference(&starts).count(), state_width);
    starts.iter().rev().for_each(|start| bits.put(accepting.contains(start).into(), 1));
    bits.put(count_width as usize, 4);
    for row in rows {
        bits.put(row.len(), count_width);
        for (symbol, next) in row {
            bits.put(symbol, width_of(symbols - 1));
            bits.put(next, state_width);
        }
    }
    Some(bits.code())
}
