//! `filbert check` reports what parsing and checking find, and runs nothing.

use std::{
    io::{self, Write},
    path::PathBuf,
};

use anyhow::Result;
use filbert_ide::{
    Analysis,
    diagnostics::{self, Diagnostic, Severity},
    report::Message,
    text::{counted, inert},
};
use serde_json::json;

use crate::cli::{
    excerpts,
    exit::Exit,
    input::{InputFile, for_each_file},
    output::{self, Stream},
    style::STRONG,
};

/// The arguments of `filbert check`.
#[derive(clap::Args)]
pub struct Options {
    #[arg(required = true, value_name = "FILE")]
    files: Vec<PathBuf>,
    /// Print one line of JSON for each file
    #[arg(long)]
    json: bool,
}

/// Checks each file. The exit status is 1 if one of them has an error.
pub fn check(options: &Options) -> Result<Exit> {
    Ok(for_each_file(&options.files, |input| check_file(input, options)))
}

fn check_file(input: &InputFile, options: &Options) -> Result<Exit> {
    let analysis = Analysis::of(&input.text);
    let found = diagnostics::of_text(&analysis);
    let has_errors = count_errors(&found) > 0;

    if options.json {
        print_json(input, &analysis, found)?;
    } else {
        let mut out = Stream::Output;
        excerpts::write(&mut out, &input.name, &analysis, None, &found)?;
        write_summary(&mut out, &input.name, &analysis, &found)?;
    }
    Ok(if has_errors { Exit::Failure } else { Exit::Success })
}

fn print_json(
    input: &InputFile,
    analysis: &Analysis,
    found: Vec<Diagnostic>,
) -> Result<()> {
    let ty = analysis.program.ty().to_string();
    let messages: Vec<_> = found
        .into_iter()
        .map(|diagnostic| Message::new(analysis, diagnostic))
        .collect();
    let line = json!({"file": input.exact_name(), "type": ty, "diagnostics": messages});
    output::print_json(&line)
}

/// Writes a line such as `sum.hz: 1 error, 0 warnings; its type is Int`.
fn write_summary(
    out: &mut impl Write,
    file_name: &str,
    analysis: &Analysis,
    found: &[Diagnostic],
) -> io::Result<()> {
    let error_count = count_errors(found);
    let errors = counted(error_count as u64, "error");
    let warnings = counted((found.len() - error_count) as u64, "warning");
    let ty = analysis.program.type_of_last_expression().to_string();
    writeln!(
        out,
        "{STRONG}{file_name}{STRONG:#}: {errors}, {warnings}; its type is {}",
        inert(&ty)
    )
}

fn count_errors(found: &[Diagnostic]) -> usize {
    found
        .iter()
        .filter(|diagnostic| diagnostic.severity == Severity::Error)
        .count()
}
