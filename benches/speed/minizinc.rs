//! MiniZinc's benchmark suite, against another FlatZinc solver.

use crate::{best_time, time};
use std::path::Path;
use std::process::Command;

const LIMIT: f64 = 10.0;

/// What a solver's output says, in the words of the table.
fn verdict(output: &str) -> String {
    let objective =
        output.lines().rev().find_map(|line| line.strip_prefix("%%%mzn-stat: objective="));
    match (output.contains("==========\n"), output.contains("----------\n"), objective) {
        _ if output.contains("=====UNSATISFIABLE=====") => "unsatisfiable".into(),
        (true, true, Some(best)) => format!("optimal {best}"),
        (_, true, None) => "satisfiable".into(),
        _ => "stopped".into(),
    }
}

/// `table` lists the instances of `suite`, with their results.
pub fn run(table: &Path, suite: &Path, peer_configuration: &str, peer: &str) {
    let scratch = tempfile::tempdir().expect("a scratch folder");
    let own = env!("CARGO_BIN_EXE_fzn-arcwise");
    time(Command::new(own).arg("--install").arg(scratch.path()));
    let own_configuration = scratch.path().join("arcwise.msc");
    let solvers = [(own_configuration.as_path(), own), (Path::new(peer_configuration), peer)];
    let (text, mut logs) = (std::fs::read_to_string(table).expect("the table"), Vec::new());
    println!("| Model | Result | arcwise, s | Peer, s | Ratio |\n|---|---|---|---|---|");
    for row in text.lines().skip(1).map(|line| Vec::from_iter(line.split('\t'))) {
        let expected = format!("{} {}", row[5], row[6]).replace(" -", "");
        let [own, peers] = solvers.map(|(configuration, program)| {
            let flat = scratch.path().join("model.fzn");
            let mut compile = Command::new("minizinc");
            compile
                .args(["--compile", "-O-", "--solver"])
                .arg(configuration)
                .arg("--fzn")
                .arg(&flat);
            compile
                .args(row[2..4].iter().filter(|&&file| file != "-").map(|file| suite.join(file)));
            assert!(compile.output().expect("minizinc runs").status.success(), "{}", row[2]);
            let limit = (1000.0 * LIMIT).to_string();
            let (seconds, output) =
                best_time(Command::new(program).args(["-f", "-s", "-t", &limit]).arg(&flat));
            let found = verdict(&output);
            assert!(found == "stopped" || found == expected, "{program} on {}: {found}", row[2]);
            (found != "stopped").then_some(seconds)
        });
        let ratio = own.unwrap_or(LIMIT) / peers.unwrap_or(LIMIT);
        let [own, peers] =
            [own, peers].map(|own| own.map_or(format!(">{LIMIT}"), |own| format!("{own:.3}")));
        let family = row[2].split('/').next().unwrap_or_default();
        println!("| {family} | {expected} | {own} | {peers} | {ratio:.2} |");
        logs.push(ratio.ln());
    }
    println!("Geometric mean: {:.2}", (logs.iter().sum::<f64>() / logs.len() as f64).exp());
}
