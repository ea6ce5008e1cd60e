//! `fzn-arcwise`, and FlatZinc in the other commands. `.ci/minizinc` goes through MiniZinc itself.

use crate::{Run, finish, run};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command, Stdio};

const PAIRS: &str =
    "var 1..3: a :: output_var; var 1..3: b :: output_var; var bool: spare :: var_is_introduced;
    constraint int_lt(a, b);";

fn start(arguments: &str, model: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_fzn-arcwise"));
    command.args(arguments.split_whitespace()).arg("-");
    command.stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    child.stdin.take().unwrap().write_all(model.as_bytes()).unwrap();
    child
}

fn solve(arguments: &str, model: &str) -> Run {
    finish(start(arguments, model))
}

/// How many solutions it gives, and its last line.
fn outline(run: &Run) -> (usize, &str) {
    (run.out.matches("----------\n").count(), run.out.lines().last().unwrap_or(&run.err))
}

/// It is soon solved with `y = 0`, and no search can show in time that there is nothing better:
/// that would put 40 pigeons in 39 holes.
fn pigeons(goal: &str) -> String {
    let each = |line: fn(usize) -> String| (0..40).map(line).collect::<String>();
    let apart = |a| {
        (0..a)
            .map(|b| format!("constraint int_lin_ne_imp([1, -1], [p{a}, p{b}], 0, y);\n"))
            .collect()
    };
    format!(
        "var bool: y :: output_var;\n{}{}{goal}",
        each(|a| format!("var 1..39: p{a};\n")),
        each(apart)
    )
}

#[test]
fn the_flags_say_how_many_solutions_to_give() {
    let satisfy = format!("{PAIRS} solve satisfy;");
    for (flags, expected) in [
        ("", (1, "----------")),
        ("-i -r 7", (1, "----------")),
        ("-a", (3, "==========")),
        ("-a -p 3 -f", (3, "==========")),
        ("-a -n 2", (2, "----------")),
        ("-n 9", (3, "==========")),
    ] {
        assert_eq!(outline(&solve(flags, &satisfy)), expected, "{flags}");
    }
    let maximize = format!(
        "{PAIRS} solve :: int_search([b, a], input_order, indomain_min, complete) maximize a;"
    );
    for flags in ["", "-f", "-f -p 4", "-n 1"] {
        assert_eq!(
            solve(flags, &maximize).out,
            "a = 2;\nb = 3;\n----------\n==========\n",
            "{flags}"
        );
    }
    ["-a", "-i"]
        .iter()
        .for_each(|flag| assert_eq!(outline(&solve(flag, &maximize)), (2, "==========")));
    let statistics = solve("-s", &maximize).out;
    assert!(statistics.ends_with("%%%mzn-stat: objective=2\n%%%mzn-stat-end\n"), "{statistics}");
}

#[test]
fn a_stopped_search_keeps_its_best_and_gives_no_verdict() {
    let best = solve(
        "-t 1500",
        &pigeons("solve :: bool_search([y], input_order, indomain_min, complete) maximize y;"),
    );
    assert_eq!((best.out.as_str(), best.code), ("y = false;\n----------\n", Some(0)));
    let none = solve("-t 50 -p 2", &pigeons("constraint bool_clause([y], []); solve satisfy;"));
    assert_eq!(outline(&none), (0, "=====UNKNOWN====="));
}

#[cfg(unix)]
#[test]
fn an_interrupt_ends_the_search_and_not_the_program() {
    for signal in ["-INT", "-TERM"] {
        let mut child = start("-i -s", &pigeons("solve maximize y;"));
        let mut lines = BufReader::new(child.stdout.take().unwrap()).lines().map(Result::unwrap);
        assert_eq!(lines.next().unwrap(), "y = false;");
        Command::new("kill").args([signal, &child.id().to_string()]).status().unwrap();
        let rest: Vec<String> = lines.collect();
        assert!(
            rest.contains(&"%%%mzn-stat: objective=0".into())
                && !rest.contains(&"==========".into())
        );
        assert!(child.wait().unwrap().success());
    }
}

#[test]
fn errors_and_warnings_go_to_standard_error() {
    let refused = solve("", "var float: x;\nsolve satisfy;");
    assert_eq!((refused.out.as_str(), refused.code), ("", Some(2)));
    assert!(
        refused.err.starts_with("error: -: line 1: floats are not supported"),
        "{}",
        refused.err
    );
    let warned = solve("", &format!("{PAIRS} solve :: restart_luby(5) satisfy;"));
    assert_eq!(
        (warned.err.as_str(), warned.code),
        ("warning: ignored the annotation `restart_luby`\n", Some(0))
    );
}

#[test]
fn the_other_commands_read_flatzinc() {
    let model = format!("% A comment.\n{PAIRS}\nsolve maximize a;");
    assert_eq!(run("count", &model).out, "3\n");
    assert_eq!(run("solve --format json", &model).field("objective"), serde_json::json!([2]));
    for command in ["trace", "graph"] {
        assert!(run(command, &model).out.contains("int_lt on line 3"), "{command}");
    }
    ["propagate", "compare"]
        .iter()
        .for_each(|command| assert_eq!(run(command, &model).code, Some(0)));
}
