//! Each rule against its plain definition, written here with no use of its encoding.

use crate::{Dice, read, seeded, sorted};
use arcwise::{Search, Value, Verdict};
use proptest::prelude::*;
use std::sync::LazyLock;

const SIDE: usize = 4;

type Grid<'g> = &'g [Value];
type Clue = (String, Box<dyn Fn(Grid) -> bool>);

fn differ(values: &[Value]) -> bool {
    (0..values.len()).all(|at| !values[..at].contains(&values[at]))
}

fn sum(values: &[Value]) -> Value {
    values.iter().sum()
}

fn times(values: &[Value], wanted: Value) -> Value {
    values.iter().filter(|&&value| value == wanted).count() as Value
}

fn gaps(a: usize, b: usize) -> (usize, usize) {
    ((a / SIDE).abs_diff(b / SIDE), (a % SIDE).abs_diff(b % SIDE))
}

fn touch(a: usize, b: usize) -> bool {
    matches!(gaps(a, b), (0, 1) | (1, 0))
}

fn box_of(at: usize) -> usize {
    at / 8 * 2 + at % 4 / 2
}

fn all_pairs(holds: impl Fn(usize, usize) -> bool) -> bool {
    (0..16).all(|a| (0..16).all(|b| a == b || holds(a, b)))
}

fn name(at: usize) -> String {
    format!("r{}c{}", at / SIDE + 1, at % SIDE + 1)
}

/// Every 4x4 sudoku, by filling cells in order.
static GRIDS: LazyLock<Vec<Vec<Value>>> = LazyLock::new(|| {
    (0..16).fold(vec![Vec::new()], |grids: Vec<Vec<Value>>, at| {
        let sees = |other: usize| {
            gaps(at, other).0 * gaps(at, other).1 == 0 || box_of(at) == box_of(other)
        };
        let extended =
            grids.iter().flat_map(|grid| (1..=4).map(move |value| [&grid[..], &[value]].concat()));
        extended
            .filter(|grid| (0..at).all(|other| !sees(other) || grid[other] != grid[at]))
            .collect()
    })
});

pub const RULES: usize = 73;

/// Rule number `kind`, on random cells and with a random clue.
pub fn clue(kind: usize, dice: &mut Dice) -> Clue {
    let mut cells = dice.shuffled(0..16);
    cells.truncate(3 + dice.below(3));
    let (number, way) = (dice.below(4), dice.below(4));
    let line: Vec<usize> = (0..4)
        .map(|at| if way < 2 { at } else { 3 - at })
        .map(|at| if way % 2 == 0 { 4 * number + at } else { 4 * at + number })
        .collect();
    let seen = if dice.below(3) == 0 { cells.clone() } else { line };
    let (small, total) = (1 + dice.below(4) as Value, 3 + dice.below(8) as Value);
    let pair = [4 * dice.below(4) + dice.below(3)].map(|left| vec![left, left + 1]).concat();
    type Test = Box<dyn Fn(&[Value]) -> bool>;
    let on = |cells: &[usize], text: String, holds: Test| -> Clue {
        let (names, cells) =
            (cells.iter().map(|&at| name(at)).collect::<Vec<_>>().join(", "), cells.to_vec());
        (
            text.replace('@', &names),
            Box::new(move |grid| holds(&cells.iter().map(|&at| grid[at]).collect::<Vec<_>>())),
        )
    };
    macro_rules! rule {
        ($cells:expr, $text:literal, |$v:ident| $holds:expr) => {
            on(&$cells, format!($text), Box::new(move |$v| $holds))
        };
        ($text:literal, |$grid:ident| $holds:expr) => {
            (format!($text), Box::new(move |$grid: Grid| $holds))
        };
    }
    let (a, b, own) = (cells[0], cells[1], cells.clone());
    let [first, second, third] = [0, 1, 2].map(|at| name(cells[at]));
    let blocks = || (0..11).filter(|at| at % 4 < 3).map(|at| [at, at + 1, at + 4, at + 5]);
    let third_of = |value: Value| [0, 1, 1, 2][value as usize - 1];
    let inner = |v: &[Value]| v[1..v.len() - 1].to_vec();
    let ends = |v: &[Value]| (v[0].min(v[v.len() - 1]), v[0].max(v[v.len() - 1]));
    let splits = move |v: &[Value]| {
        v.iter().try_fold(0, |part, value| (part + value <= 5).then_some((part + value) % 5))
            == Some(0)
    };
    let (left, right) = (pair[0], pair[1]);
    let unmarked = move |x: usize, y: usize| {
        touch(x, y) && x.min(y) != left | usize::from(x.abs_diff(y) != 1) << 8
    };
    match kind {
        0 => rule!(cells[..3], "cage({total}, @)", |v| differ(v) && sum(v) == total),
        1 => rule!(cells, "distinct(@)", |v| differ(v)),
        2 => rule!(cells, "little_killer({total}, @)", |v| sum(v) == total),
        3 => rule!([0, 5, 10, 15], "diagonal()", |v| differ(v)),
        4 => rule!([3, 6, 9, 12], "anti_diagonal()", |v| differ(v)),
        5 => rule!([5, 6, 9, 10], "windoku()", |v| differ(v)),
        6 => rule!("disjoint_groups()", |g| all_pairs(|x, y| gaps(x, y).0 % 2 + gaps(x, y).1 % 2
            > 0
            || g[x] != g[y])),
        7 => rule!("anti_knight()", |g| all_pairs(
            |x, y| gaps(x, y).0 * gaps(x, y).1 != 2 || g[x] != g[y]
        )),
        8 => rule!("anti_king()", |g| all_pairs(|x, y| gaps(x, y) != (1, 1) || g[x] != g[y])),
        9 => rule!("non_consecutive()", |g| all_pairs(|x, y| !touch(x, y) || g[x] != g[y] + 1)),
        10 => rule!("anti_taxicab()", |g| all_pairs(
            |x, y| g[x] != g[y] || gaps(x, y).0 + gaps(x, y).1 != g[x] as usize
        )),
        11 => rule!(cells[..2], "odd(@)", |v| v.iter().all(|v| v % 2 == 1)),
        12 => rule!(cells[..2], "even(@)", |v| v.iter().all(|v| v % 2 == 0)),
        13 => rule!(cells[..3], "thermo(@)", |v| v.is_sorted() && differ(v)),
        14 => rule!(cells, "slow_thermo(@)", |v| v.is_sorted()),
        15 => rule!(cells[..3], "arrow(@)", |v| v[0] == sum(&v[1..])),
        16 => rule!("pill_arrow([{first}, {second}], rows[1], r2c1, r3c3)", |g| 10 * g[a] + g[b]
            == 10 + g[4] + g[10]),
        17 => rule!(pair, "white_dot(@)", |v| (v[0] - v[1]).abs() == 1),
        18 => rule!(pair, "black_dot(@)", |v| v[0] == 2 * v[1] || v[1] == 2 * v[0]),
        19 => rule!(pair, "difference({small}, @)", |v| (v[0] - v[1]).abs() == small),
        20 => rule!(pair, "ratio({small}, @)", |v| v[0] == small * v[1] || v[1] == small * v[0]),
        21 => rule!(pair, "xv(5, @)", |v| sum(v) == 5),
        22 => rule!(pair, "greater_than(@)", |v| v[0] > v[1]),
        23 => rule!(cells, "whisper(2, @)", |v| v.windows(2).all(|w| (w[0] - w[1]).abs() >= 2)),
        24 => rule!(cells[..3], "renban(@)", |v| differ(v)
            && v.iter().max().unwrap() - v.iter().min().unwrap() == 2),
        25 => rule!(cells[..2], "nabner(@)", |v| (v[0] - v[1]).abs() > 1),
        26 => rule!(cells, "palindrome(@)", |v| v.iter().eq(v.iter().rev())),
        27 => {
            rule!(cells, "between(@)", |v| inner(v).iter().all(|&m| ends(v).0 < m && m < ends(v).1))
        }
        28 => rule!(cells, "lockout(2, @)", |v| ends(v).1 - ends(v).0 >= 2
            && inner(v).iter().all(|&m| m < ends(v).0 || m > ends(v).1)),
        29 => rule!(cells, "zipper(@)", |v| {
            let mirrored =
                |at: usize| if 2 * at + 1 == v.len() { v[at] } else { v[at] + v[v.len() - 1 - at] };
            (0..v.len()).all(|at| mirrored(at) == mirrored(0))
        }),
        30 => rule!(cells, "region_sum(@)", |v| {
            let line: Vec<_> = own.iter().zip(v).collect();
            let sums: Vec<Value> = line
                .chunk_by(|x, y| box_of(*x.0) == box_of(*y.0))
                .map(|pass| pass.iter().map(|x| x.1).sum())
                .collect();
            sums.iter().all(|&total| total == sums[0])
        }),
        31 => rule!(cells, "entropic(@)", |v| v
            .windows(3)
            .all(|w| differ(&[w[0], w[1], w[2]].map(third_of)))),
        32 => rule!(cells, "modular(3, @)", |v| v.windows(3).all(|w| differ(&[
            w[0] % 3,
            w[1] % 3,
            w[2] % 3
        ]))),
        33 => rule!(cells, "double_arrow(@)", |v| 2 * sum(&inner(v)) == sum(v)),
        34 => {
            let filling = [0, 2, 3, 5][number];
            rule!(seen, "sandwich({filling}, @)", |v| {
                let [low, high] = [v.iter().min(), v.iter().max()]
                    .map(|crust| v.iter().position(|v| Some(v) == crust).unwrap());
                differ(v) && sum(&v[low.min(high) + 1..low.max(high)]) == filling
            })
        }
        35 => rule!(seen, "x_sum({total}, @)", |v| v
            .get(..v[0] as usize)
            .is_some_and(|part| sum(part) == total)),
        36 => rule!(seen, "skyscraper({small}, @)", |v| (0..v.len())
            .filter(|&at| v[..at].iter().all(|&e| e < v[at]))
            .count()
            == small as usize),
        37 => rule!(seen, "hidden_skyscraper({small}, @)", |v| v
            .windows(2)
            .find(|w| w[1] <= w[0])
            .is_some_and(|w| w[1] == small)),
        38 => {
            rule!(seen, "numbered_room({small}, @)", |v| v.get(v[0] as usize - 1) == Some(&small))
        }
        39 => rule!(cells, "quadruple([1, {small}], @)", |v| times(v, small) >= 1
            && times(v, 1) > Value::from(small == 1)),
        40 => {
            rule!(cells, "contains_exactly([2, 2, 3], @)", |v| times(v, 2) == 2 && times(v, 3) == 1)
        }
        41 => rule!("clone([{first}, r1c1], {second}, r3c4)", |g| g[a] == g[b] && g[0] == g[11]),
        42 => rule!(pair, "minimum(@)", |_v| true).with(move |g| {
            all_pairs(|x, y| !pair.contains(&x) || pair.contains(&y) || !touch(x, y) || g[x] < g[y])
        }),
        43 => {
            rule!("maximum({first})", |g| (0..16).all(|other| !touch(a, other) || g[a] > g[other]))
        }
        44 => rule!("row_index({first})", |g| g[4 * (g[a] as usize - 1) + a % 4] as usize
            == a / 4 + 1),
        45 => rule!("column_index({first})", |g| g[a / 4 * 4 + g[a] as usize - 1] as usize
            == a % 4 + 1),
        46 => rule!("box_index({first})", |g| {
            let region: Vec<usize> = (0..16).filter(|&at| box_of(at) == box_of(a)).collect();
            region[g[region[g[a] as usize - 1]] as usize - 1] == a
        }),
        47 => rule!(cells, "value_index(@)", |v| v[2..].get(v[1] as usize - 1) == Some(&v[0])),
        48 => {
            rule!(cells, "counting_circles(@)", |v| v.iter().all(|&value| times(v, value) == value))
        }
        49 => rule!(cells, "count_distinct(@)", |v| (1..=4)
            .filter(|value| v[1..].contains(value))
            .count()
            == v[0] as usize),
        50 => {
            rule!(cells[..2], "rellik_cage(4, @)", |v| differ(v) && !v.contains(&4) && sum(v) != 4)
        }
        51 => {
            rule!(cells[..2], "equality_cage(@)", |v| sum(v) % 2 == 1 && (v[0] <= 2) != (v[1] <= 2))
        }
        52 => rule!(cells, "digital_root({small}, @)", |v| differ(v) && sum(v) % 9 == small),
        53 => rule!(cells, "sum_line(5, @)", |v| splits(v)),
        54 => rule!(cells, "sum_loop(5, @)", |v| (0..v.len())
            .any(|at| splits(&[&v[at..], &v[..at]].concat()))),
        55 => rule!(cells[..3], "weighted_sum({small}, [2, -1, 1], @)", |v| 2 * v[0] - v[1] + v[2]
            == small),
        56 => rule!("equal_sums([[{first}, {second}], [r1c1, r2c3], [r4c4, r3c2]])", |g| g[a]
            + g[b]
            == g[0] + g[6]
            && g[a] + g[b] == g[15] + g[9]),
        57 => rule!("same_values([[{first}, {second}], [r1c1, r2c3]])", |g| [g[a], g[b]]
            == [g[0], g[6]]
            || [g[b], g[a]] == [g[0], g[6]]),
        58 => rule!("global_entropy()", |g| blocks()
            .all(|block| (0..3).all(|class| block.iter().any(|&at| third_of(g[at]) == class)))),
        59 => rule!("global_mod()", |g| blocks()
            .all(|block| (0..3).all(|class| block.iter().any(|&at| g[at] % 3 == class)))),
        60 => rule!(cells, "matches(\"[12]+3.?|.*4\", @)", |v| {
            let lows = v.iter().take_while(|&&value| value <= 2).count();
            v[v.len() - 1] == 4 || (lows > 0 && v.get(lows) == Some(&3) && v.len() <= lows + 2)
        }),
        61 => rule!(
            cells,
            "automaton([0], [0], [[0, 1, 1], [1, 1, 0], [0, 2, 0], [1, 2, 1], [0, 3, 0]], @)",
            |v| {
                v.iter().try_fold(false, |odd, &value| {
                    (value < 3 || (value == 3 && !odd)).then_some(odd != (value == 1))
                }) == Some(false)
            }
        ),
        62 => rule!("connected([1, 2, {small}])", |g| {
            let members: Vec<usize> = (0..16).filter(|&at| g[at] <= 2 || g[at] == small).collect();
            let grow = |part: Vec<usize>, _| {
                members
                    .iter()
                    .copied()
                    .filter(|&at| part.iter().any(|&p| p == at || touch(p, at)))
                    .collect()
            };
            (0..16).fold(vec![members[0]], grow) == members
        }),
        63 => rule!("thermo({first}, {second}) or not cage(5, {second}, {third})", |g| g[a] < g[b]
            || g[b] + g[own[2]] != 5),
        64 => rule!(cells[..3], "sequence(@)", |v| v[1] - v[0] == v[2] - v[1]),
        65 => rule!(cells[..3], "class_line([[1, 4], [2]], @)", |v| !v.contains(&3)
            && v.windows(2).all(|w| (w[0] == 2) != (w[1] == 2))),
        66 => rule!("global_classes([[1], [2, 3]])", |g| blocks().all(|block| {
            let values = block.map(|at| g[at]);
            values.contains(&1) && (values.contains(&2) || values.contains(&3))
        })),
        67 => rule!(cells[..2], "no_difference(2, [[@]])", |v| (v[0] - v[1]).abs() != 2),
        68 => rule!(cells[..2], "no_ratio(2, [[@]])", |v| v[0] != 2 * v[1] && v[1] != 2 * v[0]),
        69 => rule!(cells[..2], "no_sum(5, [[@]])", |v| sum(v) != 5),
        70 => rule!("disjoint_regions()", |g| all_pairs(|x, y| (x / 4 % 2, x % 2)
            != (y / 4 % 2, y % 2)
            || g[x] != g[y])),
        // The negative rules come with their one mark, on a grid that has no other.
        71 => rule!(pair, "difference(3, @) and negative_difference(3)", |v| (v[0] - v[1]).abs()
            == 3)
        .with(move |g| {
            (g[left] - g[right]).abs() == 3 && all_pairs(|x, y| !unmarked(x, y) || g[x] - g[y] != 3)
        }),
        _ => rule!("negative_xv()", |g| all_pairs(|x, y| !touch(x, y) || g[x] + g[y] != 5)),
    }
}

trait Amend {
    /// The same text, with a definition over the whole grid.
    fn with(self, holds: impl Fn(Grid) -> bool + 'static) -> Clue;
}

impl Amend for Clue {
    fn with(self, holds: impl Fn(Grid) -> bool + 'static) -> Clue {
        (self.0, Box::new(holds))
    }
}

pub fn text_of(clues: &[Clue]) -> String {
    clues.iter().fold("sudoku 4\n".to_string(), |text, clue| text + &clue.0 + "\n")
}

fn check(clues: &[Clue]) {
    let (text, holds) =
        (text_of(clues), |grid: &&Vec<Value>| clues.iter().all(|clue| clue.1(grid)));
    let (puzzle, expected): (_, Vec<Vec<Value>>) =
        (read(&text), GRIDS.iter().filter(holds).cloned().collect());
    for search in [Search::Auto, Search::Learning] {
        assert_eq!(
            sorted(puzzle.solver().search(search).solutions().flatten()),
            expected,
            "{text}"
        );
    }
    assert_eq!(puzzle.model().count(), expected.len() as u64, "{text}");
}

#[test]
fn each_rule_alone_matches_its_definition() {
    assert_eq!(GRIDS.len(), 288);
    for (kind, seed) in (0..RULES).flat_map(|kind| (0..12).map(move |seed| (kind, seed))) {
        check(&[clue(kind, &mut Dice(seed))]);
    }
}

#[test]
fn a_full_grid_that_breaks_a_rule_has_no_solution() {
    for kind in 0..RULES {
        let mut clues = (0..).map(|seed| clue(kind, &mut Dice(seed))).take(50);
        let (clue, grid) = clues
            .find_map(|clue| GRIDS.iter().find(|grid| !clue.1(grid)).map(|grid| (clue, grid)))
            .unwrap();
        let rows: Vec<String> = grid
            .chunks(4)
            .map(|row| format!("  {} {} {} {}\n", row[0], row[1], row[2], row[3]))
            .collect();
        let puzzle = read(&format!("{}givens\n{}", text_of(&[clue]), rows.concat()));
        let mut solver = puzzle.solver();
        assert_eq!((solver.solve(), solver.stats().nodes), (Ok(Verdict::None), 0), "rule {kind}");
    }
}

proptest! {
    #![proptest_config(seeded(600))]

    #[test]
    fn rules_combine_freely(kinds in prop::collection::vec(0..RULES - 2, 2..4), seed: u64) {
        let mut dice = Dice(seed);
        check(&kinds.into_iter().map(|kind| clue(kind, &mut dice)).collect::<Vec<_>>());
    }

    /// Large sets on a 6x6, whose values are counted house by house.
    #[test]
    fn tallies_across_houses_lose_no_solution(seed: u64) {
        let dice = &mut Dice(seed);
        let list = |cells: &[usize]| Vec::from_iter(cells.iter().map(|at| format!("r{}c{}", at / 6 + 1, at % 6 + 1))).join(", ");
        let (cells, size) = (dice.shuffled(0..36), 8 + dice.below(9));
        let rule = match seed % 3 {
            0 => format!("counting_circles({})", list(&cells[..size + 5])),
            1 => format!("same_values([[{}], [{}]])", list(&cells[..size]), list(&cells[size - 2..][..size])),
            _ => format!("contains_exactly([1, 1, 1, 1, 2, 3, 3], {})", list(&cells[..size])),
        };
        let grid = read("sudoku 6").solver().seed(seed).first().unwrap().unwrap();
        let givens = dice.shuffled(0..36).into_iter().take(7).map(|at| format!("{} == {}\n", list(&[at]), grid.values()[at]));
        let puzzle = read(&format!("sudoku 6\n{rule}\n{}", String::from_iter(givens)));
        let expected = puzzle.solver().level(arcwise::Level::Forward).search(Search::Mrv).count(None).unwrap();
        prop_assert_eq!(&puzzle.solver().count(None).unwrap(), &expected);
        prop_assert_eq!(&puzzle.solver().search(Search::Learning).count(None).unwrap(), &expected);
    }

    /// Sums that a random 9x9 satisfies, to exercise the totals derived from houses.
    #[test]
    fn derived_sums_lose_no_solution(seed: u64) {
        let mut dice = Dice(seed);
        let (grid, mut text) = (dice.full_grid(3), "sudoku 9\n".to_string());
        let cell = |at: usize| format!("r{}c{}", at / 9 + 1, at % 9 + 1);
        for _ in 0..25 {
            let (start, step, length) = (dice.below(81), [1, 1, 9, 10, 8][dice.below(5)], 2 + dice.below(6));
            let cells: Vec<usize> = (start..81).step_by(step).take(length).collect();
            let (names, total): (Vec<String>, Value) = (cells.iter().map(|&at| cell(at)).collect(), cells.iter().map(|&at| grid[at]).sum());
            text += &format!("sum({}) == {total}\n", names.join(", "));
        }
        (0..81).filter(|_| dice.below(10) < 3).for_each(|at| text += &format!("{} == {}\n", cell(at), grid[at]));
        let puzzle = read(&text);
        let expected = puzzle.solver().level(arcwise::Level::Hidden).search(Search::Mrv).count(Some(50)).unwrap();
        prop_assert!(expected != 0);
        prop_assert_eq!(&puzzle.solver().count(Some(50)).unwrap(), &expected);
        prop_assert_eq!(&puzzle.solver().search(Search::Learning).count(Some(50)).unwrap(), &expected);
    }
}

#[test]
fn a_jigsaw_has_its_regions_in_the_place_of_boxes() {
    // With the rows as its regions it is a Latin square, of which there are 576.
    assert_eq!(read("sudoku 4\nregions\n  aaaa\n  bbbb\n  cccc\n  dddd").model().count(), 576);
}

#[test]
fn flatmates_keep_a_one_above_or_a_nine_below_each_five() {
    let puzzle = read("grid 3x1\nvalues 1..9\ndutch_flatmates()");
    let is_fine = |v: [Value; 5]| (1..4).all(|at| v[at] != 5 || v[at - 1] == 1 || v[at + 1] == 9);
    let expected =
        (0..729).filter(|n| is_fine([0, n / 81 + 1, n / 9 % 9 + 1, n % 9 + 1, 0])).count();
    assert_eq!(puzzle.model().count(), expected as u64);
}

#[test]
fn a_sandwich_of_values_from_zero_may_have_zero_as_a_crust() {
    // 0, the filling 1 and 2 in either order, and 3; from either end.
    assert_eq!(read("grid 1x4\nvalues 0..3\nsandwich(3, cells)").model().count(), 4);
}

#[test]
fn a_sum_loop_has_at_least_one_part() {
    let solutions = sorted(read("grid 1x2\nvalues 0..3\nsum_loop(3, cells)").model().solutions());
    assert_eq!(solutions, [[0, 3], [1, 2], [2, 1], [3, 0], [3, 3]]);
}
