//! One game of OpenSudoku's: 81 digits, or the cells of an export.

use crate::formats::record::Sketch;

/// An export is `version: N` and then fields that end in `|`. In versions 1 to 5, a cell's first is
/// its value, its last is 0 for a given, and those between are notes.
pub(super) fn sketch(data: &str) -> Result<Sketch, String> {
    let Some(rest) = data.strip_prefix("version: ") else { return Ok(Sketch::line(data)) };
    let (version, cells) = rest.split_once(char::is_whitespace).unwrap_or((rest, ""));
    let width = match version {
        "1" | "2" | "3" => 3,
        "4" => 4,
        "5" => 5,
        _ => return Err(format!("version {version:.10} of OpenSudoku's games is not supported")),
    };
    let fields: Vec<&str> = cells.split('|').map(str::trim).filter(|f| !f.is_empty()).collect();
    if fields.len() != 81 * width {
        return Err(format!(
            "this game has {} fields, where {} were expected",
            fields.len(),
            81 * width
        ));
    }
    let (mut givens, mut entered) = (String::new(), Vec::new());
    for (at, cell) in fields.chunks(width).enumerate() {
        match (cell[0].parse::<u32>(), cell[width - 1]) {
            (Ok(0), "0" | "1") => givens.push('.'),
            (Ok(value @ 1..=9), "0") => givens += &value.to_string(),
            (Ok(value @ 1..=9), "1") => {
                givens.push('.');
                entered.push((at, value));
            }
            _ => return Err(format!("r{}c{} of this game is damaged", at / 9 + 1, at % 9 + 1)),
        }
    }
    let mut sketch = Sketch::line(givens);
    sketch.moves.entered = entered;
    Ok(sketch)
}
