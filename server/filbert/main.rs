//! The `filbert` binary: a command line and a language server.
//!
//! Both are thin layers over `filbert-ide`, which does the work. [`cli`] reads
//! the arguments and prints for a terminal. One of its commands starts [`lsp`],
//! which speaks to an editor and knows nothing of the command line.

mod cli;
mod lsp;

use std::{io, process::ExitCode};

use clap::Parser;
use tracing::level_filters::LevelFilter;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The exit status of a command that could not do its job. Status 1 is for one
/// that did its job and has bad news, such as a failed test.
const COULD_NOT_RUN: u8 = 2;

fn main() -> ExitCode {
    let arguments = cli::Arguments::parse();
    start_logging();

    match cli::execute(arguments) {
        Ok(status) => status,
        // The reader has seen enough, as in `filbert step FILE | head`.
        Err(error) if is_broken_pipe(&error) => ExitCode::SUCCESS,
        Err(error) => {
            cli::print_error(&error);
            ExitCode::from(COULD_NOT_RUN)
        }
    }
}

fn is_broken_pipe(error: &anyhow::Error) -> bool {
    let cause = error.downcast_ref::<io::Error>();
    cause.is_some_and(|cause| cause.kind() == io::ErrorKind::BrokenPipe)
}

/// Sends logs to standard error, since standard output carries the protocol.
fn start_logging() {
    tracing_subscriber::fmt()
        .with_writer(io::stderr)
        .with_max_level(log_level())
        .init();
}

/// The level that `FILBERT_LOG` asks for, or else errors only.
fn log_level() -> LevelFilter {
    let Ok(setting) = std::env::var("FILBERT_LOG") else {
        return LevelFilter::ERROR;
    };
    setting.parse().unwrap_or_else(|_| {
        eprintln!(
            "FILBERT_LOG must be off, error, warn, info, debug or trace. Using error."
        );
        LevelFilter::ERROR
    })
}
