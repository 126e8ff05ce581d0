//! `filbert step` prints how a program reduces, one rule of the paper at a
//! time. For `2 * 3`:
//!
//! ```text
//! «2 * 3»
//!   ↦ ITOperator
//! 6
//! ```

use std::{io::Write, path::PathBuf, process::ExitCode};

use anyhow::Result;
use filbert_ide::{Analysis, steps};

use crate::cli::input::InputFile;

/// The arguments of `filbert step`.
#[derive(clap::Args)]
pub struct Options {
    file: PathBuf,
    /// Show casts, and the steps that only move them
    #[arg(long)]
    casts: bool,
    /// Stop after showing this many steps
    #[arg(long, value_name = "STEPS", default_value_t = steps::SHOWN)]
    limit: usize,
}

/// Prints each step as soon as it is taken.
pub fn step(options: &Options) -> Result<ExitCode> {
    let input = InputFile::read(&options.file)?;
    let analysis = Analysis::of(&input.text);

    let mut out = std::io::stdout().lock();
    for line in steps::of_program(&analysis, options.casts, options.limit) {
        writeln!(out, "{line}")?;
    }
    Ok(ExitCode::SUCCESS)
}
