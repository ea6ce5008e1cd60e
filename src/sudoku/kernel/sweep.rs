//! One pass of inference over the puzzles in all lanes: locked candidates in both directions, and
//! naked and hidden singles.
//!
//! A word holds one digit's places in one band: three rows of nine bits. The constants are octal,
//! so that each of their digits is three cells of a row within one box.

use super::lanes::{Lanes, Words};

pub(super) const BAND: u32 = 0o777_777_777;
const ROW: u32 = 0o777;
const ROW_STARTS: u32 = 0o001_001_001;
const ROW_ENDS: u32 = 0o400_400_400;
const TRIAD_STARTS: u32 = 0o111_111_111;

/// The puzzles in all lanes. Each field has a word for each band.
#[derive(Default)]
pub(super) struct Grids {
    /// For each digit, its places.
    pub places: [[Words; 3]; 9],
    /// For each digit, the places that were its last in their row, as of the latest sweep.
    pub claims: [[Words; 3]; 9],
    /// The cells that any digit has claimed.
    pub claimed: [Words; 3],
    /// The cells with one digit left.
    pub singles: [Words; 3],
    /// The cells with two digits left.
    pub pairs: [Words; 3],
}

/// A bit for each lane.
pub(super) struct Report {
    pub failed: u32,
    pub solved: u32,
    /// Found no new single. This says nothing of a lane that is solved or has failed.
    pub stalled: u32,
}

#[inline(always)]
pub(super) fn sweep<V: Lanes>(grids: &mut Grids) -> Report {
    let (zero, all) = (V::splat(0), V::splat(BAND));
    let singles = load::<V>(&grids.singles);
    let claimed_before = load::<V>(&grids.claimed);
    let mut claimed = claimed_before;
    let (mut once, mut twice, mut thrice) = ([zero; 3], [zero; 3], [zero; 3]);
    let (mut emptiest, mut doubled) = (all, zero);
    for digit in 0..9 {
        let mut places = load::<V>(&grids.places[digit]);
        for band in 0..3 {
            let single = places[band] & singles[band];
            let others = claimed[band] & !singles[band] & !V::load(&grids.claims[digit][band]);
            places[band] = places[band] & !others & (single | !rows_of(single));
        }
        places = lock_columns(lock_rows(places));
        // If one band is empty, `lock_columns` has emptied them all.
        emptiest = emptiest.min(places[0]);
        for band in 0..3 {
            let places = places[band];
            let crowded = rows_of(places & (places - V::splat(ROW_STARTS)));
            doubled = doubled | (places & crowded & singles[band]);
            claimed[band] = claimed[band] | (places & !crowded);
            thrice[band] = thrice[band] | (twice[band] & places);
            twice[band] = twice[band] | (once[band] & places);
            once[band] = once[band] | places;
            places.store(&mut grids.places[digit][band]);
            (places & !crowded).store(&mut grids.claims[digit][band]);
        }
    }
    let (mut news, mut contested) = (zero, zero);
    for band in 0..3 {
        let single = once[band] & !twice[band];
        news = news | (claimed[band] ^ claimed_before[band]) | (single & !claimed[band]);
        contested = contested | (claimed_before[band] & twice[band]);
        claimed[band].store(&mut grids.claimed[band]);
        single.store(&mut grids.singles[band]);
        (twice[band] & !thrice[band]).store(&mut grids.pairs[band]);
    }
    let broken = ((once[0] & once[1] & once[2]) ^ all) | doubled;
    let stalled = news.zero_lanes();
    let failed = emptiest.zero_lanes() | !broken.zero_lanes() | (stalled & !contested.zero_lanes());
    // Only a grid that was full before the sweep has been checked by it.
    let was_full = ((singles[0] & singles[1] & singles[2]) ^ all).zero_lanes();
    let is_full = (twice[0] | twice[1] | twice[2]).zero_lanes();
    Report { failed, solved: was_full & !failed, stalled: stalled & !is_full }
}

#[inline(always)]
fn load<V: Lanes>(words: &[Words; 3]) -> [V; 3] {
    [V::load(&words[0]), V::load(&words[1]), V::load(&words[2])]
}

/// The whole of each row that holds one of `cells`.
#[inline(always)]
fn rows_of<V: Lanes>(cells: V) -> V {
    let rest = V::splat(BAND & !ROW_ENDS);
    let ends = (((cells & rest) + rest) | cells) & V::splat(ROW_ENDS);
    ends | (ends - (ends >> 8))
}

/// Within a band, a digit matches rows to boxes one to one. The three bands are worked together,
/// each in one bit of every triad.
#[inline(always)]
fn lock_rows<V: Lanes>([top, middle, bottom]: [V; 3]) -> [V; 3] {
    let starts = V::splat(TRIAD_STARTS);
    let packed = ((top | top >> 1 | top >> 2) & starts)
        | ((middle << 1 | middle | middle >> 1) & starts << 1)
        | ((bottom << 2 | bottom << 1 | bottom) & starts << 2);
    let kept = in_some_matching::<V, 3, 0o077_077_077>(packed);
    let (first, second, third) = (kept & starts, kept & starts << 1, kept & starts << 2);
    [
        top & ((first << 3) - first),
        middle & ((second << 2) - (second >> 1)),
        bottom & ((third << 1) - (third >> 2)),
    ]
}

/// Within a stack, a digit matches bands to columns one to one.
#[inline(always)]
fn lock_columns<V: Lanes>([top, middle, bottom]: [V; 3]) -> [V; 3] {
    let row = V::splat(ROW);
    let packed = ((top | top >> 9 | top >> 18) & row)
        | ((middle << 9 | middle | middle >> 9) & row << 9)
        | ((bottom << 18 | bottom << 9 | bottom) & row << 18);
    let kept = in_some_matching::<V, 1, 0o333_333_333>(packed);
    let (first, second, third) = (kept & row, kept & row << 9, kept & row << 18);
    [
        top & (first | first << 9 | first << 18),
        middle & (second >> 9 | second | second << 9),
        bottom & (third >> 18 | third >> 9 | third),
    ]
}

/// Takes three interleaved 3x3 matrices, with rows 9 bits apart and columns `STEP` apart, and
/// keeps the entries that lie on some permutation. `EARLY` marks the first two columns.
#[inline(always)]
fn in_some_matching<V: Lanes, const STEP: u32, const EARLY: u32>(matrices: V) -> V {
    let next_row = matrices >> 9 | matrices << 18;
    let last_row = matrices >> 18 | matrices << 9;
    let minors = (next_row & next_column::<V, STEP, EARLY>(last_row))
        | (last_row & next_column::<V, STEP, EARLY>(next_row));
    matrices & next_column::<V, STEP, EARLY>(minors)
}

/// Bits above the band are left as junk, which never moves down into it.
#[inline(always)]
fn next_column<V: Lanes, const STEP: u32, const EARLY: u32>(matrices: V) -> V {
    let early = V::splat(EARLY);
    (matrices >> STEP & early) | (matrices << (2 * STEP) & !early)
}
