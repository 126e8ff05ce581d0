//! `filbert step`

use std::{io::Write, path::PathBuf};

use anyhow::Result;
use filbert_ide::{Analysis, steps};

use super::input::Input;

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

pub fn step(options: &Options) -> Result<bool> {
    let analysis = Analysis::of(&Input::read(&options.file)?.text);
    let mut out = std::io::stdout().lock();
    steps::of_program(&analysis, options.casts, options.limit)
        .try_for_each(|line| writeln!(out, "{line}"))?;
    Ok(true)
}
