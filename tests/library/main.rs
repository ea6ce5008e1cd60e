//! The library, through its public interface.

mod constraints;
mod drafts;
mod experiments;
mod flatzinc;
mod formats;
mod general;
mod graphs;
mod hostile;
mod iss_parts;
mod language;
mod layouts;
mod links;
mod models;
mod pasted;
mod propagators;
mod puzzlink;
mod saved_games;
mod setter;
mod sheets;
mod solver;
mod study;
mod sudoku;
mod sudokumaker;
mod textbook;
mod variants;
mod workbench;
mod workbooks;
mod writers;

use arcwise::{Puzzle, Solution, Value};
use proptest::test_runner::{Config, RngSeed};

const PUZZLE: &str =
    "071400005000050080003907600000001000090806003000000820060040708300000090000085000";
const SOLUTION: &str =
    "971468235624153987853927641538291476492876153716534829265349718387612594149785362";

/// The same cases on every run. `PROPTEST_CASES` asks for more.
fn seeded(cases: u32) -> Config {
    let cases = std::env::var("PROPTEST_CASES").map_or(cases, |cases| cases.parse().unwrap());
    Config {
        cases,
        rng_seed: RngSeed::Fixed(2026),
        failure_persistence: None,
        max_shrink_iters: 300,
        ..Config::default()
    }
}

fn read(text: &str) -> Puzzle {
    text.parse().unwrap_or_else(|error| panic!("{error}\nin: {text}"))
}

fn refusal(text: &str) -> String {
    text.parse::<Puzzle>().expect_err(text).to_string()
}

fn sorted(solutions: impl IntoIterator<Item = Solution>) -> Vec<Vec<Value>> {
    let mut values: Vec<Vec<Value>> =
        solutions.into_iter().map(|solution| solution.values().to_vec()).collect();
    values.sort();
    values
}

/// A small generator for fixtures that proptest need not shrink.
struct Dice(u64);

impl Dice {
    fn below(&mut self, bound: usize) -> usize {
        self.0 = self.0.wrapping_mul(6364136223846793005).wrapping_add(1442695040888963407);
        (self.0 >> 33) as usize % bound
    }

    fn shuffled<T>(&mut self, items: impl IntoIterator<Item = T>) -> Vec<T> {
        let mut items: Vec<T> = items.into_iter().collect();
        (1..items.len()).for_each(|last| items.swap(last, self.below(last + 1)));
        items
    }

    /// A full sudoku with square boxes: a pattern, shuffled.
    fn full_grid(&mut self, boxes: usize) -> Vec<Value> {
        let side = boxes * boxes;
        let mut order = || -> Vec<usize> {
            let bands = self.shuffled(0..boxes);
            bands
                .into_iter()
                .flat_map(|band| self.shuffled(band * boxes..(band + 1) * boxes))
                .collect()
        };
        let (rows, columns) = (order(), order());
        let digits = self.shuffled(1..=side as Value);
        let value = |at: usize| {
            digits[(rows[at / side] % boxes * boxes + rows[at / side] / boxes + columns[at % side])
                % side]
        };
        (0..side * side).map(value).collect()
    }
}
