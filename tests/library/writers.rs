//! ISS strings and f-puzzles links, as arcwise writes them.

use crate::variants::{RULES, clue, text_of};
use crate::{Dice, read, sorted};
use arcwise::{Puzzle, PuzzleError};

type Writer = fn(&Puzzle) -> Result<String, PuzzleError>;

/// Whether the format can state the puzzle. If so, it must have the same solutions.
fn round_trip(text: &str, write: Writer) -> bool {
    let puzzle = read(text);
    let Ok(written) = write(&puzzle) else { return false };
    let back = read(&written);
    assert_eq!(
        sorted(back.model().solutions()),
        sorted(puzzle.model().solutions()),
        "{text}{written}"
    );
    assert!(back.warnings().is_empty(), "{text}{written}");
    true
}

#[test]
fn each_rule_is_written_faithfully_or_refused() {
    for (write, fewest) in [(Puzzle::to_iss as Writer, 65), (Puzzle::to_fpuzzles, 40)] {
        let written = (0..RULES).filter(|&kind| {
            let texts = (0..6).map(|seed| text_of(&[clue(kind, &mut Dice(seed))]));
            texts.filter(|text| round_trip(text, write)).count() > 0
        });
        let written = written.count();
        assert!(written >= fewest, "only {written} rules were written");
    }
}

#[test]
fn grids_keep_their_houses_and_givens() {
    for text in [
        "latin 4\ngivens\n 12..\n ....\n ....\n ...3",
        "sudoku 4\nregions\n aaab\n acbb\n dccb\n dddc",
        "sudoku 6 boxes 3x2\ngivens\n 123456\n 345612\n 561234\n ......\n ......\n ......",
        "sudoku 4\nr1c1 != 2\nratio(3, r1c2, r1c3)\nnegative_ratio(3)",
    ] {
        assert!(round_trip(text, Puzzle::to_fpuzzles), "{text}");
        assert!(round_trip(text, Puzzle::to_iss), "{text}");
    }
}

#[test]
fn what_a_format_lacks_is_refused_by_name() {
    for (text, write, cause) in [
        ("sudoku 4\nanti_taxicab()", Puzzle::to_fpuzzles as Writer, "anti_taxicab"),
        ("sudoku 4\nvar k in 1..2", Puzzle::to_fpuzzles, "variables outside the grid"),
        ("sudoku 4\nr1c1 * r2c3 > r3c2 * r4c4", Puzzle::to_iss, "r1c1 * r2c3 > r3c2 * r4c4"),
        ("sudoku 25", Puzzle::to_iss, "side 1 to 16"),
    ] {
        let refusal = write(&read(text)).unwrap_err().to_string();
        assert!(refusal.contains(cause), "{refusal}");
    }
}
