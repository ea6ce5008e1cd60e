//! A player's progress is never a clue or a puzzle, and a hint goes on from it.

use crate::formats::table;
use crate::links::board;
use crate::{PUZZLE, read};
use arcwise::cell;
use arcwise::setter::Explainer;
use serde_json::json;

/// The puzzle in each program's form, with this digit entered in r1c1, where 9 belongs.
fn games(digit: u32) -> Vec<String> {
    let rows = |puzzle: &str| table(puzzle, ".", |cells| cells.concat());
    let dotted = PUZZLE.replace('0', ".");
    let sudocue = table(PUZZLE, "123456789", |cells| cells.join(" "));
    let export = |c: char| format!("{c}|-|{}|", u8::from(c == '0'));
    let mut f_puzzles = board(9, json!({}));
    for (at, symbol) in PUZZLE.char_indices().filter(|pair| pair.1 != '0') {
        f_puzzles["grid"][at / 9][at % 9] = json!({ "value": symbol.to_digit(10), "given": true });
    }
    f_puzzles["grid"][0][0] = json!({ "value": digit });
    vec![
        format!(":0000:x:+{digit}{}:::", &dotted[1..]),
        format!("[Puzzle]\n{}[State]\n{}", rows(PUZZLE), rows(&format!("{digit}{}", &PUZZLE[1..]))),
        sudocue.replacen("123456789", &format!("u{digit}"), 1),
        format!("{}\nI00{digit}\nE04001\n", rows(PUZZLE)),
        format!(
            "<opensudoku version='2'><folder><game data='version: 1&#10;{digit}|-|1|{}'/></folder></opensudoku>",
            PUZZLE[1..].chars().map(export).collect::<String>()
        ),
        f_puzzles.to_string(),
    ]
}

#[test]
fn an_entered_digit_is_kept_apart_from_the_givens() {
    for game in games(2) {
        let puzzle = read(&game);
        assert_eq!(puzzle.to_line().unwrap(), PUZZLE.replace('0', "."), "{game}");
        assert_eq!(puzzle.entered(cell(1, 1)), Some(2), "{game}");
    }
}

#[test]
fn an_explanation_goes_on_from_right_digits() {
    for game in games(9) {
        let puzzle = read(&game);
        let explainer = Explainer::new(&puzzle);
        let (mut position, mut steps) = (explainer.resume().unwrap(), Vec::new());
        while let Some(step) = explainer.advance(&mut position).unwrap() {
            steps.push(step);
        }
        let placed: Vec<_> = steps.iter().flat_map(|step| &step.place).collect();
        assert_eq!(placed.len(), PUZZLE.matches('0').count() - 1, "{game}");
        assert!(placed.iter().all(|(var, _)| var.index() > 0), "{game}");
    }
}

#[test]
fn an_explanation_names_a_wrong_digit() {
    for game in games(2) {
        let puzzle = read(&game);
        let explainer = Explainer::new(&puzzle);
        let first = explainer.advance(&mut explainer.resume().unwrap()).unwrap().unwrap();
        assert_eq!((&first.technique[..], &first.text[..]), ("mistake", "The 2 in r1c1 is wrong."));
    }
}
