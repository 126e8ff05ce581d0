//! The `filbert` binary: a command line and a language server.
//!
//! Both are thin layers over `filbert-ide`, which does the work. [`cli`] reads
//! the arguments and prints for a terminal. One of its commands starts [`lsp`],
//! which speaks to an editor and knows nothing of the command line.

mod cli;
mod lsp;

use std::{io, process::ExitCode};

use tracing::level_filters::LevelFilter;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() -> ExitCode {
    start_logging();
    cli::main()
}

/// Sends logs to standard error, since standard output carries the protocol.
fn start_logging() {
    tracing_subscriber::fmt()
        .with_writer(io::stderr)
        // A failure to log would be reported on the same stream, by a panic.
        .log_internal_errors(false)
        .with_max_level(log_level())
        .init();
}

/// The level that `FILBERT_LOG` asks for, or else errors only.
fn log_level() -> LevelFilter {
    let Ok(setting) = std::env::var("FILBERT_LOG") else {
        return LevelFilter::ERROR;
    };
    setting.parse().unwrap_or_else(|_| {
        cli::print_note(
            "FILBERT_LOG must be off, error, warn, info, debug or trace. Using error.",
        );
        LevelFilter::ERROR
    })
}
