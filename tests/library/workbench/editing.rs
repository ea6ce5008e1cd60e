//! What is done on the picture, as changes to the text.

use super::{ask, example, refused};
use crate::{PUZZLE, read, sorted};
use arcwise::{Genre, Verdict, cell};
use serde_json::{Value as Json, json};

fn edit(text: &str, fields: Json) -> String {
    ask("edit", text, fields)["text"].as_str().unwrap().into()
}

fn write(text: &str, action: &str, entry: &str, cells: Json) -> String {
    edit(text, json!({ "action": action, "entry": entry, "cells": cells }))
}

fn rule(tool: &str, clue: &str, cells: Json) -> Json {
    json!({ "action": "rule", "tool": tool, "clue": clue, "cells": cells })
}

#[test]
fn a_given_changes_its_entry_and_nothing_else() {
    let text = "# Mine\nsudoku 4  # small\ngivens\n  1... # top\n  ....\n  ....\n  ....\n\nr2c2 > 1 # why\n";
    let given = write(text, "given", "3", json!([[1, 4]]));
    assert_eq!(given, text.replace("1...", "1..3"));
    assert_eq!(write(&given, "erase", "", json!([[1, 4]])), text);
    assert_eq!(
        write("grid 1x3\nvalues 1..12\ndistinct(cells)", "given", "12", json!([[1, 2]])),
        "grid 1x3\nvalues 1..12\ngivens\n   . 12  .\ndistinct(cells)\n"
    );
    assert_eq!(
        write(
            "grid 2x2\nvalues 1..12\ngivens\n  1. # a\n  .x\n",
            "given",
            "10",
            json!([[2, 1], [2, 2]])
        ),
        "grid 2x2\nvalues 1..12\ngivens\n   1  . # a\n  10  x\n"
    );
}

#[test]
fn a_change_that_could_not_be_read_is_refused() {
    let given = |entry: &str| json!({ "action": "given", "entry": entry, "cells": [[1, 1]] });
    assert!(refused("edit", "sudoku 4", given("5")).contains("not one of this grid's values"));
    assert!(refused("edit", "sudoku 4", given("1\nfalse")).contains("one word"));
    assert!(
        refused("edit", "sudoku 4", rule("Cage", "3) or (true", json!([[1, 1]])))
            .contains("a number")
    );
    assert!(
        refused("edit", "sudoku 4", rule("Arrow", "", json!([[1, 1], [3, 3]])))
            .contains("in order")
    );
}

#[test]
fn each_tool_writes_a_rule_that_can_be_taken_away() {
    let catalogue = ask("catalogue", "", json!({}));
    for tool in catalogue["tools"].as_array().unwrap() {
        let cells = match (tool["label"].as_str().unwrap(), tool["group"].as_str().unwrap()) {
            ("Quadruple", _) => json!([[2, 2], [1, 1], [1, 2], [2, 1]]),
            (_, "Outside the grid") => json!([[0, 3]]),
            (_, "Between cells") => json!([[2, 2], [2, 3]]),
            _ => json!([[2, 2], [2, 3], [3, 4]]),
        };
        let clue = tool["clue"]["example"].as_str().unwrap_or_default();
        let request = rule(tool["label"].as_str().unwrap(), clue, cells.clone());
        let text = edit("sudoku 9\n", request.clone());
        assert_eq!(text.lines().count(), 2, "{tool}");
        let away = if tool["isSwitch"] == true {
            request
        } else {
            json!({ "action": "erase", "cells": cells })
        };
        assert_eq!(edit(&text, away), "sudoku 9\n");
    }
}

#[test]
fn a_rule_takes_its_cells_in_the_order_chosen() {
    let added = |request: Json| edit("sudoku 4\n", request)[9..].to_string();
    assert_eq!(
        added(rule("Thermo", "", json!([[3, 3], [2, 2], [1, 1], [1, 2]]))),
        "thermo(r3c3..r1c1, r1c2)\n"
    );
    assert_eq!(
        added(rule("V", "", json!([[1, 1], [1, 2], [2, 2]]))),
        "xv(5, r1c1, r1c2)\nxv(5, r1c2, r2c2)\n"
    );
    assert_eq!(added(rule("Skyscraper", "2", json!([[2, 5]]))), "skyscraper(2, r2c4..r2c1)\n");
    assert_eq!(
        added(rule("Little killer", "7", json!([[4, 2], [3, 3]]))),
        "little_killer(7, r4c2..r2c4)\n"
    );
}

#[test]
fn an_import_becomes_text_and_keeps_the_puzzles_around_it() {
    let iss = ".Shape~4x4.Cage~3~R1C1~R1C2";
    let mut expected = read(iss);
    expected.give(cell(4, 4), 2).unwrap();
    let request =
        json!({ "action": "given", "entry": "2", "cells": [[4, 4]], "source": { "position": 1 } });
    let text = edit(&format!("{PUZZLE}\n---\n{iss}\n"), request);
    let (first, second) = text.split_once("---\n").unwrap();
    assert_eq!(read(first).to_line().unwrap(), read(PUZZLE).to_line().unwrap());
    assert_eq!(sorted(read(second).model().solutions()), sorted(expected.model().solutions()));

    let broken = format!("{PUZZLE}\n---\n.Cage~3~R1C1~R1C2.Nonsense~R1C1\n");
    assert!(
        refused("edit", &broken, rule("Odd", "", json!([[1, 1]])))
            .contains("puzzle 2 cannot be read")
    );
}

#[test]
fn clues_go_in_cells_regions_sides_and_edges() {
    let masyu = write("genre masyu\ngrid 2x3\n", "clue", "o", json!([[1, 2]]));
    assert_eq!(masyu, "genre masyu\ngrid 2x3\nclues\n  . o .\n  . . .\n");
    assert_eq!(write(&masyu, "clue", "*", json!([[1, 2]])), masyu.replace(" o", " *"));

    let sides = write("genre nonogram\ngrid 2x3\n", "clue", "1,1", json!([[2, 0]]));
    assert_eq!(
        write(&sides, "clue", "2", json!([[1, 0]])),
        "genre nonogram\ngrid 2x3\nclues left\n  2 1,1\n"
    );

    let rooms = "genre country\ngrid 2x2\nregions\n  A A\n  A A\nclues\n  . .\n  . 3\n";
    assert_eq!(
        write(rooms, "clue", "4", json!([[1, 1]])),
        rooms.replace(". .\n  . 3", "4 .\n  . .")
    );
    let wall = write(rooms, "clueBetween", "|", json!([[1, 2], [1, 1]]));
    assert_eq!(wall, format!("{rooms}clues at\n  r1c1/r1c2 |\n"));
    let bare = write(&wall, "erase", "", json!([[1, 1], [1, 2]]));
    assert_eq!(write(&bare, "erase", "", json!([[1, 1], [1, 2]])), rooms.replace('3', "."));
}

#[test]
fn a_clue_finds_the_table_for_its_kind() {
    let text = "latin 2\nclue a = \"a\"\nclue b = \"b\"\nclues a\n  a .\n  . .\n";
    assert_eq!(write(text, "clue", "b", json!([[2, 2]])), format!("{text}clues\n  . .\n  . b\n"));
}

#[test]
fn each_genres_example_can_be_typed_in() {
    for genre in Genre::ALL {
        let text = example(&format!("genres/{}", genre.name()));
        let Some((head, table)) = text.split_once("\nclues\n") else { continue };
        let mut typed = head.to_string();
        for (line, row) in table.lines().zip(1..) {
            for (entry, column) in line.split_whitespace().zip(1..).filter(|own| own.0 != ".") {
                typed = write(&typed, "clue", entry, json!([[row, column]]));
            }
        }
        assert_eq!(read(&typed).solve(), read(&text).solve(), "{typed}");
    }
}

#[test]
fn a_jigsaw_is_drawn_a_region_at_a_time() {
    let layout = ["AAAB", "CABB", "CCDB", "CDDD"];
    let mut text = "sudoku 4\n".to_string();
    for label in "DABC".chars() {
        let all = (1..=4).flat_map(|row| (1..=4).map(move |column| [row, column]));
        let cells = Vec::from_iter(
            all.filter(|[row, column]| layout[row - 1][column - 1..].starts_with(label)),
        );
        text = edit(&text, json!({ "action": "region", "cells": cells }));
    }
    assert_eq!(text.replace(' ', ""), format!("sudoku4\nregions\n{}\n", layout.join("\n")));
}

#[test]
fn generating_keeps_the_rules_and_the_comments() {
    let text = "# Mine\nsudoku 6\nvar a in 1..3\nthermo(r1c1..r1c3) # warm\n";
    let new = ask("generate", text, json!({ "seed": 4, "symmetry": "rotational" }))["text"].clone();
    let new = new.as_str().unwrap();
    assert!(
        new.starts_with("# Mine\nsudoku 6\ngivens\n") && new.contains("# warm\na == "),
        "{new}"
    );
    assert!(matches!(read(new).solve(), Verdict::Unique(_)));
}
