//! The `fzn-arcwise` command, which MiniZinc runs on the FlatZinc that it has made.

mod install;

use arcwise::Cancel;
use arcwise::flatzinc::{Instance, Settings};
use clap::Parser;
use signal_hook::consts::{SIGINT, SIGTERM};
use std::fs::File;
use std::io::{self, Read, Write};
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::{Duration, Instant};

/// Solves a FlatZinc model. After `--install`, use it as `minizinc --solver arcwise`.
#[derive(Parser)]
#[command(name = "fzn-arcwise", version, args_override_self = true)]
struct Cli {
    /// A .fzn file, or - for standard input
    #[arg(required_unless_present = "install")]
    model: Option<PathBuf>,
    /// Give all solutions, or with an objective each better one
    #[arg(short, long = "all-solutions")]
    all: bool,
    /// Stop after this many solutions, where there is no objective (0 for all)
    #[arg(short = 'n', long = "num-solutions", value_name = "COUNT")]
    count: Option<u64>,
    /// Give each better solution as it is found
    #[arg(short, long)]
    intermediate: bool,
    /// Take search annotations as advice only
    #[arg(short, long = "free-search")]
    free: bool,
    /// End with statistics
    #[arg(short, long)]
    statistics: bool,
    /// Stop after this many milliseconds (0 for no limit)
    #[arg(short, long, value_name = "MS")]
    time_limit: Option<u64>,
    /// Search on this many threads
    #[arg(short, long, value_name = "THREADS", default_value_t = 1)]
    parallel: u16,
    /// Seed the random choices
    #[arg(short, long, value_name = "SEED", allow_negative_numbers = true)]
    random_seed: Option<i128>,
    /// Accepted, as MiniZinc's other solvers do; there is no log to show
    #[arg(short, long)]
    verbose: bool,
    /// Write the solver configuration and library for MiniZinc, by default to its folder for your solvers
    #[arg(long, value_name = "DIR", conflicts_with = "model")]
    install: Option<Option<PathBuf>>,
}

fn main() -> ExitCode {
    let (start, cli) = (Instant::now(), Cli::parse());
    let outcome = match &cli.model {
        Some(path) => solve(path, &cli, start).map_err(|why| format!("{}: {why}", path.display())),
        None => install::run(cli.install.flatten()),
    };
    outcome.map_or_else(
        |why| {
            _ = writeln!(io::stderr(), "error: {why}");
            ExitCode::from(2)
        },
        |()| ExitCode::SUCCESS,
    )
}

fn read(path: &Path) -> io::Result<String> {
    let source: Box<dyn Read> =
        if path == Path::new("-") { Box::new(io::stdin()) } else { Box::new(File::open(path)?) };
    let mut bytes =
        Vec::with_capacity(path.metadata().map_or(0, |own| own.len().min(1 << 26)) as usize);
    source.take(Instance::LONGEST as u64 + 1).read_to_end(&mut bytes)?;
    // Only comments and strings may hold anything but ASCII, and neither is read.
    Ok(String::from_utf8(bytes)
        .unwrap_or_else(|own| String::from_utf8_lossy(own.as_bytes()).into()))
}

fn solve(path: &Path, cli: &Cli, start: Instant) -> Result<(), Box<dyn std::error::Error>> {
    let instance = Instance::parse(&read(path)?)?;
    let interrupted = Arc::new(AtomicBool::new(false));
    for signal in [SIGINT, SIGTERM] {
        signal_hook::flag::register(signal, interrupted.clone())?;
    }
    let warn = |warning: &String| _ = writeln!(io::stderr(), "warning: {warning}");
    instance.warnings().iter().filter(|_| !cli.free).for_each(warn);
    let time_limit = cli.time_limit.filter(|&limit| limit > 0).map(Duration::from_millis);
    let settings = Settings {
        most_solutions: match cli.count {
            Some(count @ 1..) => count,
            None if !cli.all => 1,
            _ => u64::MAX,
        },
        shows_progress: cli.all || cli.intermediate,
        is_free: cli.free,
        shows_statistics: cli.statistics,
        threads: usize::from(cli.parallel.clamp(1, 256)),
        seed: cli.random_seed.map(|seed| seed as u64),
        start,
        deadline: time_limit.and_then(|limit| start.checked_add(limit)),
        cancel: Cancel::from(interrupted),
    };
    match instance.run(&settings, &mut io::stdout()) {
        Err(error) if error.kind() == io::ErrorKind::BrokenPipe => {}
        outcome => outcome?.iter().for_each(warn),
    }
    // The system takes the memory back sooner than it could be freed.
    std::mem::forget(instance);
    Ok(())
}
