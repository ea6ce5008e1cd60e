//! Pencil puzzles from their links: solving, and proving that the answer is unique.

use crate::{arcwise, json_lines, peer, seconds, time};
use arcwise::Genre;
use serde_json::Value as Json;
use std::path::Path;
use std::process::Command;

/// The seconds by a program's own clock, from reading the link on, and those of its whole process.
type Times = [f64; 2];

fn run_ours(record: &Json, genre: Genre) -> Times {
    let first = if genre.name() == "numlin" { "--first" } else { "" };
    let mut command =
        arcwise(&format!("solve {first} --threads 1 --timeout 20 --stats --format json"));
    let (whole, output) = time(command.arg(link(record)));
    let answer = &json_lines(&output)[0];
    assert!(answer["status"] == "unique" || answer["status"] == "solved", "{}", record["name"]);
    for (part, expected) in record["solution"].as_object().into_iter().flatten() {
        let own = &answer[if part == "cells" { "solution" } else { part }];
        assert!(own == expected || record["status"].is_null(), "{}", record["name"]);
    }
    [seconds(answer), whole]
}

fn run_peer(command: &mut Command) -> Times {
    let (whole, output) = time(command);
    [output.split(' ').next().and_then(|own| own.trim().parse().ok()).expect("seconds"), whole]
}

fn link(record: &Json) -> &str {
    record["input"].as_str().expect("a link")
}

/// The best of each, by turns. The peer is left out where it is listed as not finishing.
fn race(record: &Json, genre: Genre, peer_words: &[&str]) -> (Times, Option<Times>) {
    let best = |a: Times, b: Times| [a[0].min(b[0]), a[1].min(b[1])];
    let (mut ours, mut theirs) = ([f64::MAX; 2], [f64::MAX; 2]);
    let listed = record["cspuz_ms"].as_f64();
    for _ in 0..if listed.is_some_and(|own| own < 300.0) { 5 } else { 1 } {
        ours = best(ours, run_ours(record, genre));
        if listed.is_some() {
            theirs = best(theirs, run_peer(peer(peer_words).arg(link(record))));
        }
    }
    (ours, listed.map(|_| theirs))
}

fn report(name: &str, races: &[(Times, Option<Times>)]) {
    let pairs = || races.iter().filter_map(|&(ours, theirs)| Some((ours, theirs?)));
    let [own, whole] = [0, 1].map(|clock| {
        let logarithms = pairs().map(|(ours, theirs)| (ours[clock] / theirs[clock]).ln());
        (logarithms.sum::<f64>() / pairs().count() as f64).exp()
    });
    let slowest = races.iter().map(|race| race.0[0]).fold(0.0, f64::max);
    let long = pairs().filter(|(ours, _)| ours[0] > 0.01);
    let worst = long.map(|(ours, theirs)| ours[0] / theirs[0]).fold(0.0, f64::max);
    print!("{name:<12} slowest {slowest:.3} s");
    if pairs().next().is_some() {
        print!(", ratio {own:.3}, of whole processes {whole:.2}, worst over 10 ms {worst:.2}");
    }
    println!();
}

pub fn run(folder: &Path, peer_words: &[&str]) {
    let mut all = Vec::new();
    for &genre in Genre::ALL {
        let path = folder.join(format!("pencil/{}.jsonl", genre.name()));
        let records = json_lines(&std::fs::read_to_string(path).expect("the file is there"));
        let races = Vec::from_iter(records.iter().map(|record| race(record, genre, peer_words)));
        report(genre.name(), &races);
        all.extend(races);
    }
    report("all", &all);
    all.retain(|race| race.1.is_none());
    report("with no peer", &all);
}
