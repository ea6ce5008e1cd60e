//! ISS strings, f-puzzles boards, killer strings, and links to them.

use crate::{read, refusal, sorted};
use arcwise::Verdict;
use serde_json::{Value as Json, json};

pub fn board(side: usize, rules: Json) -> Json {
    let mut board = json!({ "size": side, "grid": vec![vec![json!({}); side]; side] });
    board.as_object_mut().unwrap().extend(rules.as_object().unwrap().clone());
    board
}

pub fn packed(board: &Json) -> String {
    lz_str::compress_to_base64(&board.to_string())
}

/// The input, and its conversion to the language, have the solutions of `rules` on a 4x4.
pub fn assert_means(input: &str, rules: &str) {
    let (puzzle, expected) =
        (read(input), sorted(read(&format!("sudoku 4\n{rules}")).model().solutions()));
    assert_eq!(sorted(puzzle.model().solutions()), expected, "{input}");
    assert_eq!(sorted(read(&puzzle.to_text().unwrap()).model().solutions()), expected, "{input}");
}

#[test]
fn iss_strings_have_their_published_counts() {
    assert_eq!(read(".Shape~4x4.Cage~3~R1C1~R1C2").model().count(), 48);
    assert_eq!(read("https://sigh.github.io/Interactive-Sudoku-Solver/?q=.Shape%7E4x4.Cage~3~R1C1~R1C2&mode=x").model().count(), 48);
    assert_eq!(read(".Shape~4x4.Arrow~R1C1~R1C2~R1C3.Thermo~R4C1~R4C2~R4C3").model().count(), 15);
}

#[test]
fn iss_rules_mean_what_they_say() {
    for (iss, rules) in [
        (".~R1C1_1_2~R1C1_2_3", "r1c1 == 2"),
        (".Cage~7~R1C1~R1C1~R2C3", "2 * r1c1 + r2c3 == 7 and r1c1 != r2c3"),
        (".Cage~0~R1C1~R2C3", "r1c1 != r2c3"),
        (".Sum~1_=_2_-1~R1C1~R2C3", "2 * r1c1 - r2c3 == 1"),
        (".Diagonal~1.~R1C1_1", "distinct(r1c4..r4c1) and r1c1 == 1"),
        (".LittleKiller~5~R1C3", "sum(r1c3..r3c1) == 5"),
        (".Skyscraper~C2~~4", "thermo(r4c2..r1c2)"),
        (".GreaterThan~R1C2~R1C1~R2C2", "r1c2 > r1c1 and r1c2 > r2c2"),
        (
            ".Or.~R1C1_1~R1C2_2.And.V~R2C1~R2C2.End.End",
            "(r1c1 == 1 and r1c2 == 2) or r2c1 + r2c2 == 5",
        ),
        (".Replicate~R~R1C1.Thermo~R1C1~R1C2.End", "r1c1 < r1c2 and r2c1 < r2c2"),
        (".Pair~C~_up~R1C1~R2C3", "r1c1 == 1 and r2c3 == 2"),
        (".Regex~MVszNF0~R1C1~R1C2", "r1c1 == 1 and r1c2 > 2"),
        // Two states: the start, and an accepting one that only the value 3 leads to.
        (".NFA~QPJA~_three~R1C1", "r1c1 == 3"),
        (
            ".LookAndSay~2104~R1C1~R2C3~R3C2",
            "count(1, r1c1, r2c3, r3c2) == 2 and count(4, r1c1, r2c3, r3c2) == 0",
        ),
        (".NoBoxes.Jigsaw~0001021122132333", "regions\n aaab\n acbb\n ccbd\n cddd"),
    ] {
        assert_means(&format!(".Shape~4x4{iss}"), rules);
    }
}

#[test]
fn iss_variables_are_part_of_a_solution() {
    let puzzle = read(".Shape~2x3~0-2.Var~A~~2.Thermo~VA1~VA2");
    assert_eq!(
        (
            puzzle.model().count().to_u64(),
            read(&puzzle.to_text().unwrap()).model().count().to_u64()
        ),
        (Some(36), Some(36))
    );
}

#[test]
fn f_puzzles_keys_mean_what_they_say() {
    let line = json!([{ "lines": [["R1C1", "R1C2", "R2C3"]] }]);
    for (keys, rules) in [
        (
            json!({ "killercage": [{ "cells": ["R1C1", "R1C2"], "value": "3" }] }),
            "r1c1 + r1c2 == 3",
        ),
        (json!({ "cage": [{ "cells": ["R1C1", "R1C2"], "value": "3" }] }), ""),
        (json!({ "thermometer": line, "antiknight": false }), "r1c1 < r1c2 and r1c2 < r2c3"),
        (
            json!({ "arrow": [{ "cells": ["R1C1"], "lines": line[0]["lines"] }] }),
            "r1c1 == r1c2 + r2c3",
        ),
        (
            json!({ "renban": [{ "lines": [["R1C1", "R1C2", "R2C2", "R1C1"]] }] }),
            "renban(r1c1, r1c2, r2c2)",
        ),
        (
            json!({ "littlekillersum": [{ "cell": "R0C2", "direction": "DR", "value": "3" }] }),
            "r1c3 + r2c4 == 3",
        ),
        (json!({ "xsum": [{ "cell": "R5C2", "value": "5" }] }), "r4c2 == 2 and r3c2 == 3"),
        (json!({ "ratio": [{ "cells": ["R1C1", "R1C2"], "value": 3 }] }), "r1c1 * r1c2 == 3"),
        (json!({ "diagonal+": true }), "distinct(r1c4..r4c1)"),
    ] {
        assert_means(&board(4, keys).to_string(), rules);
    }
}

#[test]
fn f_puzzles_cells_tell_clues_from_progress_and_null_from_absent() {
    let mut board = board(4, json!({ "ruleset": "Normal rules.", "circle": [{}] }));
    board["grid"][0][0] = json!({ "value": 1, "given": true });
    board["grid"][0][1] = json!({ "value": 2, "centerPencilMarks": [2] });
    assert_means(&board.to_string(), "r1c1 == 1");
    assert!(
        read(&board.to_string()).warnings()[0].ends_with("the `circle` drawings, the rules text")
    );
    (0..16).for_each(|at| board["grid"][at / 4][at % 4]["region"] = Json::Null);
    assert_eq!(read(&board.to_string()).model().count(), 576 / 4);
}

#[test]
fn links_are_read_as_people_paste_them() {
    let with_title = |n: u32| board(4, json!({ "title": format!("ÿ{n}ÿÿ"), "antiknight": true }));
    let data = (0..)
        .map(|n| packed(&with_title(n)))
        .find(|data| data.contains('+') && data.contains('/') && data.ends_with('='))
        .unwrap();
    let escaped = data.replace('+', "%2B").replace('/', "%2F").replace('=', "%3D");
    for data in [&data[..], &escaped, &data.replace('+', " "), data.trim_end_matches('=')] {
        for link in [
            format!("https://www.f-puzzles.com/?load={data}"),
            format!("f-puzzles.com/?load={data}&utm_source=x"),
            format!("https://sudokupad.app/fpuzzles{data}?setting-x=1"),
            format!("https://app.crackingthecryptic.com/sudoku/?puzzleid=fpuz{data}"),
        ] {
            assert_means(&link, "anti_knight()");
        }
    }
    assert!(refusal(&format!("https://f-puzzles.com/?load={}", &data[..40])).contains("cut short"));
}

#[test]
fn what_cannot_be_honoured_is_refused_by_name() {
    for (input, cause) in [
        (".Moonbeam~R1C1", "`Moonbeam` is not supported"),
        (".Shape~4x4.Thermo~R1C1~R5C1", "R5C1 is not on the grid"),
        (".Or.Thermo~R1C1~R1C2", "no `.End`"),
        (".StrictXV.Or.X~R1C1~R1C2.V~R1C1~R1C2.End", "StrictXV"),
        (&board(4, json!({ "chinesewhispers": [{}] })).to_string(), "`chinesewhispers`"),
        (&board(4, json!({ "odd": [{ "cell": "R9C9" }] })).to_string(), "r9c9"),
        ("https://f-puzzles.com/?id=yabcdefg", "short link"),
        ("https://sudokupad.app/abcdef1234", "Export"),
        ("https://sudokupad.app/sclN4IgzglgXgpiBcBOANCA5gJwgEwQbT2AF9ljSSzKLryBdZQmq8l54", "`scl`"),
        ("https://sudokupad.app/ctcN4IgzglgXgpiBcBOANCA5gJwgEwQbT2AF9ljSSzKL", "only drawings"),
        ("https://sudokumaker.app/?puzzle=N4Ig", "SudokuMaker"),
        ("https://puzz.link/p?sudoku/9/9/abc", "puzz.link"),
    ] {
        assert!(refusal(input).contains(cause), "{}", refusal(input));
    }
}

#[test]
fn impossible_variants_fail_at_once() {
    let sandwiches = board(
        9,
        json!({ "sandwichsum": [{ "cell": "R3C0", "value": "13" }, { "cell": "R3C10", "value": "17" }] }),
    );
    for (input, most_nodes) in [
        (".AntiKnight.~R1C3_5~R2C5_5", 0),
        (".Thermo~R1C1~R1C2~R1C3.~R1C1_8", 0),
        (&sandwiches.to_string(), 5000),
    ] {
        let puzzle = read(input);
        let mut solver = puzzle.solver();
        assert_eq!(solver.solve(), Ok(Verdict::None));
        assert!(solver.stats().nodes <= most_nodes);
    }
}

#[test]
fn both_killer_forms_give_the_same_cages() {
    // Each row is a cage of 3 in two cells, and one of 42 in seven.
    let short = read(&"3<g<<<<<<".repeat(9)).to_text().unwrap();
    let cell = |at: usize| {
        format!("{}:", if at % 9 < 2 { 3 * 256 + at / 9 * 2 } else { 42 * 256 + at / 9 * 2 + 1 })
    };
    let cells: String = (0..81).map(cell).collect();
    assert!(short.starts_with("sudoku 9\ncage(3, r1c1, r1c2)\ncage(42, r1c3..r1c9)\n"));
    assert_eq!(read(&format!("3x3::k:{cells}")).to_text().unwrap(), short);
    assert!(
        read(&format!("3x3:d:k:{cells}"))
            .to_text()
            .unwrap()
            .contains("diagonal()\nanti_diagonal()")
    );
}

#[test]
fn disjoint_groups_follow_the_drawn_regions() {
    // With the columns as regions, the cells at one position are a row, so nothing is added.
    let mut board = board(4, json!({ "disjointgroups": true }));
    (0..16).for_each(|at| board["grid"][at / 4][at % 4]["region"] = json!(at % 4));
    assert_eq!(read(&board.to_string()).model().count(), 576);
}

#[test]
fn an_unfinished_f_puzzles_mark_says_nothing() {
    for keys in [
        json!({ "littlekillersum": [{ "cell": "R0C2", "direction": "DR", "value": "" }] }),
        json!({ "sandwichsum": [{ "cell": "R0C2" }] }),
        json!({ "xv": [{ "cells": ["R1C1", "R1C2"], "value": "" }] }),
        json!({ "quadruple": [{ "cells": ["R1C2", "R1C3", "R2C2", "R2C3"], "values": [] }] }),
        json!({ "arrow": [{ "cells": ["R1C1"], "lines": [] }] }),
        json!({ "arrow": [{ "cells": ["R1C1"], "lines": [["R1C1"]] }] }),
        json!({ "thermometer": [{ "lines": [["R1C1"]] }] }),
        json!({ "thermometer": [{ "lines": [[]] }] }),
        json!({ "betweenline": [{ "lines": [["R1C1"]] }] }),
    ] {
        assert_means(&board(4, keys).to_string(), "");
    }
}

#[test]
fn a_link_is_found_in_a_sentence_and_under_any_path() {
    let data = packed(&board(4, json!({ "antiknight": true })));
    for link in [
        format!("https://f-puzzles.com/?load={data}"),
        format!("https://example.org/play/v2?theme=dark&puzzle=fpuzzles{data}"),
        format!("https://sudokupad.app/sudoku/fpuz{data}"),
        "https://sigh.github.io/Interactive-Sudoku-Solver/?q=.Shape~4x4.AntiKnight".into(),
    ] {
        for text in [
            format!("Try this one: {link}, and tell me."),
            format!("It is here ({link})."),
            format!("[My puzzle]({link})"),
            format!("[url={link}]Play[/url]"),
            format!("<a href=\"{link}\">Play</a>"),
            format!("> <{link}>"),
        ] {
            assert_means(&text, "anti_knight()");
        }
    }
}
