//! What the web page asks of the library.

mod by_hand;
mod editing;

use crate::{PUZZLE, SOLUTION, read};
use arcwise::workbench::Workbench;
use arcwise::{Genre, Verdict};
use serde_json::{Value as Json, json};

fn reply(question: &str, text: &str, mut fields: Json) -> Json {
    (fields["ask"], fields["source"]["text"]) = (question.into(), text.into());
    serde_json::from_str(&Workbench::new(|_| {}).answer(&fields.to_string())).unwrap()
}

fn ask(question: &str, text: &str, fields: Json) -> Json {
    let reply = reply(question, text, fields);
    assert!(reply["refusal"].is_null(), "{reply}\nin: {text}");
    reply["answer"].clone()
}

fn refused(question: &str, text: &str, fields: Json) -> String {
    reply(question, text, fields)["refusal"]["message"].as_str().expect(text).into()
}

fn example(path: &str) -> String {
    std::fs::read_to_string(format!("{}/examples/{path}.puzzle", env!("CARGO_MANIFEST_DIR")))
        .unwrap()
}

fn tints(view: &Json) -> usize {
    view["picture"]["body"].as_str().unwrap().matches("class=\"tint\"").count()
}

#[test]
fn the_candidates_shown_are_those_of_the_solutions() {
    let text = "sudoku 4\ncage(3, r1c1, r1c2)\nthermo(r4c1..r4c3)\nr2c1 == 3";
    let (puzzle, report) = (read(text), ask("solve", text, json!({})));
    let solutions = Vec::from_iter(puzzle.model().solutions());
    let expected = puzzle.board().table(|var| {
        let values =
            std::collections::BTreeSet::from_iter(solutions.iter().map(|own| own[var].to_string()));
        Vec::from_iter(values).join(" ")
    });
    assert_eq!((&report["status"], &report["isComplete"]), (&json!("multiple"), &json!(true)));
    assert_eq!(report["views"][0]["cells"], json!(expected));
    let [one, another] = [1, 2].map(|at| report["views"][at]["cells"].to_string());
    let differing = one.chars().zip(another.chars()).filter(|(a, b)| a != b).count();
    assert!(differing > 0 && tints(&report["views"][1]) == differing);
}

#[test]
fn a_conflict_names_its_clues_and_their_lines() {
    let text = "sudoku 4\n---\nsudoku 4\ncage(7, r4c3, r4c4)\n\nthermo(r1c1..r1c3)\nr1c1 == 3";
    let report = ask("solve", text, json!({ "source": { "position": 1 } }));
    assert_eq!(report["status"], "none");
    assert_eq!(
        report["clues"],
        json!([{ "name": "thermo at r1c1", "line": 6 }, { "name": "r1c1 == 3", "line": 7 }])
    );
    assert_eq!(tints(&report["views"][0]), 4);
}

#[test]
fn a_stopped_search_is_no_verdict() {
    for question in ["solve", "count", "spare"] {
        let reply = reply(question, "sudoku 25\nanti_knight", json!({ "seconds": 0 }));
        assert_eq!(
            (&reply["refusal"]["status"], &reply["answer"]),
            (&json!("stopped"), &Json::Null)
        );
    }
}

#[test]
fn a_count_says_whether_it_is_whole() {
    assert_eq!(
        ask("count", &example("puzzles/queens"), json!({})),
        json!({ "count": "92", "isComplete": true })
    );
    assert_eq!(
        ask("count", "sudoku 9", json!({ "limit": 5 })),
        json!({ "count": "5", "isComplete": false })
    );
}

#[test]
fn an_objective_is_optimised() {
    let report =
        ask("solve", "var a, b in 0..1000\n3 * a + 5 * b <= 47\nmaximize 4 * a + 7 * b", json!({}));
    assert_eq!(
        (&report["status"], &report["detail"]),
        (&json!("optimal"), &json!("Its objective is 65."))
    );
}

#[test]
fn an_error_has_its_place_in_any_format() {
    let place = |text: &str| ask("read", text, json!({}))["fault"]["place"].clone();
    assert_eq!(place("sudoku 9\nlet é = knigts"), json!({ "line": 2, "start": 8, "end": 14 }));
    assert_eq!(
        place("\n.Cage~3~R1C1~R1C2.Nonsense~R1C1"),
        json!({ "line": 2, "start": 18, "end": 26 })
    );
}

#[test]
fn each_genre_has_an_example_with_one_solution() {
    for genre in Genre::ALL {
        let text = example(&format!("genres/{}", genre.name()));
        assert_eq!(ask("read", &text, json!({}))["puzzle"]["genre"]["name"], genre.name());
        assert!(matches!(read(&text).solve(), Verdict::Unique(_)), "{text}");
        let report = ask("solve", &text, json!({}));
        let picture =
            format!("<svg>{}</svg>", report["views"][0]["picture"]["body"].as_str().unwrap());
        assert!(report["status"] == "unique" && roxmltree::Document::parse(&picture).is_ok());
    }
}

#[test]
fn the_steps_add_up_to_the_solution_and_mark_their_cells() {
    let explanation = ask("explain", PUZZLE, json!({}));
    let mut domains = explanation["start"].clone();
    for step in explanation["steps"].as_array().unwrap() {
        let view = ask("step", PUZZLE, json!({ "domains": domains, "step": step }));
        // A single in a house tints the house too.
        assert!(tints(&view) > if step["technique"] == "hidden single" { 9 } else { 0 }, "{step}");
        for change in step["changes"].as_array().unwrap() {
            domains[change[0].as_u64().unwrap() as usize] = change[1].clone();
        }
    }
    assert_eq!(domains.to_string().replace(['[', ']', ','], ""), SOLUTION);
}

#[test]
fn a_file_is_decoded_as_the_command_line_would() {
    let open =
        |bytes: &[u8]| serde_json::from_str::<Json>(&Workbench::new(|_| {}).open(bytes)).unwrap();
    let wide =
        Vec::from_iter("\u{feff}sudoku 4\r\n# é\r\n".encode_utf16().flat_map(u16::to_le_bytes));
    assert_eq!(open(&wide)["answer"], "sudoku 4\n# é\n");
    assert!(
        open(b"\x89PNG\r\n\x1a\n\0\0\0")["refusal"]["message"]
            .as_str()
            .unwrap()
            .contains("not text")
    );
}
