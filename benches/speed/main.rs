//! The benchmarks behind docs/performance.md. Each checks the answers that it times.

mod classic;
mod genres;
mod large;
mod minizinc;
mod own;
mod variants;

use serde_json::Value as Json;
use std::path::Path;
use std::process::{Command, Stdio};
use std::time::Instant;

const USAGE: &str = "usage: cargo bench --bench speed -- SUITE [FOLDER [PEER COMMAND...]]

  classic FOLDER PEER   PEER FILE prints each puzzle's count, up to 2, one a line
  variants FOLDER PEER  PEER FILE prints each ISS string's count, up to 2, and its warm milliseconds;
                        it gives an empty jigsaw to ISS's check of layouts
  browser FOLDER PEER   the same, for the page's module in Node, once web/build has run
  genres FOLDER PEER    PEER LINK solves a puzz.link link, and prints the seconds that it took
  large FOLDER PEER     PEER FILE is CaDiCaL, on a CNF file
  minizinc TABLE FOLDER MSC PEER
                        TABLE lists models in FOLDER; PEER is a FlatZinc solver, and MSC its configuration
  generate PEER         PEER N makes N puzzles
  language              the gallery, and rules written by hand against the built-in ones
  scaling               time and memory by the grid's side
  threads               the gain from two threads on one search";

fn main() {
    let arguments: Vec<String> =
        std::env::args().skip(1).filter(|argument| argument != "--bench").collect();
    match arguments.iter().map(String::as_str).collect::<Vec<&str>>()[..] {
        ["classic", folder, ref peer @ ..] if !peer.is_empty() => {
            classic::run(Path::new(folder), peer)
        }
        ["variants", folder, ref peer @ ..] if !peer.is_empty() => {
            variants::run(Path::new(folder), peer, variants::Build::Native)
        }
        ["browser", folder, ref peer @ ..] if !peer.is_empty() => {
            variants::run(Path::new(folder), peer, variants::Build::Browser)
        }
        ["genres", folder, ref peer @ ..] if !peer.is_empty() => {
            genres::run(Path::new(folder), peer)
        }
        ["large", folder, ref peer @ ..] if !peer.is_empty() => large::run(Path::new(folder), peer),
        ["minizinc", table, folder, configuration, peer] => {
            minizinc::run(Path::new(table), Path::new(folder), configuration, peer)
        }
        ["generate", ref peer @ ..] if !peer.is_empty() => own::generate(peer),
        ["language"] => own::language(),
        ["scaling"] => own::scaling(),
        ["threads"] => own::threads(),
        _ => eprintln!("{USAGE}"),
    }
}

fn arcwise(arguments: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_arcwise"));
    command.args(arguments.split_whitespace());
    command
}

fn peer(words: &[&str]) -> Command {
    let mut command = Command::new(words[0]);
    command.args(&words[1..]);
    command
}

/// The seconds that the whole process takes, and what it prints.
fn time(command: &mut Command) -> (f64, String) {
    let start = Instant::now();
    let output = command.stderr(Stdio::null()).output().expect("the command runs");
    (start.elapsed().as_secs_f64(), String::from_utf8_lossy(&output.stdout).into())
}

/// The best of several runs, or of one where that is long.
fn best_time(command: &mut Command) -> (f64, String) {
    let (first, output) = time(command);
    ((0..(1.0 / first).min(20.0) as usize).map(|_| time(command).0).fold(first, f64::min), output)
}

fn json_lines(text: &str) -> Vec<Json> {
    text.lines().map(|line| serde_json::from_str(line).expect("a line of JSON")).collect()
}

fn seconds(answer: &Json) -> f64 {
    answer["stats"]["seconds"].as_f64().expect("an answer with --stats")
}

fn scratch_file(text: &str) -> tempfile::NamedTempFile {
    let file = tempfile::NamedTempFile::new().expect("a scratch file");
    std::fs::write(&file, text).expect("room for a scratch file");
    file
}
