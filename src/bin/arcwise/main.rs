//! The `arcwise` command: arguments in, text out.

mod args;
mod batch;
mod commands;
mod context;
mod input;
mod json;
mod output;
mod patience;
mod progress;
mod reply;
mod turn;

use args::Cli;
use clap::{CommandFactory, Parser};
use context::Context;
use std::io::IsTerminal;
use std::process::ExitCode;

/// Once it has freed one large block, glibc keeps up to twice that much spare. Otherwise it hands each
/// batch's memory back to the system, and faults it in again for the next.
fn keep_freed_memory() {
    drop(std::hint::black_box(Vec::<u8>::with_capacity(8 << 20)));
}

fn main() -> ExitCode {
    keep_freed_memory();
    let Cli { command, options } = Cli::parse();
    if command.inputs().is_some_and(<[_]>::is_empty) && std::io::stdin().is_terminal() {
        let (mut cli, name) = (
            Cli::command(),
            std::env::args().find(|word| Cli::command().find_subcommand(word).is_some()),
        );
        cli.build();
        _ = cli.find_subcommand_mut(name.unwrap_or_default()).map(clap::Command::print_help);
        return ExitCode::from(2);
    }
    if let Err(problem) = options.check(&command) {
        Cli::command().error(clap::error::ErrorKind::ArgumentConflict, problem).exit();
    }
    let context = Context::new(options);
    commands::run(&command, &context);
    ExitCode::from(context.output.exit_code())
}
