//! Makes some cells a region.

use super::refusal::Refusal;
use crate::grid::{Cell, Puzzle};
use crate::language::{Entries, region_label};

/// Every cell's label, once these cells are one region. A sudoku's regions must keep their size, so
/// there the cells trade places with others. Regions that were drawn before are not disturbed.
pub(super) fn with_region(puzzle: &Puzzle, cells: &[Cell]) -> Result<Entries, Refusal> {
    let board = puzzle.board();
    let chosen: Option<Vec<usize>> =
        cells.iter().map(|&cell| Some(board.var(cell)?.index())).collect();
    let chosen = chosen.filter(|own| !own.is_empty()).ok_or("select cells of the grid first")?;
    let mut numbers = board.region_numbers();
    numbers.truncate(board.cells().len());
    if puzzle.layout.latin && puzzle.layout.distinct_regions && !board.has_holes() {
        if chosen.len() != board.height() {
            return Err(format!("a region of this sudoku has {} cells", board.height()).into());
        }
        trade(&mut numbers, &chosen, board.cells());
    } else {
        let new = numbers.iter().flatten().max().map_or(0, |last| last + 1);
        chosen.iter().for_each(|&at| numbers[at] = Some(new));
    }
    // The labels go in reading order, with none left out.
    let mut order: Vec<usize> = Vec::new();
    for &number in numbers.iter().flatten() {
        if !order.contains(&number) {
            order.push(number);
        }
    }
    let label = |number: Option<usize>| {
        let position = order.iter().position(|&own| Some(own) == number);
        position.map_or(".".into(), |at| region_label(at, order.len()))
    };
    Ok(board.cells().iter().copied().zip(numbers.iter().copied().map(label)).collect())
}

/// The region that has most of the chosen cells takes the rest, and gives one of its own for each.
fn trade(numbers: &mut [Option<usize>], chosen: &[usize], cells: &[Cell]) {
    let share = |number: Option<usize>| chosen.iter().filter(|&&at| numbers[at] == number).count();
    let taker = chosen.iter().map(|&at| numbers[at]).max_by_key(|&own| share(own)).flatten();
    let distance = |a: Cell, b: Cell| a.row().abs_diff(b.row()) + a.column().abs_diff(b.column());
    for &at in chosen {
        let giver = numbers[at];
        let nearness = |spare: usize| {
            let kept =
                (0..cells.len()).filter(|own| numbers[*own] == giver && !chosen.contains(own));
            kept.map(|own| distance(cells[own], cells[spare])).min()
        };
        let spare = (0..cells.len()).filter(|own| numbers[*own] == taker && !chosen.contains(own));
        if let Some(spare) = spare.min_by_key(|&own| nearness(own)).filter(|_| giver != taker) {
            numbers.swap(at, spare);
        }
    }
}
