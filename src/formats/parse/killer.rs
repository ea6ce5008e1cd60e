//! Killer sudoku on one line: the short form of arrows, and JSudoku's `3x3::k:`.

use crate::grid::{Cell, Puzzle, cell};
use crate::sudoku::variants;
use std::collections::BTreeMap;

/// For each cage, by any number that tells it apart, its total and its cells.
type Cages = BTreeMap<usize, (i64, Vec<Cell>)>;

pub(super) fn read(text: &str) -> Result<Puzzle, String> {
    let mut puzzle = Puzzle::sudoku(9)?;
    let text = text.split_whitespace().next().unwrap_or_default();
    let cages = match text.strip_prefix("3x3:") {
        Some(fields) => long_form(fields, &mut puzzle)?,
        None => short_form(&text.chars().collect::<Vec<char>>())?,
    };
    for (total, cells) in cages.into_values() {
        puzzle.add(if total == 0 {
            variants::distinct(cells)
        } else {
            variants::cage(total, cells)
        })?;
    }
    Ok(puzzle)
}

fn cell_at(at: usize) -> Cell {
    cell(at / 9 + 1, at % 9 + 1)
}

/// Each cell holds its cage's total in base 46, or points at a neighbour in the same cage.
fn short_form(symbols: &[char]) -> Result<Cages, String> {
    if symbols.len() != 81 {
        return Err(format!("a killer string has 81 characters, and this has {}", symbols.len()));
    }
    let step = |at: usize| -> Result<Option<usize>, String> {
        let Some(way) = "`^'<?>,v.".find(symbols[at]).filter(|&way| way != 4) else {
            return Ok(None);
        };
        let next = cell_at(at).shifted(way as isize / 3 - 1, way as isize % 3 - 1);
        let next =
            next.filter(|next| (1..=9).contains(&next.row()) && (1..=9).contains(&next.column()));
        next.map(|next| Some(9 * next.row() + next.column() - 10))
            .ok_or_else(|| format!("{} points off the grid", cell_at(at)))
    };
    let mut cages = Cages::new();
    for at in 0..81 {
        let (mut head, mut steps) = (at, 0);
        while let Some(next) = step(head)? {
            (head, steps) = (next, steps + 1);
            if steps > 81 {
                return Err(format!("the arrows from {} run in a loop", cell_at(at)));
            }
        }
        let total = match symbols[head] {
            symbol @ ('0'..='9' | 'A'..='Z') => symbol.to_digit(36).unwrap_or(0),
            symbol @ 'a'..='j' => symbol as u32 - 'a' as u32 + 36,
            symbol => {
                return Err(format!(
                    "{} holds `{symbol}`, which is neither a total nor an arrow",
                    cell_at(head)
                ));
            }
        };
        cages.entry(head).or_insert((total.into(), Vec::new())).1.push(cell_at(at));
    }
    Ok(cages)
}

/// Each cell holds 256 times its cage's total, plus the cage's number.
fn long_form(fields: &str, puzzle: &mut Puzzle) -> Result<Cages, String> {
    let fields: Vec<&str> = fields.strip_suffix(':').unwrap_or(fields).split(':').collect();
    let [flags, "k", cells @ ..] = &fields[..] else {
        return Err("expected `k` as the third field of a killer string".into());
    };
    match *flags {
        "" => {}
        "d" => _ = puzzle.add(variants::diagonal())?.add(variants::anti_diagonal())?,
        other => return Err(format!("the killer flag `{other:.20}` is not supported")),
    }
    if cells.len() != 81 {
        return Err(format!("a killer string has 81 cells, and this has {}", cells.len()));
    }
    let mut cages = Cages::new();
    for (at, field) in cells.iter().enumerate() {
        let code: u16 = field
            .parse()
            .map_err(|_| format!("{} holds `{field:.20}`, which is no cage", cell_at(at)))?;
        let total = i64::from(code / 256);
        if total > 0 {
            let cage = cages.entry(usize::from(code % 256)).or_insert((total, Vec::new()));
            if cage.0 != total {
                return Err(format!("the cage at {} has two totals", cage.1[0]));
            }
            cage.1.push(cell_at(at));
        }
    }
    Ok(cages)
}
