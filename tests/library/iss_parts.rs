//! Whether the lines of an ISS text are each a puzzle, or the parts of one.

use crate::links::assert_means;
use crate::{PUZZLE, read, refusal};
use arcwise::{IssLines, Reader};

fn counts(reader: Reader) -> Vec<u64> {
    reader.map(|puzzle| puzzle.unwrap().model().count().to_u64().unwrap()).collect()
}

#[test]
fn one_rule_a_line_is_one_puzzle() {
    let lines = [".Shape~4x4", ".Cage~3~R1C1~R1C2", ".Thermo~R4C1~R4C2~R4C3", ".~R2C1_3"];
    let rules = "r1c1 + r1c2 == 3\nthermo(r4c1..r4c3)\nr2c1 == 3";
    for gap in ["\n", "\r\n", "\n\n", "\n# a note\n"] {
        assert_means(&lines.join(gap), rules);
    }
    assert_means(&format!("{}\n{}", lines[1..].join("\n"), lines[0]), rules);
    assert_means(&format!("{}\n\n{}", lines[..2].concat(), lines[2..].concat()), rules);
}

#[test]
fn rules_join_the_plain_grid_above_them() {
    // The puzzle's own solution has 9 and 7 there.
    for (rule, count) in [(".Cage~16~R1C1~R1C2", 1), (".Cage~15~R1C1~R1C2", 0)] {
        assert_eq!(read(&format!("{PUZZLE}\n{rule}")).model().count(), count);
    }
}

#[test]
fn a_jigsaw_keeps_its_layout() {
    let (givens, layout) = ("1...............", "AAABACBBDCCBDDDC");
    let expected = read("sudoku 4\nregions\n aaab\n acbb\n dccb\n dddc\nr1c1 == 1").model().count();
    assert_ne!(expected, read(givens).model().count());
    for text in [format!("{givens}{layout}"), format!("{givens}\n{layout}")] {
        assert_eq!(read(&text).model().count(), expected, "{text}");
    }
}

#[test]
fn whole_puzzles_stay_apart() {
    let text = ".Shape~4x4.Cage~3~R1C1~R1C2\n.Shape~4x4.~R1C1_1\n";
    assert_eq!(counts(Reader::new(text.as_bytes())), [48, 72]);
    let text = ".Shape~4x4\n.Cage~3~R1C1~R1C2\n.Shape~4x4\n.~R1C1_1\n";
    assert_eq!(counts(Reader::new(text.as_bytes())), [48, 72]);
}

#[test]
fn what_is_unclear_is_refused_and_a_flag_settles_it() {
    let givens = |range: std::ops::Range<usize>| {
        let given =
            |at: usize| format!(".~R{}C{}_{}", at / 9 + 1, at % 9 + 1, &crate::SOLUTION[at..=at]);
        range.map(given).collect::<String>()
    };
    let text = format!("{}\n\n{}\n", givens(0..40), givens(40..81));
    assert!(refusal(&text).contains("--iss-lines"));
    let reader = |lines| Reader::new(text.as_bytes()).iss_lines(lines);
    assert_eq!(counts(reader(IssLines::Parts)), [1]);
    assert_eq!(reader(IssLines::Whole).filter(Result::is_ok).count(), 2);
}

#[test]
fn a_list_that_could_be_one_puzzle_gets_a_warning() {
    let lines = [".AntiKnight.~R1C1_1", ".Thermo~R2C1~R2C2.Thermo~R3C1~R3C2"].join("\n");
    let puzzles: Vec<_> = Reader::new(lines.as_bytes()).map(Result::unwrap).collect();
    assert!(puzzles.len() == 2 && puzzles[0].warnings()[0].contains("--iss-lines"));
}
