//! 9x9 files, counting to two, as whole processes.

use crate::{arcwise, peer, scratch_file, time};
use arcwise::Kernel;
use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};
use std::path::Path;

/// Each set, and how many puzzles to make of it, so that starting a process counts for little.
const SETS: [(&str, usize); 6] = [
    ("easy", 30_000),
    ("17-clue", 30_000),
    ("top1465", 10_000),
    ("hardest-11plus", 3_000),
    ("hardest-1106", 1_000),
    ("multi-solution", 30_000),
];

const ROUNDS: usize = 9;

/// Puzzles drawn from a set, each with its bands, stacks, rows, columns and digits shuffled.
fn shuffled(set: &str, count: usize) -> String {
    let mut random = ChaCha8Rng::seed_from_u64(0);
    let mut below = |bound: usize| random.next_u32() as usize % bound;
    let puzzles =
        Vec::from_iter(set.lines().filter(|line| line.len() >= 81 && !line.starts_with('#')));
    let mut text = String::new();
    for _ in 0..count {
        let puzzle = puzzles[below(puzzles.len())].as_bytes();
        let mut order = |length: usize| {
            let mut order = Vec::from_iter(0..length);
            (1..length).for_each(|last| order.swap(last, below(last + 1)));
            order
        };
        let [rows, columns]: [Vec<usize>; 2] = std::array::from_fn(|_| {
            order(3)
                .into_iter()
                .flat_map(|band| order(3).into_iter().map(move |at| 3 * band + at))
                .collect()
        });
        let digits = order(9);
        text.extend((0..81).map(|at| match puzzle[9 * rows[at / 9] + columns[at % 9]] {
            digit @ b'1'..=b'9' => char::from(b'1' + digits[usize::from(digit - b'1')] as u8),
            _ => '.',
        }));
        text.push('\n');
    }
    text
}

pub fn run(folder: &Path, peer_words: &[&str]) {
    let kernels =
        Kernel::available().into_iter().map(|kernel| format!("--kernel {}", kernel.name()));
    let settings: Vec<String> = kernels.chain(["--engine general".into()]).collect();
    println!(
        "set, the peer's microseconds a puzzle, our ratio under each of {settings:?}, and the gain from two threads"
    );
    for (set, count) in SETS {
        let text = std::fs::read_to_string(folder.join(format!("classic/{set}.txt")));
        let scratch = scratch_file(&shuffled(&text.expect("the file is there"), count));
        let options = settings.iter().map(|setting| format!("--threads 1 {setting}"));
        let ours = options
            .chain(["--threads 2".into()])
            .map(|own| arcwise(&format!("count --limit 2 {own}")));
        let mut commands = Vec::from_iter([peer(peer_words)].into_iter().chain(ours));
        commands.iter_mut().for_each(|command| _ = command.arg(scratch.path()));
        // In turns, so that a slow spell of the machine falls on all alike.
        let (mut best, counts) = (vec![f64::MAX; commands.len()], time(&mut commands[0]).1);
        for _ in 0..ROUNDS {
            for (command, best) in commands.iter_mut().zip(&mut best) {
                let (seconds, output) = time(command);
                assert!(output == counts, "the counts for {set} differ under {command:?}");
                *best = best.min(seconds);
            }
        }
        let ratios = best[1..=settings.len()].iter().map(|own| format!(" {:6.2}", own / best[0]));
        let (each, gain) = (1e6 * best[0] / count as f64, best[1] / best[best.len() - 1]);
        println!("{set:<15} {each:7.2}{} {gain:6.2}", String::from_iter(ratios));
    }
    let file = folder.join("classic/pencilmarks.txt");
    let (theirs, counts) = time(peer(peer_words).arg(&file));
    let (ours, output) = time(arcwise("count --limit 2 --threads 1").arg(&file));
    assert_eq!(output, counts);
    println!("pencilmarks: {ours:.1} s to {theirs:.1} s, ratio {:.2}", ours / theirs);
}
