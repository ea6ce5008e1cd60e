//! Random problems, as `.puzzle` text.

use super::joined;
use crate::csp::Random;
use crate::grid::{PuzzleError, limits};
use std::collections::BTreeSet;
use std::fmt::Write;

/// A family of random problems. Each share is from 0 to 1.
///
/// ```
/// use arcwise::{Puzzle, study::RandomProblem};
///
/// let family = RandomProblem::Colouring { variables: 5, values: 3, density: 1.0 };
/// assert_eq!(family.text(7, 0)?.parse::<Puzzle>()?.model().count(), 0);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum RandomProblem {
    /// Model B: just so many pairs of variables have a constraint, and each forbids just so many
    /// pairs of values. Both numbers are rounded to the nearest.
    Binary {
        /// How many variables there are.
        variables: usize,
        /// How many values each has.
        values: usize,
        /// The share of the pairs of variables that have a constraint.
        density: f64,
        /// The share of its pairs of values that each forbids.
        tightness: f64,
    },
    /// A graph with just so many edges, to be coloured.
    Colouring {
        /// How many vertices there are.
        variables: usize,
        /// How many colours there are.
        values: usize,
        /// The share of the pairs of vertices that have an edge.
        density: f64,
    },
    /// A random Latin square with some cells emptied, so it has a solution (Achlioptas and others, 2000).
    Quasigroup {
        /// Its side.
        order: usize,
        /// The share of its cells that are empty.
        holes: f64,
    },
}

impl RandomProblem {
    /// The `nth` problem of a seed, which is the same on every machine.
    pub fn text(self, seed: u64, nth: u64) -> Result<String, PuzzleError> {
        let random = &mut Random::new(seed, nth);
        let (name, rules) = match self {
            RandomProblem::Binary { variables, values, density, tightness } => (
                format!("Model B <{variables}, {values}, {density}, {tightness}>"),
                network(variables, values, density, Some(tightness), random)?,
            ),
            RandomProblem::Colouring { variables, values, density } => (
                format!("Colouring <{variables}, {values}, {density}>"),
                network(variables, values, density, None, random)?,
            ),
            RandomProblem::Quasigroup { order, holes } => (
                format!("Quasigroup with holes <{order}, {holes}>"),
                quasigroup(order, holes, random)?,
            ),
        };
        Ok(format!("title \"{name}, number {} of seed {seed}\"\n{rules}", nth + 1))
    }
}

fn within(name: &str, count: usize, most: usize) -> Result<(), PuzzleError> {
    let error = || PuzzleError::Invalid(format!("{name} must be from 1 to {most}"));
    (1..=most).contains(&count).then_some(()).ok_or_else(error)
}

fn part(name: &str, share: f64, whole: u64) -> Result<u64, PuzzleError> {
    let error = || PuzzleError::Invalid(format!("{name} must be a share from 0 to 1"));
    (0.0..=1.0).contains(&share).then(|| (share * whole as f64).round() as u64).ok_or_else(error)
}

/// So many of the numbers below `whole`, by Floyd's method.
fn sample(count: u64, whole: u64, random: &mut Random) -> BTreeSet<u64> {
    let mut chosen = BTreeSet::new();
    for last in whole - count..whole {
        if !chosen.insert(random.below_wide(last + 1)) {
            chosen.insert(last);
        }
    }
    chosen
}

/// With no tightness, each constraint is `!=`.
fn network(
    variables: usize,
    values: usize,
    density: f64,
    tightness: Option<f64>,
    random: &mut Random,
) -> Result<String, PuzzleError> {
    within("the number of variables", variables, 100_000)?;
    within("the number of values", values, 500)?;
    let (count, values) = (variables as u64, values as u64);
    let (pairs, tuples) = (count * (count - 1) / 2, values * values);
    let edges = part("the density", density, pairs)?;
    let forbidden = tightness.map(|share| part("the tightness", share, tuples)).transpose()?;
    // What is written must be small enough to read back.
    let words = 2 * count + edges * forbidden.map_or(8, |own| 20 + 6 * (tuples - own));
    limits::TOKENS.check(words.try_into().unwrap_or(usize::MAX))?;
    let mut text =
        format!("var {} in 1..{values}\n", joined((1..=count).map(|at| format!("x{at}")), ", "));
    for pair in sample(edges, pairs, random) {
        // The pairs are numbered by their later variable first.
        let later = (8 * pair + 1).isqrt().div_ceil(2);
        let (a, b) = (pair - later * (later - 1) / 2 + 1, later + 1);
        _ = match forbidden.map(|own| sample(own, tuples, random)) {
            None => writeln!(text, "x{a} != x{b}"),
            Some(forbidden) => {
                let allowed = (0..tuples).filter(|own| !forbidden.contains(own));
                let rows = joined(
                    allowed.map(|own| format!("[{},{}]", own / values + 1, own % values + 1)),
                    ", ",
                );
                writeln!(text, "allowed([x{a}, x{b}], [{rows}])")
            }
        };
    }
    Ok(text)
}

fn quasigroup(order: usize, holes: f64, random: &mut Random) -> Result<String, PuzzleError> {
    within("the order", order, 100)?;
    let cells = (order * order) as u64;
    let (count, square) = (part("the holes", holes, cells)?, latin_square(order, random));
    let (holes, width) = (sample(count, cells, random), order.to_string().len());
    let entry = |at: usize| {
        if holes.contains(&(at as u64)) { ".".into() } else { (square[at] + 1).to_string() }
    };
    let row = |row: usize| {
        joined((row * order..(row + 1) * order).map(|at| format!("{:>width$}", entry(at))), " ")
    };
    Ok(format!("latin {order}\ngivens\n  {}\n", joined((0..order).map(row), "\n  ")))
}

/// Near to uniform, by the walk of Jacobson and Matthews (1996). It sees a square as a cube with one 1
/// in each line, and passes through cubes that have a single -1.
fn latin_square(order: usize, random: &mut Random) -> Vec<usize> {
    let at = |[row, column, value]: [usize; 3]| (row * order + column) * order + value;
    let mut cube = vec![0i8; order.pow(3)];
    for cell in 0..order * order {
        cube[at([cell / order, cell % order, (cell / order + cell) % order])] = 1;
    }
    let (mut improper, mut moves) = (None, 0);
    // Only proper squares are counted, or those that follow long detours would be favoured.
    while order > 1 && (moves < 40 * order || improper.is_some()) {
        moves += usize::from(improper.is_none());
        let corner = improper.unwrap_or_else(|| [(); 3].map(|()| random.below(order)));
        if cube[at(corner)] == 1 {
            continue;
        }
        let opposite: [usize; 3] = std::array::from_fn(|axis| {
            let along =
                |to: usize| std::array::from_fn(|own| if own == axis { to } else { corner[own] });
            let ones = Vec::from_iter((0..order).filter(|&to| cube[at(along(to))] == 1));
            ones[random.below(ones.len())]
        });
        for sides in 0..8u8 {
            let point = std::array::from_fn(|axis| {
                if sides >> axis & 1 == 1 { opposite[axis] } else { corner[axis] }
            });
            cube[at(point)] += if sides.count_ones() % 2 == 0 { 1 } else { -1 };
        }
        improper = (cube[at(opposite)] < 0).then_some(opposite);
    }
    cube.chunks(order).filter_map(|values| values.iter().position(|&own| own == 1)).collect()
}
