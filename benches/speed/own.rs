//! The benchmarks that need no folder of puzzles.

use crate::{arcwise, best_time, peer, scratch_file, time};
use arcwise::{Puzzle, Verdict};
use std::time::Instant;

/// The best time to read a puzzle and count its solutions, and that count.
fn read_and_count(text: &str) -> (f64, String) {
    let once = |_| {
        let start = Instant::now();
        let count = text.parse::<Puzzle>().expect("a puzzle").model().count().to_string();
        (start.elapsed().as_secs_f64(), count)
    };
    (0..9).map(once).min_by(|a, b| a.0.total_cmp(&b.0)).expect("nine runs")
}

pub fn language() {
    let folder = concat!(env!("CARGO_MANIFEST_DIR"), "/examples/puzzles");
    let mut paths: Vec<_> = std::fs::read_dir(folder)
        .expect("the gallery")
        .flatten()
        .map(|entry| entry.path())
        .collect();
    paths.sort();
    for path in paths.iter().filter(|path| path.extension().is_some_and(|end| end == "puzzle")) {
        let (time, count) = read_and_count(&std::fs::read_to_string(path).expect("a file"));
        println!(
            "{:<16} {count:>5} solutions {:8.2} ms",
            path.file_stem().unwrap_or_default().display(),
            1e3 * time
        );
    }
    let cages = "for r in 1..9: for c in 1, 4, 7: RULE([cell(r, c), cell(r, c + 1), cell(r, c + 2)], 12 + (r + c / 3) % 3 * 3)";
    for (name, uses, built_in, by_hand) in [
        (
            "killer",
            cages,
            "rule RULE(c, total): cage(total, c)",
            "rule RULE(c, total): distinct(c) and sum(c) == total",
        ),
        (
            "thermo",
            "for r in 1..9: RULE(cell(r, r % 5 + 1)..cell(r, r % 5 + 4))",
            "rule RULE(c): thermo(c)",
            "rule RULE(c): for a, b in pairs(c): a < b",
        ),
        (
            "anti-knight",
            "RULE()",
            "rule RULE(): anti_knight()",
            "rule RULE(): for a, b in knights: a != b",
        ),
    ] {
        let (template, mut times) = (format!("sudoku 9\n{built_in}\n{uses}"), [0.0; 2]);
        for text in time(arcwise("generate --seed 1 --count 20").arg(template)).1.split("---\n") {
            for (total, text) in
                times.iter_mut().zip([text.to_string(), text.replace(built_in, by_hand)])
            {
                let (time, count) = read_and_count(&text);
                assert_eq!(count, "1");
                *total += time;
            }
        }
        println!(
            "{name} by hand takes {:.2} times the built-in rule's {:.2} ms",
            times[1] / times[0],
            1e3 * times[0] / 20.0
        );
    }
}

pub fn generate(peer_words: &[&str]) {
    const COUNT: usize = 500;
    let (ours, puzzles) =
        best_time(&mut arcwise(&format!("generate --threads 1 --seed 1 --count {COUNT}")));
    assert_eq!(time(arcwise("count").arg(scratch_file(&puzzles).path())).1, "1\n".repeat(COUNT));
    let theirs = time(peer(peer_words).arg(COUNT.to_string())).0;
    println!(
        "9x9: {:.3} ms a puzzle, {:.0} times as fast as the peer",
        1e3 * ours / COUNT as f64,
        theirs / ours
    );
    for side in [16, 25] {
        let (time, puzzle) =
            time(&mut arcwise(&format!("generate --threads 1 --seed 1 --size {side}")));
        assert!(matches!(puzzle.parse::<Puzzle>().expect("a puzzle").solve(), Verdict::Unique(_)));
        println!("{side}x{side}: {time:.2} s");
    }
}

pub fn scaling() {
    for (boxes, percent) in [(3usize, 55), (4, 50), (5, 45), (6, 35), (10, 20), (15, 10), (20, 5)] {
        let (side, mut state) = (boxes * boxes, 1u64);
        let mut entry = |at: usize| {
            state = state.wrapping_mul(6364136223846793005).wrapping_add(1);
            let value = (at / side % boxes * boxes + at / side / boxes + at % side) % side + 1;
            format!(
                "{}{}",
                if (state >> 33) % 100 < percent { 0 } else { value },
                if at % side + 1 == side { '\n' } else { ' ' }
            )
        };
        let (start, text) = (Instant::now(), (0..side * side).map(&mut entry).collect::<String>());
        assert!(
            text.parse::<Puzzle>()
                .expect("a puzzle")
                .solver()
                .first()
                .expect("no deadline")
                .is_some()
        );
        let status = std::fs::read_to_string("/proc/self/status").unwrap_or_default();
        let peak =
            status.lines().find_map(|line| line.strip_prefix("VmHWM:")).unwrap_or("unknown").trim();
        println!(
            "side {side:>3}, {percent:>2}% blank: {:8.4} s, peak memory {peak}",
            start.elapsed().as_secs_f64()
        );
    }
}

pub fn threads() {
    let sparse =
        "071400005000050080003907600000001000090006003000000820000040008300000090000000000";
    let rules = "sudoku 9\nanti_knight()\nnon_consecutive()\nr5c5 == 1\nr5c6 < r6c5";

    for (command, puzzle) in
        [("count", sparse), ("solve --all", sparse), ("count", rules), ("candidates", rules)]
    {
        let [(one, alone), (two, shared)] = [1, 2].map(|threads| {
            let (time, output) =
                best_time(arcwise(&format!("{command} --threads {threads}")).arg(puzzle));
            let mut lines: Vec<String> = output.lines().map(String::from).collect();
            lines.sort_unstable();
            (time, lines)
        });
        assert!(!alone.is_empty() && alone == shared, "the answers to {command} differ");
        println!("{command:<12} {one:6.2} s on one thread, {:.2} times as fast on two", one / two);
    }
}
