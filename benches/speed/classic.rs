//! 9x9 files, counting to two, as whole processes.

use crate::{arcwise, best_time, peer, time};
use arcwise::Kernel;
use std::path::Path;

const SETS: [&str; 6] =
    ["easy", "17-clue", "top1465", "hardest-11plus", "hardest-1106", "multi-solution"];

pub fn run(folder: &Path, peer_words: &[&str]) {
    let kernels =
        Kernel::available().into_iter().map(|kernel| format!("--kernel {}", kernel.name()));
    let settings: Vec<String> = kernels.chain(["--engine general".into()]).collect();
    println!(
        "set, the peer's microseconds a puzzle, our ratio under each of {settings:?}, and the gain from two threads"
    );
    for set in SETS {
        let file = folder.join(format!("classic/{set}.txt"));
        let (theirs, counts) = best_time(peer(peer_words).arg(&file));
        let ours = |options: &str| {
            let (time, output) =
                best_time(arcwise(&format!("count --limit 2 {options}")).arg(&file));
            assert!(output == counts, "the counts for {set} differ under {options}");
            time
        };
        let times: Vec<f64> =
            settings.iter().map(|setting| ours(&format!("--threads 1 {setting}"))).collect();
        let ratios: String = times.iter().map(|time| format!(" {:6.2}", time / theirs)).collect();
        println!(
            "{set:<15} {:7.2}{ratios} {:6.2}",
            1e6 * theirs / counts.lines().count() as f64,
            times[0] / ours("--threads 2")
        );
    }
    let file = folder.join("classic/pencilmarks.txt");
    let (theirs, counts) = time(peer(peer_words).arg(&file));
    let (ours, output) = time(arcwise("count --limit 2 --threads 1").arg(&file));
    assert_eq!(output, counts);
    println!("pencilmarks: {ours:.1} s to {theirs:.1} s, ratio {:.2}", ours / theirs);
}
