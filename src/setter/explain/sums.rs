//! The sums that a killer solver works with: cages, and houses less the cages within them.

use super::house::House;
use crate::csp::{ConstraintId, Sum, Var};
use crate::grid::Puzzle;
use fixedbitset::FixedBitSet;
use std::collections::BTreeSet;

/// On a 9x9, more houses than this say what the remaining ones do.
const MOST_HOUSES: usize = 4;
/// On a larger grid there are too many ways to join houses, so each is taken alone.
const LARGEST_JOINED: usize = 16;

/// Cells with a known total. They need not differ.
#[derive(Clone)]
pub(super) struct Cage {
    pub id: ConstraintId,
    pub cells: Vec<Var>,
    pub total: i64,
}

impl Cage {
    /// The constraint as a cage, if it is a plain sum with one total.
    pub fn of(puzzle: &Puzzle, id: ConstraintId) -> Option<Cage> {
        let constraint = puzzle.model().constraint(id);
        let (sum, cells) = (constraint.as_kind::<Sum>()?, constraint.scope().to_vec());
        let is_plain = sum.weights.iter().all(|&weight| weight == 1)
            && sum.totals.start() == sum.totals.end()
            && cells.iter().collect::<BTreeSet<_>>().len() == cells.len();
        is_plain.then(|| Cage { id, cells, total: *sum.totals.start() })
    }
}

/// A cage that lies across the edge of an area.
pub(super) struct Straddler {
    pub inside: Vec<Var>,
    pub outside: Vec<Var>,
    pub total: i64,
}

/// One house or a few that touch, whose total is known since each holds every value once.
pub(super) struct Area {
    /// Such as "box 1" or "rows 2 and 3".
    pub name: String,
    pub houses: usize,
    pub total: i64,
    /// The total of the cages that lie wholly within it.
    pub enclosed: i64,
    /// Its cells that are in no cage.
    pub uncaged: Vec<Var>,
    pub straddlers: Vec<Straddler>,
}

/// Every area that meets a cage, those of fewer houses first.
pub(super) fn areas(puzzle: &Puzzle, houses: &[House], cages: &[Cage]) -> Vec<Area> {
    let (board, cages) = (puzzle.board(), disjoint(puzzle, cages));
    let holds_every_value = |house: &&House| {
        house.cells.len() == board.values().len()
            && house.cells.iter().all(|var| var.index() < board.cells().len())
    };
    let is_cage = |house: &&House| cages.iter().any(|cage| cage.cells == house.cells);
    let full: Vec<&House> =
        houses.iter().filter(holds_every_value).filter(|house| !is_cage(house)).collect();
    let house_total: i64 = board.values().iter().map(i64::from).sum();
    let area = |joined: Vec<usize>| {
        let joined: Vec<&House> = joined.into_iter().map(|at| full[at]).collect();
        let mut area = Area {
            name: name_of(&joined),
            houses: joined.len(),
            total: house_total * joined.len() as i64,
            enclosed: 0,
            uncaged: joined.iter().flat_map(|house| &house.cells).copied().collect(),
            straddlers: Vec::new(),
        };
        let size = area.uncaged.len();
        area.take_cages(&cages);
        (area.uncaged.len() < size).then_some(area)
    };
    joinings(puzzle, &full).into_iter().filter_map(area).collect()
}

impl Area {
    fn take_cages(&mut self, cages: &[&Cage]) {
        let mut uncaged: BTreeSet<Var> = self.uncaged.iter().copied().collect();
        for cage in cages {
            let (inside, outside): (Vec<Var>, Vec<Var>) =
                cage.cells.iter().partition(|var| uncaged.remove(var));
            if outside.is_empty() {
                self.enclosed += cage.total;
            } else if !inside.is_empty() {
                self.straddlers.push(Straddler { inside, outside, total: cage.total });
            }
        }
        self.uncaged = uncaged.into_iter().collect();
    }
}

/// Cages that share no cell, so that their totals can be added. One whose total no values could
/// reach is left to its own rule, which keeps the additions from overflowing.
fn disjoint<'c>(puzzle: &Puzzle, cages: &'c [Cage]) -> Vec<&'c Cage> {
    let mut taken = FixedBitSet::with_capacity(puzzle.model().vars().len());
    let mut kept = Vec::new();
    for cage in cages {
        let is_in_reach = cage.total.unsigned_abs() <= (cage.cells.len() as u64) << 31;
        if is_in_reach && !cage.cells.iter().any(|var| taken[var.index()]) {
            taken.extend(cage.cells.iter().map(|var| var.index()));
            kept.push(cage);
        }
    }
    kept
}

/// "row" and "3" for row 3.
fn kind_and_number(house: &House) -> Option<(&str, &str)> {
    house.name.rsplit_once(' ').filter(|(_, number)| number.parse::<usize>().is_ok())
}

fn name_of(houses: &[&House]) -> String {
    match (houses, kind_and_number(houses[0])) {
        ([_, _, ..], Some((kind, _))) => {
            let numbers = houses.iter().filter_map(|house| Some(kind_and_number(house)?.1.into()));
            let ending = if kind.ends_with('x') { "es" } else { "s" };
            format!("{kind}{ending} {}", super::words::listed(numbers, "and"))
        }
        _ => houses[0].name.clone(),
    }
}

/// Each house, and each connected set of a few of one kind, as sorted positions.
fn joinings(puzzle: &Puzzle, houses: &[&House]) -> Vec<Vec<usize>> {
    let mut all: Vec<Vec<usize>> = (0..houses.len()).map(|at| vec![at]).collect();
    if puzzle.board().values().len() > LARGEST_JOINED {
        return all;
    }
    let kind = |at: usize| kind_and_number(houses[at]).map(|name| name.0);
    let overlap = |a: usize, b: usize| houses[a].cells.iter().any(|v| houses[b].cells.contains(v));
    let touch = |a: usize, b: usize| {
        let cells = |at: usize| houses[at].cells.iter().map(|&var| puzzle.board().cell_of(var));
        kind(a).is_some() && kind(a) == kind(b) && cells(a).any(|x| cells(b).any(|y| x.touches(y)))
    };
    let neighbours: Vec<Vec<usize>> =
        (0..houses.len()).map(|a| (0..houses.len()).filter(|&b| touch(a, b)).collect()).collect();
    let mut last = all.clone();
    for _ in 1..MOST_HOUSES {
        let mut grown = BTreeSet::new();
        for joined in &last {
            for &next in joined.iter().flat_map(|&at| &neighbours[at]) {
                if !joined.iter().any(|&at| overlap(at, next)) {
                    let mut larger = [&joined[..], &[next]].concat();
                    larger.sort_unstable();
                    grown.insert(larger);
                }
            }
        }
        last = grown.into_iter().collect();
        all.extend(last.iter().cloned());
    }
    all
}
