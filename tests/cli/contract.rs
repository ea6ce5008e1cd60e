//! JSON fields and exit codes.

use crate::{CLASH, EMPTY, MANY, PUZZLE, SOLUTION, run};
use serde_json::json;

#[test]
fn answers_come_in_order_with_errors_in_their_places() {
    let input = format!("{PUZZLE}\n{}\n{CLASH}\n{MANY}\n", &PUZZLE[1..]).repeat(300);
    for options in ["", "--threads 1", "--engine general --threads 3", "--kernel portable"] {
        let run = run(&format!("solve --format json {options}"), &input);
        assert_eq!(run.field("status"), json!(["unique", "error", "none", "multiple"].repeat(300)));
        assert_eq!(run.field("puzzle"), json!((1..=1200).collect::<Vec<u32>>()));
        assert!(
            run.err.contains("standard input, line 2: this has 80 characters")
                && run.err.contains("r2c3 and r2c9 are both 6")
        );
        assert_eq!(
            (run.code, &run.json()[0]["solution"][0]),
            (Some(2), &json!([9, 7, 1, 4, 6, 8, 2, 3, 5]))
        );
    }
}

#[test]
fn the_worst_outcome_sets_the_exit_code() {
    for (input, code) in [
        (PUZZLE.to_string(), 0),
        (CLASH.into(), 1),
        (format!("{CLASH}\n{EMPTY}"), 3),
        (format!("4.3E+80\n{CLASH}\n{EMPTY}"), 2),
        (String::new(), 2),
    ] {
        assert_eq!(run("count --timeout 0.3", &input).code, Some(code), "{input}");
    }
    for arguments in [
        "solve missing.txt",
        "solve --shard 3/2",
        "count --limit 0",
        "solve --level arc,gac",
        "solve --format dot",
    ] {
        assert_eq!(run(arguments, PUZZLE).code, Some(2), "{arguments}");
    }
}

#[test]
fn solve_lists_as_many_as_asked() {
    assert_eq!(run(&format!("solve {PUZZLE}"), "").out, format!("{SOLUTION}\n"));
    assert_eq!(run("solve --first --format json", MANY).field("status"), json!(["solved"]));
    assert_eq!(
        run("solve --all", MANY).out.lines().collect::<std::collections::BTreeSet<_>>().len(),
        1813
    );
    assert_eq!(
        run("solve --all --limit 5 --stats --format json", EMPTY).field("status"),
        json!(["solved"].repeat(5))
    );
    assert_eq!(
        run("solve --format json", "var a, b in 1..2\na < b").json()[0]["values"],
        json!({ "a": 1, "b": 2 })
    );
}

#[test]
fn count_says_whether_a_limit_ended_it() {
    for engine in ["auto", "general"] {
        for (limit, puzzle, expected) in [
            ("", MANY, json!(["multiple", 1813, true])),
            ("--limit 2", MANY, json!(["multiple", 2, false])),
            ("--limit 1", PUZZLE, json!(["solved", 1, false])),
            ("--limit 2", PUZZLE, json!(["unique", 1, true])),
            ("--limit 5000", EMPTY, json!(["multiple", 5000, false])),
            ("", CLASH, json!(["none", 0, true])),
        ] {
            let answer =
                &run(&format!("count --format json --engine {engine} {limit}"), puzzle).json()[0];
            assert_eq!(json!([answer["status"], answer["count"], answer["complete"]]), expected);
        }
    }
}

#[test]
fn shards_split_one_search_or_many_puzzles() {
    let shards = |arguments: &str, input: &str| {
        [1, 2, 3].map(|part| run(&format!("{arguments} --shard {part}/3"), input))
    };
    assert_eq!(
        shards("count", MANY).iter().map(|run| run.out.trim().parse::<u32>().unwrap()).sum::<u32>(),
        1813
    );
    assert!(
        shards("count --format json", PUZZLE)
            .iter()
            .all(|run| run.code == Some(0) && run.field("status") == json!(["partial"]))
    );
    let many = shards("count --format json", &format!("{PUZZLE}\n").repeat(4));
    assert_eq!(many.map(|run| run.field("puzzle")), [json!([1, 4]), json!([2]), json!([3])]);
}

#[test]
fn each_command_has_its_fields() {
    for (arguments, status, fields) in [
        ("candidates", "unique", &["candidates"][..]),
        ("propagate --level arc", "open", &["candidates"]),
        (
            "graph",
            "graph",
            &["variables", "constraints", "peer_edges", "components", "nodes", "edges"],
        ),
        ("explain", "unique", &["rating", "steps", "solution"]),
        ("check", "unique", &["redundant"]),
        ("generate --seed 1 --size 6", "unique", &["givens", "solution", "rating"]),
        ("solve --stats", "unique", &["stats"]),
    ] {
        let answer = &run(&format!("{arguments} --format json"), PUZZLE).json()[0];
        assert!(
            answer["status"] == status && fields.iter().all(|&field| !answer[field].is_null()),
            "{answer}"
        );
    }
    let events = run("trace --format json", PUZZLE).field("event");
    assert_eq!([&events[0], events.as_array().unwrap().last().unwrap()], ["start", "solution"]);
    let table = run("compare --level arc,gac --search mrv --format json", PUZZLE);
    assert_eq!(
        (table.field("level"), table.field("stopped")),
        (json!(["arc", "gac"]), json!([0, 0]))
    );
    assert_eq!(
        run("explain --next --format json", PUZZLE).json()[0]["steps"].as_array().unwrap().len(),
        1
    );
    assert_eq!(
        run("check --format json", CLASH).json()[0]["conflict"],
        json!(["r2c3=6", "r2c9=6"])
    );
}

#[test]
fn generated_puzzles_repeat_and_go_straight_into_solve() {
    for template in ["--size 9", "--size 10 --symmetry", "--boxes 3x2", ".Shape~6x6.AntiKnight"] {
        for format in ["line", "grid", "json"] {
            let generate = |options: &str| {
                run(
                    &format!("generate --seed 5 --count 3 --format {format} {template} {options}"),
                    "",
                )
                .out
            };
            assert_eq!(generate("--threads 1"), generate("--threads 3"));
            assert_eq!(run("count", &generate("")).out, "1\n1\n1\n", "{template} {format}");
        }
    }
}

#[test]
fn convert_never_drops_a_rule() {
    assert_eq!(run("convert --to line", ".AntiKnight").code, Some(2));
    let text = run("convert --to puzzle", &format!(".Shape~4x4.Cage~3~R1C1~R1C2\n{PUZZLE}")).out;
    assert_eq!(run("count", &text).out, "48\n1\n");
}

#[test]
fn input_cannot_steer_a_terminal() {
    for (arguments, input) in [
        ("solve", ".Odd\x1b[2J"),
        ("solve", "sudoku 4\n\x1b[2J"),
        ("convert --to puzzle", "title \"\x1b[2J\"\nsudoku 4"),
    ] {
        let run = run(arguments, input);
        let shown = run.out + &run.err;
        assert!(shown.contains("2J") && !shown.contains('\x1b'), "{shown}");
    }
}

#[test]
fn an_objective_gives_the_optimum_or_the_best_so_far() {
    let text = "let n = 3\nvar x[n] in 1..9\nhidden var h in 1..9\ndistinct(x, h)\nh > max(x)\nmaximize sum(x)";
    let answer = &run("solve --format json --set n=4", text).json()[0];
    assert!(answer["status"] == "optimal" && answer["objective"] == 26, "{answer}");
    assert_eq!(answer["values"].as_object().unwrap().len(), 1);
    assert_eq!(answer["values"]["x"].as_array().unwrap().len(), 4);

    let ruler = "var x[16] in 0..400\nfor a, b in pairs(x): a < b\n\
                 distinct([x[j] - x[i] for i in 1..16 for j in i + 1..16])\nminimize x[16]";
    let stopped = run("solve --format json --timeout 3", ruler);
    let answer = &stopped.json()[0];
    assert!(answer["status"] == "stopped" && stopped.code == Some(3), "{answer}");
    assert_eq!(answer["objective"], answer["values"]["x"][15]);
}

#[test]
fn a_wide_variable_is_shown_as_ranges_or_refused_where_it_would_be_listed() {
    let text = "enum side = left, right\nvar a in 0..2000000000\nvar s in side\na > 5";
    let values = &run("propagate --format json", text).json()[0]["values"];
    let expected =
        serde_json::json!({ "a": { "ranges": [[6, 2000000000]] }, "s": ["left", "right"] });
    assert_eq!(values, &expected);
    assert_eq!(run("count", text).out, "3999999990\n");
    assert!(run("trace", text).out.contains(r#""event":"split""#));
    for command in ["explain", "generate -"] {
        assert!(run(command, text).err.contains("domain size"), "{command}");
    }
}

#[test]
fn edges_are_lists_of_their_ends() {
    let answer =
        |command: &str, text: &str| run(&format!("{command} --format json"), text).json().remove(0);
    let square = json!([[0, 0, 0, 1], [0, 0, 1, 0], [0, 1, 1, 1], [1, 0, 1, 1]]);
    assert_eq!(
        answer("solve", "genre masyu\ngrid 2x2"),
        json!({"puzzle": 1, "status": "unique", "lines": square})
    );
    assert_eq!(answer("solve", "genre slither\ngrid 1x1")["lines"], square);
    assert_eq!(
        answer("solve", "genre hashi\ngrid 1x2\nclues\n  2 2")["lines"],
        json!([[0, 0, 0, 1, 2]])
    );
    let regions = answer("solve", "genre fillomino\ngrid 1x3\ngivens\n  1 . .");
    assert_eq!(
        [&regions["solution"], &regions["borders"]],
        [&json!([[1, 2, 2]]), &json!([[0, 0, 0, 1]])]
    );
    let draft = answer("candidates", "genre slither\ngrid 1x2\nfence(r1c1, up)");
    assert_eq!(draft["lines"], json!([[0, 0, 0, 1], [0, 0, 1, 0], [1, 0, 1, 1]]));
    assert_eq!(draft["open_lines"][0], json!([0, 1, 0, 2, [0, 1]]));
}

#[test]
fn genres_are_listed_and_generate_says_what_it_cannot_make() {
    assert_eq!(run("genres", "").out.lines().count(), 26);
    assert!(run("genres masyu", "").out.contains("\nloop(lines)\n"));
    assert_eq!(run("genres masyo", "").code, Some(2));
    let refused = run("generate -", "genre masyu\ngrid 4x4");
    assert!(refused.code == Some(2) && refused.err.contains("cannot make this puzzle's clues"));
    let made = run("generate --seed 1 -", "genre yinyang\ngrid 4x4");
    assert_eq!(run("count", &made.out).out, "1\n");
}
