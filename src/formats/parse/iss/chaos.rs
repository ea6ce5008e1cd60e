//! A chaos construction, and its clues.

use super::geometry::Geometry;
use crate::csp::Value;
use crate::formats::iss::CHAOS_PREFIX;
use crate::grid::{Cell, Puzzle, Rule};
use crate::sudoku::variants;

pub(super) fn declare(
    size: usize,
    geometry: &mut Geometry,
    puzzle: &mut Puzzle,
) -> Result<(), String> {
    let board = puzzle.board();
    let (least, count) = (board.bounds().0, (board.cells().len() / size) as Value);
    let (shape, numbers) = ([board.height(), board.width()], (least..least + count).into());
    geometry.regions = geometry.add_array((CHAOS_PREFIX, "region"), &shape, numbers, puzzle)?;
    puzzle.add(variants::chaos_construction(size, geometry.regions.clone()))?;
    Ok(())
}

/// `lists` are a ChaosArrow's arms, or a ChaosCount's one list. With none, they lie around `counter`.
pub(super) fn clue(
    name: &str,
    counter: Cell,
    offset: &str,
    mut lists: Vec<Vec<Cell>>,
    geometry: &Geometry,
) -> Result<Rule, String> {
    let regions = &geometry.regions;
    let own = match offset {
        _ if regions.is_empty() => return Err("it needs a ChaosConstruction".into()),
        "" | "0" => 1,
        "1" => 0,
        _ => return Err("its offset is 0 or 1".into()),
    };
    if lists.iter().all(Vec::is_empty) {
        let Some((0, at)) = geometry.place(counter) else {
            return Err("it needs some cells to count".into());
        };
        let step = |from: &Cell, way| geometry.step(*from, way);
        lists = if name == "ChaosArrow" {
            let arm =
                |way| std::iter::successors(Some(regions[at]), |from| step(from, way)).collect();
            [(0, -1), (0, 1), (-1, 0), (1, 0)].map(arm).into()
        } else {
            let ways =
                [0, -1, 1].into_iter().flat_map(|down| [0, -1, 1].map(|right| (down, right)));
            vec![ways.filter_map(|way| step(&regions[at], way)).collect()]
        };
    }
    match &lists[..] {
        _ if !are_regions(&lists.concat(), geometry) => {
            Err("expected the cells of regions, such as CC1".into())
        }
        _ if name == "ChaosArrow" => Ok(variants::chaos_arrow(counter, own, lists)),
        [only] => Ok(variants::chaos_count(counter, own, only.clone())),
        _ => Err("expected one list of cells".into()),
    }
}

pub(super) fn are_regions(cells: &[Cell], geometry: &Geometry) -> bool {
    cells.iter().all(|cell| geometry.regions.binary_search(cell).is_ok())
}

/// Whether a rule might tell one numbering of the regions from another.
pub(super) fn may_read_numbers(rule: &Rule, geometry: &Geometry) -> bool {
    use crate::grid::Form::{All, Any, Call};
    let cells = rule.cells();
    match &rule.form {
        All(parts) | Any(parts) => parts.iter().any(|part| may_read_numbers(part, geometry)),
        Call("chaos_arrow" | "chaos_count" | "count_regions", _) => {
            are_regions(&cells[..1], geometry)
        }
        Call("distinct" | "same_values", _) if are_regions(&cells, geometry) => false,
        _ => cells.iter().any(|&cell| are_regions(&[cell], geometry)),
    }
}
