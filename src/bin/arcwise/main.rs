//! The `arcwise` command: arguments in, text out.

mod args;
mod batch;
mod commands;
mod context;
mod heap;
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

fn main() -> ExitCode {
    heap::keep_freed_memory();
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
