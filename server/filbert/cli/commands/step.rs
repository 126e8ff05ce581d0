//! `filbert step` prints how a program reduces, one rule of the paper at a
//! time. For `2 * 3`:
//!
//! ```text
//! «2 * 3»
//!   ↦ ITOperator
//! 6
//! ```

use std::{io::Write, path::PathBuf};

use anyhow::Result;
use filbert_ide::{Analysis, steps};

use crate::cli::{
    exit::Exit,
    input::InputFile,
    output::{self, Stream},
    slow,
};

/// What is said when the stepper is long silent.
const SILENCE_NOTE: &str = "still stepping, but with no step to show. \
    Does a filter hide a part that never ends? Ctrl-C stops it.";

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

/// Prints each step as soon as it is taken, for as long as anyone reads.
pub fn step(options: &Options) -> Result<Exit> {
    let input = InputFile::read(&options.file)?;
    let analysis = Analysis::of(&input.text);

    let watchdog = slow::Watchdog::start(SILENCE_NOTE)?;
    let mut texts = steps::of_program(&analysis, options.casts, options.limit);
    while !output::is_lost()
        && let Some(text) = watchdog.watch(|| texts.next())
    {
        writeln!(Stream::Output, "{text}")?;
    }
    Ok(Exit::Success)
}
