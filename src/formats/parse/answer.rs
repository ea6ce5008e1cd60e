//! arcwise's own JSON answers, which hold a grid.

use super::plain::Plain;
use crate::formats::record::Sketch;
use crate::grid::Puzzle;
use serde_json::Value as Json;

pub(super) fn read(json: &Json, plain: &mut Plain) -> Result<Puzzle, String> {
    let rows = ["givens", "solution", "candidates"].iter().find_map(|key| json[key].as_array());
    let rows = rows.ok_or("this answer holds no grid")?;
    let entry = |cell: &Json| match cell {
        Json::Null => ".".to_string(),
        Json::Array(values) => {
            values.iter().map(Json::to_string).collect::<Vec<String>>().join(",")
        }
        other => other.to_string(),
    };
    let cells: Vec<String> = rows
        .iter()
        .filter_map(Json::as_array)
        .filter(|row| row.len() == rows.len())
        .flatten()
        .map(entry)
        .collect();
    if cells.len() != rows.len() * rows.len() {
        return Err("the grid in this JSON is not square".into());
    }
    plain.read(&Sketch::table(cells, false))
}
