//! The command line, as scripts and people use it.

mod contract;
mod drafts;
mod manual;
mod minizinc;
#[cfg(unix)]
mod robustness;
mod study;

use serde_json::Value as Json;
use std::io::Write;
use std::process::{Command, Stdio};

const PUZZLE: &str =
    "071400005000050080003907600000001000090806003000000820060040708300000090000085000";
const SOLUTION: &str =
    "971468235624153987853927641538291476492876153716534829265349718387612594149785362";
const MANY: &str =
    "071400005000050080003907600000001000090006003000000820000040008300000090000085000";
const CLASH: &str =
    ".........7.6.....6..........7..7...38.......523..9..7..5.7.....3.....7....7..9...";
const EMPTY: &str = "sudoku 9";

struct Run {
    out: String,
    err: String,
    code: Option<i32>,
}

impl Run {
    fn json(&self) -> Vec<Json> {
        self.out.lines().map(|line| serde_json::from_str(line).expect(line)).collect()
    }

    fn field(&self, name: &str) -> Json {
        self.json().iter().map(|object| object[name].clone()).collect()
    }
}

fn command(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_arcwise"));
    command
        .args(arguments.split_whitespace())
        .stdin(Stdio::piped())
        .stdout(Stdio::piped())
        .stderr(Stdio::piped());
    command
}

fn finish(child: std::process::Child) -> Run {
    let output = child.wait_with_output().unwrap();
    Run {
        out: String::from_utf8(output.stdout).unwrap(),
        err: String::from_utf8(output.stderr).unwrap(),
        code: output.status.code(),
    }
}

fn run(arguments: &str, input: &str) -> Run {
    let mut child = command(arguments).spawn().unwrap();
    let (mut stdin, input) = (child.stdin.take().unwrap(), input.to_string());
    // A run that refuses its arguments reads nothing.
    std::thread::spawn(move || _ = stdin.write_all(input.as_bytes()));
    finish(child)
}
