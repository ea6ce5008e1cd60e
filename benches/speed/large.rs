//! Large grids against a SAT solver, whose time to read its file is left out.

use crate::{arcwise, json_lines, peer, scratch_file, seconds, time};
use arcwise::{Level, Puzzle, Reader};
use std::path::Path;

/// Exactly one value for each cell, and one place for each value in each house, over the candidates
/// that the givens leave.
fn clauses(puzzle: &Puzzle) -> Vec<Vec<i64>> {
    let (model, side) = (puzzle.model(), puzzle.board().height() as i32);
    let left =
        puzzle.solver().level(Level::Forward).propagate().expect("no deadline").expect("no clash");
    let atom = |var: arcwise::Var, value: i32| {
        left[var].contains(value).then(|| var.index() as i64 * i64::from(side) + i64::from(value))
    };
    let cells = model
        .vars()
        .map(|var| (1..=side).filter_map(|value| atom(var, value)).collect::<Vec<i64>>());
    let houses = model
        .constraint_ids()
        .flat_map(|id| (1..=side).map(move |value| (model.constraint(id).scope(), value)));
    let places = houses.map(|(house, value)| {
        house.iter().filter_map(|&var| atom(var, value)).collect::<Vec<i64>>()
    });
    let mut clauses = Vec::new();
    for group in cells.chain(places) {
        (0..group.len()).for_each(|at| {
            clauses.extend(group[..at].iter().map(|other| vec![-other, -group[at]]))
        });
        clauses.push(group);
    }
    clauses
}

/// The peer's solving time, and the atoms that it made true.
fn solve(clauses: &[Vec<i64>], atoms: usize, peer_words: &[&str]) -> (f64, Option<Vec<i64>>) {
    let lines = clauses.iter().map(|clause| {
        clause.iter().map(|literal| format!("{literal} ")).collect::<String>() + "0\n"
    });
    let file =
        scratch_file(&format!("p cnf {atoms} {}\n{}", clauses.len(), lines.collect::<String>()));
    let (whole, output) = time(peer(peer_words).arg(file.path()));
    let parsing = output
        .lines()
        .find_map(|line| line.strip_prefix("c parsed ")?.split(' ').nth(3)?.parse::<f64>().ok());
    let values =
        output.lines().filter_map(|line| line.strip_prefix("v ")).flat_map(str::split_whitespace);
    let chosen = values.filter_map(|literal| literal.parse().ok()).filter(|&literal| literal > 0);
    (
        whole - parsing.expect("the peer reports its parsing time"),
        output.contains("s SATISFIABLE").then(|| chosen.collect()),
    )
}

pub fn run(folder: &Path, peer_words: &[&str]) {
    for (set, limit) in [
        ("25x25-40pct", 1),
        ("25x25-45pct", 1),
        ("16x16-forum", 2),
        ("25x25-forum", 2),
        ("36x36", 2),
        ("49x49", 2),
    ] {
        let file = folder.join(format!("large/{set}.txt"));
        let answers = json_lines(
            &time(
                arcwise(&format!(
                    "count --limit {limit} --threads 1 --timeout 120 --stats --format json"
                ))
                .arg(&file),
            )
            .1,
        );
        let mut theirs = 0.0;
        for (puzzle, answer) in Reader::new(std::fs::File::open(&file).expect("the file is there"))
            .flatten()
            .zip(&answers)
        {
            let (mut clauses, atoms) = (clauses(&puzzle), puzzle.board().height().pow(3));
            let (first, chosen) = solve(&clauses, atoms, peer_words);
            let used: std::collections::HashSet<i64> = clauses.iter().flatten().copied().collect();
            clauses.push(
                chosen
                    .expect("a solution")
                    .into_iter()
                    .filter(|atom| used.contains(atom))
                    .map(|atom| -atom)
                    .collect(),
            );
            let (second, other) =
                if limit == 2 { solve(&clauses, atoms, peer_words) } else { (0.0, None) };
            assert_eq!(answer["count"], 1 + u64::from(other.is_some()), "{set}");
            theirs += first + second;
        }
        let (ours, slowest) = (
            answers.iter().map(seconds).sum::<f64>(),
            answers.iter().map(seconds).fold(0.0, f64::max),
        );
        println!(
            "{set:<12} {ours:7.3} s to {theirs:7.3} s, ratio {:.2}, slowest {slowest:.2} s",
            ours / theirs
        );
    }
}
