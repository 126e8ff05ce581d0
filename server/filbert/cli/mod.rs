//! The command line. Each command says whether it succeeded, or why it could not do its job.

mod check;
mod evaluate;
mod excerpts;
mod fmt;
mod input;
mod repl;
mod run;
mod step;
mod suggest;
mod test;

use std::path::PathBuf;

use anstyle::{AnsiColor, Style};
use anyhow::Result;
use clap::{CommandFactory, Parser, Subcommand};

const STRONG: Style = Style::new().bold();
const FAINT: Style = Style::new().dimmed();
const GOOD: Style = AnsiColor::Green.on_default();
const BAD: Style = AnsiColor::Red.on_default();
const OPEN: Style = AnsiColor::Yellow.on_default();

/// Live functional programming with typed holes: runs Hazel programs, finished or not.
#[derive(Parser)]
#[command(
    version,
    after_help = "A FILE may be `-` for standard input. Exit status 2 means that a command could not do its job.\nSet FILBERT_LOG=debug for logs on standard error."
)]
pub struct Arguments {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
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
    Completions { shell: clap_complete::Shell },
}

pub fn execute(arguments: Arguments) -> Result<bool> {
    match arguments.command {
        Command::Run(options) => run::run(&options),
        Command::Check(options) => check::check(&options),
        Command::Test(options) => test::test(&options),
        Command::Step(options) => step::step(&options),
        Command::Suggest(options) => suggest::suggest(&options),
        Command::Fmt(options) => fmt::format(&options),
        Command::Repl => repl::repl(),
        Command::Lsp { stdio: _ } => crate::lsp::serve(),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(
                shell,
                &mut Arguments::command(),
                "filbert",
                &mut script,
            );
            std::io::Write::write_all(&mut std::io::stdout(), &script)?;
            Ok(true)
        }
    }
}

pub fn complain(error: &anyhow::Error) {
    anstream::eprintln!(
        "{BAD}error{BAD:#}: {}",
        filbert_ide::text::inert(&format!("{error:#}"))
    );
}

/// Does a job on each file. One that cannot be read does not keep the others from their turn.
fn each_file(
    paths: &[PathBuf],
    mut job: impl FnMut(input::Input) -> Result<bool>,
) -> Result<bool> {
    let (mut is_success, mut failure) = (true, None);
    for path in paths {
        match input::Input::read(path).and_then(&mut job) {
            Ok(result) => is_success &= result,
            Err(error) => failure.replace(error).iter().for_each(complain),
        }
    }
    failure.map_or(Ok(is_success), Err)
}
