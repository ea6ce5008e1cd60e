//! Interrupts, closed pipes and full disks.

use crate::{EMPTY, PUZZLE, SOLUTION, command, finish, run};
use std::io::{BufRead, BufReader, Write};
use std::process::{Child, Command};

/// Starts a run whose input stays open, and waits for its first line.
fn started(arguments: &str, input: &str) -> (Child, std::process::ChildStdin, String) {
    let mut child = command(arguments).spawn().unwrap();
    let (mut stdin, mut first) = (child.stdin.take().unwrap(), String::new());
    stdin.write_all(input.as_bytes()).unwrap();
    BufReader::with_capacity(1, child.stdout.as_mut().unwrap()).read_line(&mut first).unwrap();
    (child, stdin, first)
}

fn interrupt(child: &Child) {
    assert!(
        Command::new("sh")
            .args(["-c", &format!("kill -INT {}", child.id())])
            .status()
            .unwrap()
            .success()
    );
}

#[test]
fn an_answer_does_not_wait_for_more_input_and_ctrl_c_ends_the_wait() {
    let (child, _stdin, first) = started("solve", &format!("{PUZZLE}\n"));
    interrupt(&child);
    assert_eq!((first.trim(), finish(child).code), (SOLUTION, Some(3)));
}

#[test]
fn ctrl_c_keeps_the_answers_so_far() {
    let (child, _stdin, first) =
        started("count --threads 1", &format!(".Shape~4x4\n{}\n", ".".repeat(81)));
    interrupt(&child);
    let rest = finish(child);
    assert_eq!((first.trim(), rest.code), ("288", Some(3)));
    assert!(["", "stopped\n"].contains(&rest.out.as_str()));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    let (mut child, _stdin, _) = started("solve --all", &format!("{}\n", ".".repeat(81)));
    drop(child.stdout.take());
    let run = finish(child);
    assert_eq!((run.err.as_str(), run.code), ("", Some(0)));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error() {
    let full = std::fs::File::options().write(true).open("/dev/full").unwrap();
    let run = finish(command(&format!("solve {PUZZLE}")).stdout(full).spawn().unwrap());
    assert!(run.code == Some(2) && run.err.contains("cannot write"));
}

#[test]
fn a_failed_write_leaves_the_old_file_whole() {
    let folder = tempfile::tempdir().unwrap();
    let page = folder.path().join("page.html");
    std::fs::write(&page, "old").unwrap();
    let script = format!("trap '' XFSZ; ulimit -f 4; exec \"$0\" trace --html \"$1\" {PUZZLE}");
    let output = Command::new("sh")
        .args(["-c", &script, env!("CARGO_BIN_EXE_arcwise")])
        .arg(&page)
        .output()
        .unwrap();
    assert_eq!(
        (output.status.code(), std::fs::read_to_string(&page).unwrap().as_str()),
        (Some(2), "old")
    );
    assert_eq!(std::fs::read_dir(folder.path()).unwrap().count(), 1);
}

#[test]
fn a_timeout_is_reported_and_is_no_verdict() {
    let answer = &run("count --timeout 0.05 --format json", EMPTY).json()[0];
    assert!(answer["status"] == "stopped" && answer["count"].is_null());
}

/// Under `--level forward`, a single step of propagation on it takes hours.
const STUCK: &str = "var a in 1..1000000\nsum([a % i for i in 1..50000]) == 7\n";

#[test]
fn a_timeout_ends_a_step_that_never_looks_at_the_clock() {
    let input = format!("sudoku 4\n---\n{STUCK}---\nlatin 3\n");
    let counted = run("count --level forward --threads 1 --timeout 2", &input);
    assert_eq!((counted.out.as_str(), counted.code), ("288\nstopped\n12\n", Some(3)));
    let listed = run("solve --all --level forward --timeout 0.1 --format json", STUCK);
    assert_eq!((listed.field("status"), listed.code), (serde_json::json!(["stopped"]), Some(3)));
}

#[test]
fn a_timeout_ends_an_endless_input_that_holds_no_more_puzzles() {
    let mut child = command("solve --timeout 1").spawn().unwrap();
    let (mut stdin, titles) = (child.stdin.take().unwrap(), "A title\n".repeat(10_000));
    writeln!(stdin, "{PUZZLE}").unwrap();
    while stdin.write_all(titles.as_bytes()).is_ok() {}
    let run = finish(child);
    assert_eq!((run.out, run.code), (format!("{SOLUTION}\nerror\n"), Some(2)));
    assert!(run.err.contains("left the rest unread"), "{}", run.err);
}

#[test]
fn ctrl_c_ends_a_step_that_never_looks_at_the_clock() {
    let input = format!("sudoku 4\n---\n{STUCK}---\n");
    let (child, _stdin, first) = started("count --level forward --threads 2", &input);
    // It passes at any moment, but tests most once the second puzzle has started.
    std::thread::sleep(std::time::Duration::from_millis(500));
    interrupt(&child);
    let rest = finish(child);
    assert_eq!((first.trim(), rest.code), ("288", Some(3)));
    assert!(["", "stopped\n"].contains(&rest.out.as_str()));
}
