//! The options of the commands that study propagation.

use super::Inputs;
use clap::{Args, ValueEnum};
use std::path::PathBuf;

#[derive(Args)]
pub struct Trace {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// Write a page that replays the trace; with two levels, algorithms or orders, side by side
    #[arg(long, value_name = "FILE")]
    pub html: Option<PathBuf>,
}

#[derive(Args)]
pub struct Compare {
    #[command(flatten)]
    pub inputs: Inputs,
    /// Also plot the table
    #[arg(long, value_name = "FILE")]
    pub svg: Option<PathBuf>,
    /// Also write the table as CSV
    #[arg(long, value_name = "FILE")]
    pub csv: Option<PathBuf>,
    /// Compare at each value of a parameter: one of a random family's, a `let` of the puzzle, or `colors`
    #[arg(long, value_name = "NAME=FIRST..LAST[:STEP]", value_parser = sweep_range)]
    pub sweep: Option<SweepRange>,
    /// The family of random problems to compare on [default: the one that the parameters are of]
    #[arg(long, conflicts_with = "puzzles")]
    pub family: Option<Family>,
    #[command(flatten)]
    pub parameters: Parameters,
}

impl Compare {
    /// Whether it compares on random problems, and reads none.
    pub fn makes_problems(&self) -> bool {
        self.family.is_some() || self.parameters != Parameters::default()
    }
}

#[derive(Args)]
pub struct Graph {
    #[command(flatten)]
    pub(super) inputs: Inputs,
    /// Join variables that share a constraint, and leave the constraints out
    #[arg(long)]
    pub peers: bool,
    /// Draw the structure of the graph of peers
    #[arg(long, value_name = "WHAT")]
    pub show: Option<Show>,
}

#[derive(Clone, Copy, ValueEnum)]
pub enum Show {
    /// A cycle cutset, in gold
    Cutset,
    /// An ordering, and the edges that it induces
    Ordering,
    /// A tree decomposition
    Tree,
}

#[derive(Args)]
pub struct Random {
    /// The family [default: the one that the parameters are of]
    pub family: Option<Family>,
    #[command(flatten)]
    pub parameters: Parameters,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Family {
    /// Model B: --variables, --values, --density and --tightness
    Binary,
    /// A graph to colour: --variables, --values and --density
    #[value(alias = "coloring")]
    Colouring,
    /// A Latin square with holes: --order and --holes
    Quasigroup,
}

#[derive(Args, Clone, Default, PartialEq)]
#[command(next_help_heading = "Random problems")]
pub struct Parameters {
    /// How many variables there are
    #[arg(long, value_name = "N")]
    pub variables: Option<usize>,
    /// How many values, or colours, each has
    #[arg(long, value_name = "D")]
    pub values: Option<usize>,
    /// The share of the pairs of variables that have a constraint
    #[arg(long, value_name = "P")]
    pub density: Option<f64>,
    /// The share of its pairs of values that each constraint forbids
    #[arg(long, value_name = "Q")]
    pub tightness: Option<f64>,
    /// A quasigroup's side
    #[arg(long, value_name = "N")]
    pub order: Option<usize>,
    /// The share of a quasigroup's cells that are empty
    #[arg(long, value_name = "P")]
    pub holes: Option<f64>,
    /// How many problems to make [default: 1; for `compare`, 30 at each point]
    #[arg(long, value_name = "K")]
    pub count: Option<u64>,
    /// The same seed gives the same problems [default: random; for `compare`, 0]
    #[arg(long, value_name = "S")]
    pub seed: Option<u64>,
}

#[derive(Clone)]
pub struct SweepRange {
    pub name: String,
    pub values: Vec<f64>,
}

fn sweep_range(text: &str) -> Result<SweepRange, String> {
    const MOST_POINTS: f64 = 1000.0;
    let parts = || {
        let (name, range) = text.split_once('=')?;
        let (range, step) =
            range.split_once(':').map_or((range, None), |(own, step)| (own, Some(step)));
        let (first, last) = range.split_once("..")?;
        let number = |text: &str| text.trim().parse::<f64>().ok().filter(|own| own.abs() < 1e9);
        let (first, last) = (number(first)?, number(last)?);
        // Whole numbers go up by one, and shares in twenty steps.
        let is_share = first.fract() != 0.0 || last <= 1.0 || last.fract() != 0.0;
        let usual = if is_share && first < last { (last - first) / 20.0 } else { 1.0 };
        Some((name.trim(), first, last, step.map_or(Some(usual), number)?))
    };
    let is_sound = |&(name, first, last, step): &(&str, f64, f64, f64)| {
        !name.is_empty() && first <= last && step > 0.0
    };
    let (name, first, last, step) = parts()
        .filter(is_sound)
        .ok_or("expected a name and a rising range, such as tightness=0.2..0.6:0.02")?;
    let steps = ((last - first) / step + 1e-9).floor();
    if steps >= MOST_POINTS {
        return Err(format!("a sweep has at most {MOST_POINTS} points"));
    }
    let value = |nth: u32| ((first + f64::from(nth) * step) * 1e9).round() / 1e9;
    Ok(SweepRange { name: name.into(), values: (0..=steps as u32).map(value).collect() })
}
