//! Look-and-say cages, which ISS and SudokuMaker write alike.

use crate::csp::Value;
use crate::grid::{Board, Cell, Rule};
use crate::sudoku::variants as v;

/// The clue is pairs of digits: how many, and of what.
pub(super) fn rule(clue: &str, cells: Vec<Cell>, board: &Board) -> Result<Rule, String> {
    let digits = clue.chars().map(|c| c.to_digit(10)).collect::<Option<Vec<u32>>>();
    let digits = digits
        .filter(|digits| !digits.is_empty() && digits.len().is_multiple_of(2))
        .ok_or("expected pairs of digits")?;
    let (absent, present): (Vec<&[u32]>, Vec<&[u32]>) =
        digits.chunks(2).partition(|pair| pair[0] == 0);
    if (1..present.len()).any(|at| present[..at].iter().any(|earlier| earlier[1] == present[at][1]))
    {
        return Err("it counts one value twice".into());
    }
    let listed =
        present.iter().flat_map(|pair| std::iter::repeat_n(pair[1] as Value, pair[0] as usize));
    let allowed =
        board.values().filter(|value| !absent.iter().any(|pair| pair[1] as Value == value));
    let counted = v::contains_exactly(listed.collect(), cells.clone());
    Ok(if absent.is_empty() { counted } else { Rule::all([counted, v::one_of(allowed, cells)]) })
}
