//! ISS's collections, counting to two. Our times include reading each string and building its model.

use crate::{arcwise, json_lines, peer, scratch_file, seconds, time};
use serde_json::Value as Json;
use std::path::Path;

const COUNT_IN_NODE: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/web/bench/count.js");

#[derive(Clone, Copy, PartialEq)]
pub enum Build {
    Native,
    /// The page's module, in Node. `web/build` must have run.
    Browser,
}

fn ours(inputs: &str) -> Vec<Json> {
    json_lines(
        &time(
            arcwise(
                "count --limit 2 --iss-lines whole --threads 1 --timeout 15 --stats --format json",
            )
            .arg(scratch_file(inputs).path()),
        )
        .1,
    )
}

/// The seconds of a program that prints counts and milliseconds. It must count as `answers` do.
fn timed(words: &[&str], inputs: &str, answers: &[Json]) -> Vec<f64> {
    let output = time(peer(words).arg(scratch_file(inputs).path())).1;
    assert_eq!((answers.len(), output.lines().count()), (inputs.lines().count(), answers.len()));
    let seconds = |((answer, line), input): ((&Json, &str), &str)| {
        let (count, milliseconds) = line.split_once(' ').expect("a count and a time");
        if count.parse::<u64>().ok() != answer["count"].as_u64() {
            let program = words.join(" ");
            println!("  {program} counts {count}, and we say {}: {input:.70}", answer["status"]);
        }
        milliseconds.parse::<f64>().expect("milliseconds") / 1e3
    };
    answers.iter().zip(output.lines()).zip(inputs.lines()).map(seconds).collect()
}

/// Our seconds and the peer's, for each input.
fn race(inputs: &str, peer_words: &[&str], build: Build) -> Vec<[f64; 2]> {
    let answers = ours(inputs);
    let own = match build {
        Build::Native => answers.iter().map(seconds).collect(),
        Build::Browser => timed(&["node", COUNT_IN_NODE], inputs, &answers),
    };
    own.into_iter().zip(timed(peer_words, inputs, &answers)).map(Into::into).collect()
}

fn report(name: &str, times: &[[f64; 2]]) {
    let [ours, theirs] = [0, 1].map(|side| times.iter().map(|pair| pair[side]).sum::<f64>());
    let mean = (times.iter().map(|[ours, theirs]| (ours / theirs).ln()).sum::<f64>()
        / times.len() as f64)
        .exp();
    let slowest = times.iter().map(|pair| pair[0]).fold(0.0, f64::max);
    println!(
        "{name} ({}): {ours:.2} s to {theirs:.2} s, total {:.2}, geometric mean {mean:.2}, slowest {slowest:.2} s",
        times.len(),
        ours / theirs
    );
}

pub fn run(folder: &Path, peer_words: &[&str], build: Build) {
    let read = |name: &str| {
        std::fs::read_to_string(folder.join("variants").join(name)).expect("the file is there")
    };
    let records = json_lines(&read("iss.jsonl"));
    let (finished, open): (Vec<&Json>, Vec<&Json>) =
        records.iter().partition(|r| r["iss_ms"].is_number());
    let inputs = |records: &[&Json]| {
        records
            .iter()
            .filter_map(|r| r["input"].as_str())
            .flat_map(|input| [input, "\n"])
            .collect::<String>()
    };
    let times = race(&inputs(&finished), peer_words, build);
    let quick =
        times.iter().zip(&finished).filter(|(_, record)| record["iss_ms"].as_f64() < Some(1000.0));
    report("finished by ISS", &times);
    let losses = times
        .iter()
        .zip(&finished)
        .filter(|([ours, theirs], _)| *ours > 0.01 && *ours > 2.0 * theirs);
    for ([ours, theirs], record) in losses {
        println!(
            "  over 2 and over 10 ms: {} takes {ours:.3} s, or {:.1} times",
            record["name"],
            ours / theirs
        );
    }
    let plainer = times.iter().zip(&finished).filter(|(_, record)| record["later"] == false);
    report(
        "without chaos, rank and doppelganger",
        &Vec::from_iter(plainer.map(|(times, _)| *times)),
    );
    report("listed under a second", &quick.map(|(times, _)| *times).collect::<Vec<_>>());
    report("impossible jigsaws", &race(&read("jigsaw-layouts-impossible.txt"), peer_words, build));
    if build == Build::Browser {
        return;
    }
    for (record, answer) in open.iter().zip(ours(&inputs(&open))) {
        println!(
            "not finished by ISS: {} {} in {:.2} s",
            record["name"],
            answer["status"],
            seconds(&answer)
        );
    }
}
