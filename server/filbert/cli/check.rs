//! `filbert check`

use std::{io::Write, path::PathBuf};

use anyhow::Result;
use filbert_ide::{
    Analysis,
    diagnostics::{self, Severity},
    report::Message,
    text::counted,
};
use serde_json::json;

use super::{STRONG, each_file, excerpts};

#[derive(clap::Args)]
pub struct Options {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
}

pub fn check(options: &Options) -> Result<bool> {
    each_file(&options.files, |input| {
        let analysis = Analysis::of(&input.text);
        let (found, ty) =
            (diagnostics::of_text(&analysis), analysis.program.ty().to_string());
        let errors = found
            .iter()
            .filter(|diagnostic| diagnostic.severity == Severity::Error)
            .count();
        let mut out = anstream::stdout().lock();
        if options.json {
            let messages: Vec<_> = found
                .into_iter()
                .map(|diagnostic| Message::new(&analysis, diagnostic))
                .collect();
            writeln!(
                out,
                "{}",
                json!({"file": input.name, "type": ty, "diagnostics": messages})
            )?;
        } else {
            excerpts::write(&mut out, &input.name, &analysis, &found)?;
            let (errors, warnings) = (
                counted(errors as u64, "error"),
                counted((found.len() - errors) as u64, "warning"),
            );
            writeln!(
                out,
                "{STRONG}{}{STRONG:#}: {errors}, {warnings}; its type is {}",
                input.name,
                filbert_ide::text::inert(&ty)
            )?;
        }
        Ok(errors == 0)
    })
}
