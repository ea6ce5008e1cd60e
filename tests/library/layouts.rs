//! Chaos construction, full rank and doppelganger, against their plain definitions.

use crate::{Dice, read, refusal, sorted};
use arcwise::{Level, Puzzle, Search, Value};

const SIDE: usize = 4;

/// Every 4x4 grid of these values in which no row or column repeats one.
fn latin_grids(values: std::ops::RangeInclusive<Value>, start: &[Value]) -> Vec<Vec<Value>> {
    (start.len()..16).fold(vec![start.to_vec()], |grids, at| {
        let sees = |other: usize| other / SIDE == at / SIDE || other % SIDE == at % SIDE;
        let longer =
            grids.iter().flat_map(|grid| values.clone().map(move |v| [&grid[..], &[v]].concat()));
        longer.filter(|grid| (0..at).all(|other| !sees(other) || grid[other] != grid[at])).collect()
    })
}

fn name(at: usize) -> String {
    format!("R{}C{}", at / SIDE + 1, at % SIDE + 1)
}

fn assert_solutions(text: &str, mut expected: Vec<Vec<Value>>) {
    expected.sort();
    let puzzle = read(text);
    let written: Puzzle = read(&puzzle.to_text().unwrap());
    for solver in [
        puzzle.solver(),
        written.solver().search(Search::Learning),
        puzzle.solver().level(Level::Hidden).search(Search::Mrv),
    ] {
        assert_eq!(sorted(solver.solutions().flatten()), expected, "{text}");
    }
}

/// Each way to cut the grid into four connected regions of four, numbered in reading order.
fn partitions() -> Vec<Vec<Value>> {
    let labelled = (0..16).fold(vec![Vec::new()], |all: Vec<Vec<Value>>, _| {
        let longer = |labels: &Vec<Value>| {
            let has_room = |label: &Value| labels.iter().filter(|&own| own == label).count() < SIDE;
            let next = 1..=(labels.iter().max().unwrap_or(&0) + 1).min(4);
            Vec::from_iter(next.filter(has_room).map(|label| [&labels[..], &[label]].concat()))
        };
        all.iter().flat_map(longer).collect()
    });
    // Four cells of a grid are connected just where three or more pairs of them touch.
    let touching = |labels: &[Value], label: Value| {
        let pairs = (0..16).flat_map(|at| [(at, at + 1), (at, at + SIDE)]);
        let is_edge = |&(a, b): &(usize, usize)| b < 16 && (b % SIDE > 0 || b == a + SIDE);
        pairs.filter(is_edge).filter(|&(a, b)| labels[a] == label && labels[b] == label).count()
    };
    labelled.into_iter().filter(|own| (1..=4).all(|label| touching(own, label) >= 3)).collect()
}

#[test]
fn a_chaos_construction_and_its_clues_match_their_definitions() {
    let partitions = partitions();
    // The published number of ways to tile a 4x4 with tetrominoes.
    assert_eq!(partitions.len(), 117);
    let grids = latin_grids(1..=4, &[1, 2]);
    let pairs =
        grids.iter().flat_map(|grid| partitions.iter().map(move |own| [&grid[..], own].concat()));
    let is_jigsaw =
        |v: &Vec<Value>| (0..16).all(|a| (0..a).all(|b| v[a] != v[b] || v[16 + a] != v[16 + b]));
    let all: Vec<Vec<Value>> = pairs.filter(is_jigsaw).collect();
    let start = ".Shape~4x4.NoBoxes.ChaosConstruction.~R1C1_1~R1C2_2";
    assert_solutions(start, all.clone());
    for seed in 0..30 {
        let dice = &mut Dice(seed);
        let (at, offset, some) =
            (dice.below(16), dice.below(2), dice.shuffled(0..16)[..3].to_vec());
        let (cell, listed) =
            (name(at), String::from_iter(some.iter().map(|at| format!("~CC{}", at + 1))));
        let step = |from: usize, (down, right): (isize, isize)| {
            let moved = |line: usize, by| line.checked_add_signed(by).filter(|&own| own < SIDE);
            Some(moved(from / SIDE, down)? * SIDE + moved(from % SIDE, right)?)
        };
        let holds = |v: &&Vec<Value>| {
            let is_own = |other: &usize| v[16 + other] == v[16 + at];
            let run = |way| {
                std::iter::successors(step(at, way), |&own| step(own, way))
                    .take_while(is_own)
                    .count()
            };
            let around =
                (-1..=1).flat_map(|down| (-1..=1).filter_map(move |right| step(at, (down, right))));
            let regions = std::collections::BTreeSet::from_iter(some.iter().map(|own| v[16 + own]));
            match seed % 5 {
                0 => {
                    v[at] as usize + offset
                        == 1 + [(0, 1), (0, -1), (1, 0), (-1, 0)].map(run).iter().sum::<usize>()
                }
                1 => v[at] as usize + offset == around.filter(is_own).count(),
                2 => v[at] as usize == regions.len(),
                3 => regions.len() == 3,
                _ => regions.len() == 1,
            }
        };
        let clue = match seed % 5 {
            0 => format!(".ChaosArrow~{cell}~{offset}"),
            1 => format!(".ChaosCount~{cell}~{offset}"),
            2 => format!(".CountDistinct~{cell}{listed}"),
            3 => format!(".AllDifferent{listed}"),
            _ => format!(".SameValues~3{listed}"),
        };
        assert_solutions(&format!("{start}{clue}"), all.iter().filter(holds).cloned().collect());
    }
}

#[test]
fn a_rule_on_the_numbers_of_regions_is_warned_of() {
    let start = ".Shape~4x4.NoBoxes.ChaosConstruction";
    assert!(read(&format!("{start}.AllDifferent~CC1~CC2")).warnings().is_empty());
    assert!(read(&format!("{start}.~CC7_2")).warnings()[0].contains("regions' numbers"));
}

#[test]
fn full_rank_matches_its_definition_under_each_kind_of_tie() {
    let grids = latin_grids(1..=4, &[]);
    // Rows and then columns, each forwards and then backwards.
    let line = |grid: &[Value], nth: usize| {
        let (fixed, along) =
            (nth % 8 / 2, |at| if nth.is_multiple_of(2) { at } else { SIDE - 1 - at });
        Vec::from_iter(
            (0..SIDE)
                .map(along)
                .map(|at| grid[if nth < 8 { SIDE * fixed + at } else { SIDE * at + fixed }]),
        )
    };
    let mut solvable = 0;
    for (seed, ties) in (0..60).zip(["none", "only-unclued", "any"].iter().cycle()) {
        let dice = &mut Dice(seed);
        let clues =
            Vec::from_iter((0..=dice.below(2)).map(|_| (dice.below(16), 1 + dice.below(16))));
        let holds = |grid: &&Vec<Value>| {
            let lines = Vec::from_iter((0..16).map(|nth| line(grid, nth)));
            let is_tied = |nth: usize| lines.iter().filter(|&own| *own == lines[nth]).count() > 1;
            let has_rank = |&(nth, rank): &(usize, usize)| {
                lines.iter().filter(|&own| *own < lines[nth]).count() == rank - 1
                    && (*ties == "any" || !is_tied(nth))
            };
            clues.iter().all(has_rank) && (*ties != "none" || !(0..16).any(is_tied))
        };
        let entries = clues.iter().map(|&(nth, rank)| {
            let place = format!("{}{}", ["R", "C"][nth / 8], nth % 8 / 2 + 1);
            format!(".FullRank~{place}~{}", [format!("{rank}~"), format!("~{rank}")][nth % 2])
        });
        let text = format!(".Shape~4x4.NoBoxes.FullRankTies~{ties}{}", String::from_iter(entries));
        let expected = Vec::from_iter(grids.iter().filter(holds).cloned());
        solvable += usize::from(!expected.is_empty());
        if let Ok(written) = read(&text).to_iss() {
            assert_eq!(read(&written).model().count(), expected.len() as u64, "{written}");
        }
        assert_solutions(&text, expected);
    }
    assert!(solvable > 20, "{solvable}");
}

#[test]
fn a_doppelganger_matches_its_definition() {
    let houses: [fn(usize) -> usize; 3] =
        [|at| at / SIDE, |at| at % SIDE, |at| at / 8 * 2 + at % 4 / 2];
    let grids = latin_grids(0..=4, &[1, 2, 0]);
    for (boxes, kinds) in [("", &houses[..]), (".NoBoxes", &houses[..2])] {
        let with_missing = |grid: &Vec<Value>| {
            let mut missing = Vec::new();
            for (house_of, nth) in
                kinds.iter().flat_map(|kind| (0..SIDE).map(move |nth| (kind, nth)))
            {
                let is_absent =
                    |&value: &Value| (0..16).all(|at| house_of(at) != nth || grid[at] != value);
                let [digit @ 1..=4] = Vec::from_iter((0..=4).filter(is_absent))[..] else {
                    return None;
                };
                missing.push(digit);
            }
            let differ = |own: &[Value]| (0..own.len()).all(|at| !own[..at].contains(&own[at]));
            let meeting = |at| {
                Vec::from_iter(
                    kinds.iter().zip(missing.chunks(SIDE)).map(|(kind, own)| own[kind(at)]),
                )
            };
            let holds = missing.chunks(SIDE).all(differ)
                && (0..16).all(|at| grid[at] > 0 || differ(&meeting(at)));
            holds.then(|| [&grid[..], &missing].concat())
        };
        let expected = Vec::from_iter(grids.iter().filter_map(with_missing));
        assert!(!expected.is_empty());
        let text = format!(".Shape~4x4~0-4{boxes}.Doppelganger.~R1C1_1~R1C2_2~R1C3_0");
        assert_solutions(&text, expected.clone());
        // ISS calls the cells for the rows DGC.
        let some = expected.into_iter().filter(|own| own[17] > own[22]).collect();
        assert_solutions(&format!("{text}.Thermo~DGR3~DGC2"), some);
    }
}

#[test]
fn a_layout_that_does_not_fit_is_refused() {
    for (text, cause) in [
        (".Doppelganger", "the values 0 to its side"),
        (".Shape~4x6.FullRank~R1~3~", "a square grid"),
        (".FullRank~R1~37~", "a rank from 1 to four times the side"),
        (".ChaosArrow~R1C1~0", "needs a ChaosConstruction"),
        (".RegionSize~4.ChaosConstruction", "a size that divides"),
        ("sudoku 4\nfull_rank(3, r1c1, r1c2)", "a whole row or column"),
    ] {
        assert!(refusal(text).contains(cause), "{}", refusal(text));
    }
}

#[test]
fn a_solved_chaos_construction_is_drawn_with_its_borders() {
    // The regions are the four rows, so three lines of four sides lie between them.
    let rows = String::from_iter((0..4).map(|row| {
        format!(
            ".SameValues~4{}",
            String::from_iter((1..=4).map(|at| format!("~CC{}", 4 * row + at)))
        )
    }));
    let puzzle = read(&format!(".Shape~4x4.NoBoxes.ChaosConstruction{rows}"));
    let (blank, solved) = (puzzle.to_svg(None), puzzle.to_svg(puzzle.solve().solution()));
    let thin_lines =
        |svg: &str| svg.lines().find(|line| line.contains("#888")).unwrap().matches('M').count();
    assert_eq!((thin_lines(&blank), thin_lines(&solved)), (24, 12));
    assert!(solved.contains("regions of 4 cells") && !solved.contains("region[1][1] ="));
}
