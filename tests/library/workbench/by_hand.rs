//! A student's own arcs and splits.

use super::{ask, example, refused};
use crate::read;
use arcwise::Level;
use serde_json::{Value as Json, json};

fn play(text: &str, moves: &[Json]) -> Json {
    ask("byHand", text, json!({ "moves": moves }))
}

#[test]
fn any_order_of_arcs_reaches_the_one_fixpoint() {
    let texts = [
        "var a, b, c, d in 1..6\na < b\nb < c\na + c == d\nb * b != d + 4",
        "latin 3\nr1c1 < r1c2\nr3c1 + r3c2 + r2c1 > 6",
        "var a, b in 0..200\na + 100 < b\nb < 2 * a + 90",
    ];
    for text in texts {
        let puzzle = read(text);
        let fixpoint = puzzle.solver().level(Level::Arc).propagate().unwrap().unwrap();
        let expected =
            Vec::from_iter(fixpoint.domains().iter().map(|own| Vec::from_iter(own.iter())));
        for stride in [1, 7] {
            let (mut moves, mut lesson) = (Vec::new(), play(text, &[]));
            while lesson["waiting"] != 0 {
                let arcs = lesson["arcs"].as_array().unwrap();
                moves.push(json!({ "kind": "revise", "arc": arcs[stride * moves.len() % arcs.len()]["id"] }));
                lesson = play(text, &moves);
            }
            assert_eq!(lesson["domains"], json!(expected), "{text}");
        }
    }
}

#[test]
fn splitting_and_backtracking_meet_each_solution_once() {
    let queens =
        "grid 1x6\nvalues 1..6\nfor k in -1, 0, 1: distinct([cells[i] + k * i for i in 1..6])";
    for (text, count) in
        [(&*example("puzzles/australia"), 18), (queens, 4), ("var a, b in 0..100\na + b == 196", 5)]
    {
        let (mut moves, mut found) = (Vec::new(), Vec::new());
        loop {
            let lesson = play(text, &moves);
            let has_other_side =
                lesson["splits"].as_array().unwrap().iter().any(|own| own["later"].is_string());
            found.extend((lesson["standing"] == "solved").then(|| lesson["domains"].to_string()));
            moves.push(match lesson["standing"].as_str().unwrap() {
                "open" => json!({ "kind": "finish" }),
                "consistent" => {
                    let open = &lesson["open"][0];
                    json!({ "kind": "split", "variable": open["variable"], "values": [open["values"][0][0]] })
                }
                _ if has_other_side => json!({ "kind": "backtrack" }),
                _ => break,
            });
        }
        assert_eq!(
            (found.len(), std::collections::HashSet::<_>::from_iter(&found).len()),
            (count, count)
        );
    }
}

#[test]
fn a_revision_shows_each_values_support() {
    let text = "var a, b in 1..3\na < b";
    let lesson = play(text, &[json!({ "kind": "revise", "arc": 0 })]);
    assert_eq!(
        lesson["last"]["supports"],
        json!([["a = 1", "b = 2"], ["a = 2", "b = 3"], ["a = 3", null]])
    );
    let twice =
        json!({ "moves": [{ "kind": "revise", "arc": 0 }, { "kind": "revise", "arc": 0 }] });
    assert!(refused("byHand", text, twice).contains("cannot be made"));
    let whole = json!({ "moves": [{ "kind": "split", "variable": 0, "values": [1, 2, 3] }] });
    assert!(refused("byHand", text, whole).contains("a split keeps some"));
}
