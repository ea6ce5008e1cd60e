//! Counts of candidates, estimates, random solutions, and what a stopped `candidates` shows.

use crate::{CLASH, EMPTY, MANY, run};
use serde_json::json;
use std::collections::BTreeSet;

#[test]
fn candidates_are_counted_in_each_format() {
    let draft = "var a, b in 1..4\na < b";
    assert_eq!(run("candidates --counts --limit 3", draft).out, "a=1:3+,2:2,3:1 b=2:1,3:2,4:3+\n");
    assert!(
        run("candidates --counts --format grid", draft).out.contains("a: 1 in 3, 2 in 2, 3 in 1\n")
    );
    let answer = &run("candidates --counts --format json", "sudoku 4\nr1c1 < 3").json()[0];
    // Each digit starts a quarter of the 288 grids.
    assert_eq!(
        (&answer["counts"][0][0], &answer["limit"]),
        (&json!({"1": 72, "2": 72}), &json!(100))
    );
    assert_eq!(answer["counts"][0][1], json!({"1": 24, "2": 24, "3": 48, "4": 48}));
}

#[test]
fn an_estimate_is_exact_where_counting_is_quick() {
    assert_eq!(run("count --estimate", "sudoku 4").out, "288\n");
    assert_eq!(run("count --estimate", CLASH).code, Some(1));
    let run = run("count --estimate --samples 60 --format json", EMPTY);
    let answer = &run.json()[0];
    assert_eq!(
        (run.code, &answer["status"], &answer["samples"]),
        (Some(0), &json!("estimated"), &json!(60))
    );
    let numbers = [&answer["interval"][0], &answer["estimate"], &answer["interval"][1]];
    let numbers = numbers.map(|own| own.as_f64().unwrap());
    assert!(numbers.is_sorted() && numbers[0] > 5e21 && numbers[2] < 8.5e21, "{answer}");
}

#[test]
fn a_stopped_estimate_says_so() {
    let run = run("count --estimate --samples 1000000000 --timeout 1 --format json", EMPTY);
    assert_eq!((run.code, run.field("status")), (Some(3), json!(["stopped"])));
}

#[test]
fn a_seed_picks_a_random_solution() {
    let all = run("solve --all", MANY).out;
    let solution = |seed: u64| run(&format!("solve --random --seed {seed}"), MANY).out;
    let found = BTreeSet::from_iter((0..12).map(solution));
    assert!(found.len() > 6 && found.iter().all(|own| all.contains(own)), "{found:?}");
    let unseeded = run("solve --random --format json", EMPTY);
    let again = format!("solve --random --format json --seed {}", unseeded.json()[0]["seed"]);
    assert_eq!(run(&again, EMPTY).out, unseeded.out);
    assert_eq!(run("solve --seed 1", EMPTY).code, Some(2));
}

#[test]
fn stopped_candidates_show_what_is_settled() {
    // Without matching, no search proves in time that 20 pigeons overfill 19 holes.
    let pigeons = "var a in 0..1\nvar x[20] in 1..20\ndistinct(x)\nfor own in x: own + a <= 20";
    let arguments = "candidates --level arc --search input --timeout 1";
    let stopped = run(&format!("{arguments} --format json"), pigeons);
    let answer = &stopped.json()[0];
    assert_eq!((stopped.code, &answer["status"]), (Some(3), &json!("stopped")), "{answer}");
    assert_eq!(
        [&answer["values_possible"]["a"], &answer["values_open"]["a"]],
        [&json!([0]), &json!([1])]
    );
    let lines = run(arguments, pigeons);
    assert!(lines.out == "stopped\n" && lines.err.contains("open: "), "{}", lines.err);
}
