//! The cells that hold a doppelganger's missing digits.

use super::geometry::Geometry;
use crate::formats::iss::DOPPELGANGER_PREFIXES;
use crate::grid::Puzzle;
use crate::sudoku::variants;

pub(super) fn declare(
    region_size: usize,
    geometry: &mut Geometry,
    puzzle: &mut Puzzle,
) -> Result<(), String> {
    let (board, [rows, columns, boxes]) = (puzzle.board(), DOPPELGANGER_PREFIXES);
    let (side, values) = (board.height(), board.values().clone());
    if region_size != side {
        return Err("Doppelganger needs regions as large as the grid's side".into());
    }
    let mut arrays =
        vec![((rows, "row_lacks"), vec![side]), ((columns, "column_lacks"), vec![side])];
    // To ISS, the pieces of a jigsaw are no boxes.
    if let Some((height, width)) = board.box_shape.filter(|_| board.own_regions.is_none()) {
        arrays.push(((boxes, "box_lacks"), vec![side / height, side / width]));
    }
    let mut missing = Vec::new();
    for (names, shape) in arrays {
        missing.extend(geometry.add_array(names, &shape, values.clone(), puzzle)?);
    }
    puzzle.add(variants::doppelganger(missing))?;
    Ok(())
}
