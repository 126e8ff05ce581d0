//! The `filbert` binary: a command line and a language server, both thin over `filbert-ide`.

mod cli;
mod lsp;

use std::{io::ErrorKind, process::exit};

use clap::Parser;
use tracing::level_filters::LevelFilter;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

fn main() {
    let arguments = cli::Arguments::parse();
    start_logging();
    match cli::execute(arguments) {
        Ok(is_success) => exit(i32::from(!is_success)),
        // The reader has seen enough, as in `filbert step FILE | head`.
        Err(error)
            if error
                .downcast_ref::<std::io::Error>()
                .is_some_and(|error| error.kind() == ErrorKind::BrokenPipe) =>
        {
            exit(0)
        }
        Err(error) => {
            cli::complain(&error);
            exit(2)
        }
    }
}

fn start_logging() {
    let setting = std::env::var("FILBERT_LOG").ok();
    let level = setting
        .as_deref()
        .map_or(Ok(LevelFilter::ERROR), str::parse)
        .unwrap_or_else(|_| {
            eprintln!(
                "FILBERT_LOG must be off, error, warn, info, debug or trace. Using error."
            );
            LevelFilter::ERROR
        });
    tracing_subscriber::fmt()
        .with_writer(std::io::stderr)
        .with_max_level(level)
        .init();
}
