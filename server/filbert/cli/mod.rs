//! The command line.
//!
//! Each command has a module in [`commands`]; the other modules here are what
//! several commands share. A command returns its exit status, or an error if
//! it could not do its job.
//!
//! Clap prints the doc comments of commands and options as `--help`, so those
//! are written for the user.

mod commands;
mod evaluate;
mod excerpts;
mod fills;
mod holes;
mod input;
mod status_line;
mod style;

use std::{io::Write, process::ExitCode};

use anyhow::Result;
use clap::{CommandFactory, Parser};
use clap_complete::Shell;

use self::commands::{check, fmt, repl, run, step, suggest, test};
pub use self::style::print_error;

/// Live functional programming with typed holes: runs Hazel programs, finished
/// or not.
#[derive(Parser)]
#[command(
    version,
    after_help = "A FILE may be `-` for standard input. \
        Exit status 2 means that a command could not do its job.\n\
        Set FILBERT_LOG=debug for logs on standard error."
)]
pub struct Arguments {
    #[command(subcommand)]
    command: Subcommand,
}

#[derive(clap::Subcommand)]
enum Subcommand {
    /// Run a program, and show its result and the values at its holes
    Run(run::Options),
    /// Report errors without running anything; exit 1 if there is one
    Check(check::Options),
    /// Show each test's outcome; exit 1 unless all pass
    Test(test::Options),
    /// Show the reduction sequence, each step with its rule
    Step(step::Options),
    /// Search for fills of a hole that pass the tests
    Suggest(suggest::Options),
    /// Format files in place
    Fmt(fmt::Options),
    /// Build up a program entry by entry
    Repl,
    /// Serve an editor over standard input and output
    Lsp {
        /// Accepted because editors pass it; there is no other transport
        #[arg(long)]
        stdio: bool,
    },
    /// Print a completion script for a shell
    Completions { shell: Shell },
}

/// Runs the command that the arguments name, and returns its exit status.
pub fn execute(arguments: Arguments) -> Result<ExitCode> {
    match arguments.command {
        Subcommand::Run(options) => run::run(&options),
        Subcommand::Check(options) => check::check(&options),
        Subcommand::Test(options) => test::test(&options),
        Subcommand::Step(options) => step::step(&options),
        Subcommand::Suggest(options) => suggest::suggest(&options),
        Subcommand::Fmt(options) => fmt::format(&options),
        Subcommand::Repl => repl::repl(),
        Subcommand::Lsp { stdio: _ } => crate::lsp::serve(),
        Subcommand::Completions { shell } => print_completions(shell),
    }
}

fn print_completions(shell: Shell) -> Result<ExitCode> {
    // The generator panics if a write fails, so it writes to memory.
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "filbert", &mut script);
    std::io::stdout().write_all(&script)?;
    Ok(ExitCode::SUCCESS)
}
