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
mod exit;
mod fills;
mod holes;
mod input;
mod interrupt;
mod output;
mod reruns;
mod slow;
mod status_line;
mod style;
mod table;

use std::{env, io::Write, process::ExitCode};

use anyhow::Result;
use clap::{CommandFactory, Parser};
use clap_complete::Shell;
use filbert_ide::text::inert;

pub use self::output::print_note;
use self::{
    commands::{check, fmt, lsp, repl, run, step, suggest, test, trace},
    exit::Exit,
    output::Stream,
};

/// Live functional programming with typed holes: runs Hazel programs, finished
/// or not.
#[derive(Parser)]
#[command(
    version,
    after_help = "A FILE may be `-` for standard input. \
        Exit status 2 means that a command could not do its job.\n\
        Set FILBERT_LOG=debug for logs on standard error."
)]
struct Arguments {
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
    /// Show the tree of calls, or every value that an expression took
    Trace(trace::Options),
    /// Show the reduction sequence, each step with its rule
    Step(step::Options),
    /// Search for fills of a hole that pass the tests
    Suggest(suggest::Options),
    /// Format files in place
    Fmt(fmt::Options),
    /// Build up a program entry by entry
    Repl,
    /// Serve an editor over standard input and output
    Lsp(lsp::Options),
    /// Print a completion script for a shell
    Completions { shell: Shell },
}

/// Does what the arguments of the process ask, and returns its exit status.
pub fn main() -> ExitCode {
    let result = match Arguments::try_parse() {
        Ok(arguments) => execute(arguments),
        Err(error) => print_usage(error),
    };
    Exit::of(result).conclude()
}

/// Runs the command that the arguments name.
fn execute(arguments: Arguments) -> Result<Exit> {
    match arguments.command {
        Subcommand::Run(options) => run::run(&options),
        Subcommand::Check(options) => check::check(&options),
        Subcommand::Test(options) => test::test(&options),
        Subcommand::Trace(options) => trace::trace(&options),
        Subcommand::Step(options) => step::step(&options),
        Subcommand::Suggest(options) => suggest::suggest(&options),
        Subcommand::Fmt(options) => fmt::format(&options),
        Subcommand::Repl => repl::repl(),
        Subcommand::Lsp(options) => lsp::serve(&options).map(Exit::from),
        Subcommand::Completions { shell } => print_completions(shell),
    }
}

/// Prints the help, the version, or what is wrong with the arguments. Clap
/// gives all three as errors.
fn print_usage(error: clap::Error) -> Result<Exit> {
    if !error.use_stderr() {
        write!(Stream::Output, "{}", error.render().ansi())?;
        return Ok(Exit::Success);
    }

    // The message quotes an argument as it is, so the same mistake is made
    // again with arguments that are safe to show.
    let arguments =
        env::args_os().map(|argument| inert(&argument.to_string_lossy()).into_owned());
    let error = Arguments::try_parse_from(arguments).err().unwrap_or(error);
    write!(Stream::Error, "{}", error.render().ansi())?;
    Ok(Exit::CouldNotRun)
}

fn print_completions(shell: Shell) -> Result<Exit> {
    let mut script = Vec::new();
    clap_complete::generate(shell, &mut Arguments::command(), "filbert", &mut script);
    output::print_bytes(&script);
    Ok(Exit::Success)
}
