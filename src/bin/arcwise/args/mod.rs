//! The commands and their options.

mod study;

pub use study::{Compare, Family, Graph, Parameters, Random, Show, SweepRange, Trace};

use arcwise::setter::{Difficulty, Symmetry};
use arcwise::{Algorithm, Alphabet, Format, IssLines, Kernel, Level, Search, ValueOrder};
use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand, ValueEnum, value_parser};
use std::ffi::OsString;
use std::time::Duration;

const EXAMPLES: &str = "\
Examples:
  arcwise solve 1030040203404023          Solve a puzzle given as text
  arcwise solve puzzles.txt --format json Solve a file of them
  arcwise count '.Shape~4x4.Cage~3~R1C1~R1C2'
  arcwise candidates 'https://f-puzzles.com/?load=...'
  arcwise explain --next my.puzzle        Get a hint
  arcwise generate --size 9 --difficulty hard | arcwise convert --to svg > page.svg

Exit codes: 0 all answered, 1 some puzzle has no solution, 2 some input was refused, 3 some puzzle was stopped.";

/// Solve sudoku, its variants, and grid puzzles of your own
#[derive(Parser)]
#[command(name = "arcwise", version, after_help = EXAMPLES, arg_required_else_help = true)]
pub struct Cli {
    #[command(subcommand)]
    pub command: Command,
    #[command(flatten)]
    pub options: Options,
}

#[derive(Subcommand)]
pub enum Command {
    /// Find a solution, and whether it is the only one
    #[command(
        after_help = "Examples:\n  arcwise solve 1030040203404023\n  arcwise solve --all --limit 5 my.puzzle"
    )]
    Solve(Solve),
    /// Count the solutions
    #[command(
        after_help = "Examples:\n  arcwise count --limit 2 puzzles.txt\n  arcwise count --estimate .AntiKnight"
    )]
    Count(Count),
    /// For each cell, find the values that it takes in some solution
    #[command(
        after_help = "Examples:\n  arcwise candidates '.AntiKnight.~R5C5_1'\n  arcwise candidates --counts --limit 10 draft.puzzle"
    )]
    Candidates(Candidates),
    /// Show the domains after propagation alone
    #[command(after_help = "Example:\n  arcwise propagate --level gac my.puzzle")]
    Propagate(Inputs),
    /// Show what the solver does up to its first solution, event by event
    #[command(
        after_help = "Example:\n  arcwise trace --level arc --search mrv --html replay.html my.puzzle"
    )]
    Trace(Trace),
    /// Compare levels, algorithms and search orders, over all the input's puzzles or along a parameter
    #[command(
        after_help = "Examples:\n  arcwise compare --level arc,hidden,gac --search mrv,weighted puzzles.txt\n  arcwise compare --sweep tightness=0.2..0.6:0.02 --variables 20 --values 10 --density 0.5 --svg plot.svg"
    )]
    Compare(Compare),
    /// Write the constraint graph
    #[command(after_help = "Example:\n  arcwise graph --peers my.puzzle | dot -Tsvg > graph.svg")]
    Graph(Graph),
    /// Write random problems, for experiments
    #[command(
        after_help = "Examples:\n  arcwise random --variables 20 --values 10 --density 0.5 --tightness 0.38 --count 5\n  arcwise random quasigroup --order 20 --holes 0.42\n  arcwise random colouring --variables 50 --values 3 --density 0.09"
    )]
    Random(Random),
    /// Solve in steps that a person can follow, and rate the puzzle
    #[command(after_help = "Example:\n  arcwise explain --next my.puzzle")]
    Explain(Explain),
    /// Say why there is no solution, where solutions differ, or which clues are spare
    #[command(after_help = "Example:\n  arcwise check my.puzzle")]
    Check(Inputs),
    /// Make new puzzles with one solution
    #[command(
        after_help = "Examples:\n  arcwise generate --size 9 --count 10 --symmetry\n  arcwise generate --seed 1 .AntiKnight"
    )]
    Generate(Generate),
    /// Write the same puzzle in another form
    #[command(after_help = "Example:\n  arcwise convert --to svg --solution my.puzzle > page.svg")]
    Convert(Convert),
    /// List the built-in genres of pencil puzzle, or print the rules of one
    #[command(after_help = "Example:\n  arcwise genres masyu > mine.rules")]
    Genres {
        /// The genre whose rules to print
        name: Option<String>,
    },
    /// Write shell completions
    #[command(
        after_help = "Example:\n  arcwise completions bash > ~/.local/share/bash-completion/completions/arcwise"
    )]
    Completions {
        /// The shell to write them for
        shell: clap_complete::Shell,
    },
    /// Write the man page
    #[command(after_help = "Example:\n  arcwise man > ~/.local/share/man/man1/arcwise.1")]
    Man,
}

impl Command {
    /// The inputs of a command that reads standard input when it has none.
    pub fn inputs(&self) -> Option<&[OsString]> {
        match self {
            Command::Compare(compare) if compare.makes_problems() => None,
            Command::Propagate(inputs)
            | Command::Candidates(Candidates { inputs, .. })
            | Command::Check(inputs)
            | Command::Solve(Solve { inputs, .. })
            | Command::Count(Count { inputs, .. })
            | Command::Trace(Trace { inputs, .. })
            | Command::Compare(Compare { inputs, .. })
            | Command::Graph(Graph { inputs, .. })
            | Command::Explain(Explain { inputs, .. })
            | Command::Convert(Convert { inputs, .. }) => Some(&inputs.puzzles),
            Command::Generate(_)
            | Command::Random(_)
            | Command::Genres { .. }
            | Command::Completions { .. }
            | Command::Man => None,
        }
    }
}

#[derive(Args)]
pub struct Inputs {
    /// A file, a link, a puzzle's own text, or - for standard input, which is the default
    #[arg(value_name = "PUZZLE")]
    pub puzzles: Vec<OsString>,
}

#[derive(Args)]
pub struct Solve {
    #[command(flatten)]
    inputs: Inputs,
    /// Stop at the first solution, with no proof that it is the only one
    #[arg(long, conflicts_with_all = ["all", "limit"])]
    pub first: bool,
    /// Find a solution at random
    #[arg(long, conflicts_with_all = ["all", "limit"])]
    pub random: bool,
    /// The same seed gives the same solution [default: random]
    #[arg(long, value_name = "N", requires = "random")]
    pub seed: Option<u64>,
    /// List every solution
    #[arg(long)]
    pub all: bool,
    /// List at most this many solutions
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub limit: Option<u64>,
}

#[derive(Args)]
pub struct Count {
    #[command(flatten)]
    inputs: Inputs,
    /// Stop counting at this many
    #[arg(long, value_name = "N", value_parser = value_parser!(u64).range(1..))]
    pub limit: Option<u64>,
    /// Estimate the number, with a 95% interval, unless they are quickly counted
    #[arg(long, conflicts_with = "limit")]
    pub estimate: bool,
    /// How many samples to estimate from [default: a few seconds' worth]
    #[arg(long, value_name = "N", requires = "estimate", value_parser = value_parser!(u64).range(2..))]
    pub samples: Option<u64>,
    /// The same seed gives the same estimate [default: 0]
    #[arg(long, value_name = "N", requires = "estimate")]
    pub seed: Option<u64>,
}

#[derive(Args)]
pub struct Candidates {
    #[command(flatten)]
    inputs: Inputs,
    /// Also count the solutions that each value stands in
    #[arg(long)]
    pub counts: bool,
    /// Stop each count at this many
    #[arg(long, value_name = "N", requires = "counts", default_value_t = 100, value_parser = value_parser!(u64).range(1..))]
    pub limit: u64,
}

#[derive(Args)]
pub struct Explain {
    #[command(flatten)]
    inputs: Inputs,
    /// Show the candidates after each step
    #[arg(long)]
    pub boards: bool,
    /// Give only the next step, as a hint; it goes on from any digits that a player has entered
    #[arg(long)]
    pub next: bool,
}

#[derive(Args)]
pub struct Generate {
    /// A puzzle whose rules and givens the new ones start from
    #[arg(value_name = "TEMPLATE", conflicts_with = "size")]
    pub template: Option<OsString>,
    /// The side of a plain sudoku [default: 9]
    #[arg(long, value_name = "N")]
    pub size: Option<usize>,
    /// How many to make
    #[arg(long, value_name = "N", default_value_t = 1)]
    pub count: u64,
    /// The same seed gives the same puzzles [default: random]
    #[arg(long, value_name = "N")]
    pub seed: Option<u64>,
    /// The band that the rating must fall in
    #[arg(long, value_parser = one_of(Difficulty::ALL.to_vec(), Difficulty::name))]
    pub difficulty: Option<Difficulty>,
    /// Place the givens in a pattern [default when given alone: rotational]
    #[arg(long, value_name = "KIND", num_args = 0..=1, require_equals = true, default_missing_value = "rotational")]
    #[arg(value_parser = one_of(Symmetry::ALL.to_vec(), Symmetry::name))]
    pub symmetry: Option<Symmetry>,
}

#[derive(Args)]
pub struct Convert {
    #[command(flatten)]
    inputs: Inputs,
    /// The form to write
    #[arg(long, value_name = "FORM")]
    pub to: Target,
    /// Fill in a solution
    #[arg(long)]
    pub solution: bool,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Target {
    Puzzle,
    Line,
    Grid,
    Svg,
    Iss,
    Fpuzzles,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Style {
    Grid,
    Line,
    Json,
    Dot,
}

#[derive(Clone, Copy, PartialEq, ValueEnum)]
pub enum Engine {
    Auto,
    General,
}

#[derive(Args, Clone)]
#[command(next_help_heading = "Options for all commands")]
pub struct Options {
    /// How to write answers; dot is for `graph` [default: grid at a terminal, line in a pipe]
    #[arg(long, global = true)]
    pub format: Option<Style>,
    /// The input's format [default: found from its content]
    #[arg(long, global = true, value_name = "FORMAT", value_parser = one_of(Format::ALL.to_vec(), Format::name))]
    pub from: Option<Format>,
    /// Whether each line of ISS text is a whole puzzle, or they are parts of one [default: found from the content]
    #[arg(long, global = true, value_name = "KIND", value_parser = one_of(IssLines::ALL.to_vec(), IssLines::name))]
    pub iss_lines: Option<IssLines>,
    /// Give a `let` of a .puzzle file another value, such as n=8; it may be repeated
    #[arg(long, global = true, value_name = "NAME=VALUE", value_parser = setting)]
    pub set: Vec<(String, String)>,
    /// The box shape of a plain sudoku [default: as its borders show, or else the squarest that is no taller than wide]
    #[arg(long, global = true, value_name = "HxW", value_parser = |text: &str| two_numbers(text, &['x', 'X'], "2x3"))]
    pub boxes: Option<(usize, usize)>,
    /// The symbols of a plain sudoku of side over 9 [default: found from its content]
    #[arg(long, global = true, value_parser = one_of(Alphabet::ALL.to_vec(), Alphabet::name))]
    pub alphabet: Option<Alphabet>,
    /// The number of colours for a DIMACS graph
    #[arg(long, global = true, value_name = "K", alias = "colours")]
    pub colors: Option<usize>,
    /// How much is inferred at each node [default: the solver's choice; for `propagate`, hidden]
    #[arg(long, global = true, value_delimiter = ',', value_parser = one_of(Level::ALL.to_vec(), Level::name))]
    pub level: Vec<Level>,
    /// Infer by a textbook algorithm, in the place of a level
    #[arg(long, global = true, value_delimiter = ',', value_parser = one_of(Algorithm::ALL.to_vec(), Algorithm::name))]
    pub algorithm: Vec<Algorithm>,
    /// Which of a variable's values to try first
    #[arg(long, global = true, value_name = "ORDER", default_value = "ascending", value_parser = one_of(ValueOrder::ALL.to_vec(), ValueOrder::name))]
    pub value_order: ValueOrder,
    /// How to branch [default: auto]
    #[arg(long, global = true, value_delimiter = ',', value_parser = one_of([Search::ALL, &[Search::MinConflicts]].concat(), Search::name))]
    pub search: Vec<Search>,
    /// general never takes the 9x9 kernel
    #[arg(long, global = true, default_value = "auto")]
    pub engine: Engine,
    /// The 9x9 kernel's instructions [default: the fastest that this CPU has]
    #[arg(long, global = true, value_parser = one_of(Kernel::available(), Kernel::name))]
    pub kernel: Option<Kernel>,
    /// How many threads to use [default: all cores]
    #[arg(long, global = true, value_name = "N", value_parser = value_parser!(u16).range(1..=1024))]
    pub threads: Option<u16>,
    /// The time allowed for each puzzle [default: none; for `compare`, 1 for each run]
    #[arg(long, global = true, value_name = "SECONDS", value_parser = seconds)]
    pub timeout: Option<Duration>,
    /// Do part K of N: of the puzzles where there are many, of the search where there is one
    #[arg(long, global = true, value_name = "K/N", value_parser = shard)]
    pub shard: Option<(usize, usize)>,
    /// Report nodes, failures, propagations and seconds; under --algorithm, checks and revisions too
    #[arg(long, global = true)]
    pub stats: bool,
}

/// How one run infers and branches. What is not given is left to the solver.
#[derive(Clone, Copy)]
pub struct Method {
    pub level: Option<Level>,
    pub algorithm: Option<Algorithm>,
    pub search: Search,
}

impl Options {
    /// Each level and each algorithm, with each order. `--level arc` beside algorithms is what they do.
    pub fn methods(&self) -> Vec<Method> {
        let is_implied = self.level == [Level::Arc] && !self.algorithm.is_empty();
        let levels = self.level.iter().filter(|_| !is_implied).map(|&level| (Some(level), None));
        let mut inferences =
            Vec::from_iter(levels.chain(self.algorithm.iter().map(|&own| (None, Some(own)))));
        inferences.extend(inferences.is_empty().then_some((None, None)));
        let searches = if self.search.is_empty() { &[Search::Auto] } else { &self.search[..] };
        let each = |(level, algorithm)| {
            searches.iter().map(move |&search| Method { level, algorithm, search })
        };
        inferences.into_iter().flat_map(each).collect()
    }

    pub fn check(&self, command: &Command) -> Result<(), &'static str> {
        match (command, self.format) {
            (Command::Graph(_), Some(Style::Grid | Style::Line)) => {
                Err("`graph` takes --format dot or --format json")
            }
            (Command::Graph(_), _) => Ok(()),
            (_, Some(Style::Dot)) => Err("only `graph` takes --format dot"),
            (Command::Compare(_), _) => Ok(()),
            (Command::Trace(Trace { html: Some(_), .. }), _) => match self.methods().len() {
                ..=2 => Ok(()),
                _ => Err("a replay page holds one run, or two side by side"),
            },
            _ if self.methods().len() > 1 => Err(
                "only `compare` and `trace --html` take several levels, algorithms or search orders",
            ),
            _ => Ok(()),
        }
    }
}

fn one_of<T: Copy + Send + Sync + 'static>(
    all: Vec<T>,
    name: fn(T) -> &'static str,
) -> impl TypedValueParser<Value = T> {
    let names = PossibleValuesParser::new(all.iter().map(|&item| name(item)));
    names.try_map(move |text| all.iter().copied().find(|&item| name(item) == text).ok_or("unknown"))
}

fn two_numbers(text: &str, separators: &[char], example: &str) -> Result<(usize, usize), String> {
    let numbers =
        text.split_once(separators).and_then(|(a, b)| Some((a.parse().ok()?, b.parse().ok()?)));
    numbers
        .filter(|&(a, b)| a > 0 && b > 0)
        .ok_or_else(|| format!("expected two numbers from 1 up, such as {example}"))
}

fn shard(text: &str) -> Result<(usize, usize), String> {
    let (part, parts) = two_numbers(text, &['/'], "1/4")?;
    if part <= parts {
        Ok((part, parts))
    } else {
        Err(format!("there is no part {part} of {parts}"))
    }
}

fn seconds(text: &str) -> Result<Duration, &'static str> {
    text.parse()
        .ok()
        .and_then(|seconds| Duration::try_from_secs_f64(seconds).ok())
        .ok_or("expected a number of seconds, such as 0.5")
}

fn setting(text: &str) -> Result<(String, String), String> {
    let parts = text
        .split_once('=')
        .map(|(name, value)| (name.trim().to_string(), value.trim().to_string()));
    parts
        .filter(|(name, value)| !name.is_empty() && !value.is_empty() && !text.contains('\n'))
        .ok_or_else(|| "expected a name and a value, such as n=8".into())
}
