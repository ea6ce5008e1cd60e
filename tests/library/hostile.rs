//! Input that is too large, and input that is damaged.

use crate::links::{board, packed};
use crate::{Dice, PUZZLE, read, refusal};
use arcwise::{Puzzle, Reader};
use serde_json::json;
use std::time::Duration;

#[test]
fn past_a_limit_the_refusal_names_it_and_is_short() {
    let doubling: String = (1..40).map(|n| format!("let a{n} = [a{0}, a{0}]\n", n - 1)).collect();
    let bomb = packed(&json!({ "title": "a".repeat(5 << 20) }));
    for (text, limit) in [
        ("sudoku 99999999999999999999".to_string(), "grid side"),
        (format!("{}\n", ". ".repeat(600)).repeat(600), "grid side"),
        ("var a, b in 1..2000000000\nodd(a, b)".into(), "domain size"),
        ("var m[9999, 9999] in 1..2".into(), "variables outside the grid"),
        (
            "var a in 1..2\nfor i in 1..9999: for j in 1..9999: if i > j + j * j * j + 9999: a > 1"
                .into(),
            "steps",
        ),
        ("grid 500x500\nvalues 1..4000".into(), "variables times domain size"),
        (format!("var a in 1..2\n{}a > 1", "not ".repeat(9999)), "nesting"),
        (format!("var a in 1..2\n{}a", "(".repeat(9999)), "nesting"),
        (format!("var a in 1..2\na{} == 1", " / 1".repeat(9999)), "nesting"),
        (".Or".repeat(9999), "nesting"),
        (format!("<opensudoku>{}", "<a>".repeat(99_999)), "nesting"),
        (format!("{{\"grid\":{}{}}}", "[".repeat(9999), "]".repeat(9999)), "nesting"),
        ("var a in 1..2\nfor i in 1..9999: for j in 1..9999: a != i + j".into(), "loop expansion"),
        (format!("var a0 in 1..2\n{doubling}"), "loop expansion"),
        ("sudoku 400\nfor i in 1..999: anti_knight()".into(), "loop expansion"),
        ("grid 2x2\nvalues 1..1000000\nfor i in 1..999: global_mod".into(), "loop expansion"),
        ("sudoku 4\nfor i in 1..9999: matches(\"(1{999}){99}\", r1c1)".into(), "loop expansion"),
        (
            "sudoku 4\nfor i in 1..9999: automaton([0], [0], [[199999, 1, 0]], r1c1)".into(),
            "loop expansion",
        ),
        (".Regex~%281%7B999%7D%29%7B99%7D~R1C1".repeat(9999), "loop expansion"),
        (".AntiKnight".repeat(99_999), "size of the rules"),
        ("var a in 1..2\nallowed([a], 1..1500000)".into(), "table size"),
        ("sudoku 4\nmatches(\"((1{999}){999}){999}\", row(1))".into(), "automaton size"),
        ("1".repeat(5 << 20), "line length"),
        (format!("https://f-puzzles.com/?load={bomb}"), "unpacked size"),
        ("p edge 999999999 0".into(), "variables outside the grid"),
    ] {
        let refusal = Reader::new(text.as_bytes())
            .colours(3)
            .next()
            .unwrap()
            .err()
            .map(|error| error.to_string());
        assert!(
            refusal.as_ref().is_some_and(|text| text.contains(limit) && text.len() < 600),
            "{text:.60}: {refusal:?}"
        );
    }
}

/// Past a budget, tests of one cell are left to the solver. None may be lost on the way.
#[test]
fn many_tests_of_one_wide_variable_all_hold() {
    let puzzle = read("var a in 1..30000\na <= 705\nfor i in 1..700: a != i");
    assert_eq!(puzzle.model().count(), 5);
}

#[test]
fn control_characters_in_a_statement_do_not_spoil_its_written_form() {
    let puzzle = read("latin 3\nfor c in row(1):\n\x0csum(c\x0b, # \x1b\n r2c1) != 3");
    assert_eq!(read(&puzzle.to_text().unwrap()).model().count(), puzzle.model().count());
    assert!(refusal("latin 3\nmatches(\"[^\x01]\", r1c1)").contains("control character"));
}

#[test]
fn a_line_that_cannot_be_read_takes_its_whole_puzzle_with_it() {
    let endless = "1".repeat(5 << 20);
    for text in [format!(".Shape~4x4\n  .Cage~{endless}"), format!("sudoku 4\nr1c1 == {endless}")] {
        assert!(Reader::new(text.as_bytes()).all(|puzzle| puzzle.is_err()), "{text:.30}");
    }
}

fn samples() -> Vec<String> {
    let rules = json!({ "arrow": [{ "cells": ["R1C1"], "lines": [["R1C1", "R1C2", "R1C3"]] }], "xsum": [{ "cell": "R0C1", "value": "5" }] });
    vec![
        format!("Title\n{PUZZLE} 1.2\n1030040203404023\n{}", read(PUZZLE).to_grid().unwrap()),
        "[[1,0,3,0],[0,4,0,2],[0,3,4,0],[4,0,2,3]]\n1,,3,\n,4,,2\n,,,\n4,,2,3\n".into(),
        include_str!("../../examples/puzzles/invented-rules.puzzle").into(),
        include_str!("../../examples/puzzles/tents.puzzle").into(),
        ".Shape~4x4~0-3.Var~A~~2x2.Or.Cage~3~R1C1~VA1.Quad~R1C1~1~2.End.Replicate~R.Thermo~R1C1~R1C2.End.NFA~QPJA~_n~R1C1.XSum~C1~5~".into(),
        board(4, rules.clone()).to_string(),
        format!("https://f-puzzles.com/?load={}", packed(&board(4, rules))),
        "3<g<<<<<<".repeat(9),
        format!("3x3:d:k:{}", "770:".repeat(81)),
        format!("<?xml version=\"1.0\"?>\n<opensudoku><game data=\"{PUZZLE}\"/></opensudoku>"),
        "c graph\np edge 3 2\ne 1 2\ne 2 3\n".into(),
    ]
}

/// Whatever is still a puzzle is solved, drawn, and written in a form that means the same.
fn exercise(puzzle: &Puzzle) {
    let count = |puzzle: &Puzzle| puzzle.solver().timeout(Duration::from_millis(50)).count(Some(3));
    if let (Ok(before), Ok(after)) = (count(puzzle), count(&read(&puzzle.to_text().unwrap()))) {
        assert_eq!(before, after, "{puzzle:?}");
    }
    assert!(roxmltree::Document::parse(&puzzle.to_svg(None)).is_ok());
}

#[test]
fn damaged_input_gives_a_puzzle_or_a_clean_error() {
    let mut dice = Dice(8);
    for sample in samples() {
        for _ in 0..250 {
            let mut bytes = sample.clone().into_bytes();
            for _ in 0..1 + dice.below(3) {
                let (at, from) = (dice.below(bytes.len()), dice.below(bytes.len()));
                match dice.below(5) {
                    0 => bytes[at] = dice.below(256) as u8,
                    1 => bytes[at] = bytes[from],
                    2 => _ = bytes.remove(at),
                    3 => bytes.truncate(at + 4),
                    _ => {
                        _ = bytes.splice(
                            at..at,
                            bytes[from..].iter().copied().take(dice.below(12)).collect::<Vec<u8>>(),
                        )
                    }
                }
            }
            for puzzle in Reader::new(&bytes[..]).colours(2) {
                match puzzle {
                    Ok(puzzle) => exercise(&puzzle),
                    Err(error) => {
                        assert!(!error.to_string().contains(|c: char| c.is_control() && c != '\n'))
                    }
                }
            }
        }
    }
}
